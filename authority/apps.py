from django.apps import AppConfig


class AuthorityConfig(AppConfig):
    name = "authority"

    def ready(self) -> None:
        from authority.description.term_uses import RecordTerms
        from authority.description.years import rederive_years
        from authority.gnd.rechecking import check_awaiting
        from authority.search import name_index, text_index
        from authority.tracked import DISTINCTIONS, RECORDS, REDIRECTS, RELATIONS
        from core.db.rebuilding import register_rebuilder
        from core.history.kinds import register
        from core.jobs.chores import register_chore
        from core.vocabularies.uses import register_term_use

        register_term_use(RecordTerms())
        for kind in (RECORDS, RELATIONS, REDIRECTS, DISTINCTIONS):
            register(kind)
        register_rebuilder("years", rederive_years)
        register_rebuilder("names", name_index.rebuild)
        register_rebuilder("record texts", text_index.rebuild)
        register_chore(check_awaiting)
