from django.apps import AppConfig


class PortalConfig(AppConfig):
    name = "portal"

    def ready(self) -> None:
        from core.db.rebuilding import register_rebuilder
        from portal.interfaces.api import tokens  # noqa: F401
        from portal.interfaces.oai import datestamps

        register_rebuilder("datestamps", datestamps.review_all)
