from django.apps import AppConfig
from django.db.models.signals import post_migrate


class CoreConfig(AppConfig):
    name = "core"

    def ready(self) -> None:
        from core.history.kinds import register
        from core.history.tracked import INSTITUTIONS, TERMS
        from core.operations.accounts import ACCOUNTS
        from core.operations.site import SITE
        from core.vocabularies import install_starting_values

        register(INSTITUTIONS)
        register(TERMS)
        register(ACCOUNTS)
        register(SITE)
        post_migrate.connect(install_starting_values, sender=self)
