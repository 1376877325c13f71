"""Installs the projections and listeners at start-up."""

from django.apps import AppConfig


class KonvolutConfig(AppConfig):
    name = "konvolut"

    def ready(self) -> None:
        from core.db.events import install_listeners
        from core.db.projections import install_projections
        from konvolut.listeners import PROJECTIONS, RULES, UPGRADES

        install_projections(PROJECTIONS, UPGRADES)
        install_listeners([*(listener for projection in PROJECTIONS for listener in projection.apply), *RULES])
