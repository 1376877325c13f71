from django.apps import AppConfig


class PortalConfig(AppConfig):
    name = "portal"

    def ready(self) -> None:
        from portal.interfaces.api import tokens  # noqa: F401
        from portal.interfaces.oai import datestamps  # noqa: F401
