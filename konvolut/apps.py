from typing import Any

from django.apps import AppConfig


class KonvolutConfig(AppConfig):
    name = "konvolut"

    def ready(self) -> None:
        from core.db.migrating import before_upgrade

        before_upgrade.connect(_back_up)


def _back_up(**_signal: Any) -> None:
    from konvolut.backup.rotation import back_up_before_upgrade

    back_up_before_upgrade()
