"""Registers core's tracked kinds, its system check and the steps that follow a migration."""

from django.apps import AppConfig
from django.core import checks
from django.db.models.signals import post_migrate


class CoreConfig(AppConfig):
    name = "core"

    def ready(self) -> None:
        from core.db.migrating import finish_migrating
        from core.history.dependants import check_references
        from core.history.kinds import register
        from core.jobs.tasks import check_tasks
        from core.tracked.accounts import ACCOUNTS
        from core.tracked.administration import INSTITUTIONS, SITE, TERMS
        from core.tracked.files import PURGED_FILES
        from core.tracked.proposals import PROPOSALS

        register(INSTITUTIONS, TERMS, ACCOUNTS, SITE, PROPOSALS, PURGED_FILES)
        checks.register(check_references, checks.Tags.models)
        checks.register(check_tasks, checks.Tags.models)
        post_migrate.connect(finish_migrating, sender=self)
