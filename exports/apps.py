from django.apps import AppConfig


class ExportsConfig(AppConfig):
    name = "exports"

    def ready(self) -> None:
        from core.history.kinds import register
        from exports.tracked.deliveries import HANDOVERS, RECIPIENT_CHOICES
        from exports.tracked.layouts import LIST_LAYOUTS

        register(HANDOVERS, RECIPIENT_CHOICES, LIST_LAYOUTS)
