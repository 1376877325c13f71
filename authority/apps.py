"""Registers the package's tracked kinds and its use of listed terms."""

from django.apps import AppConfig


class AuthorityConfig(AppConfig):
    name = "authority"

    def ready(self) -> None:
        from authority.description.term_uses import RecordTerms
        from authority.tracked.records import RECORDS
        from authority.tracked.relations import DISTINCTIONS, REDIRECTS, RELATIONS
        from core.history.kinds import register
        from core.vocabularies.uses import register_term_use

        register_term_use(RecordTerms())
        register(RECORDS, RELATIONS, REDIRECTS, DISTINCTIONS)
