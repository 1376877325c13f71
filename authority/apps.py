from django.apps import AppConfig


class AuthorityConfig(AppConfig):
    name = "authority"

    def ready(self) -> None:
        from authority.finding import texts
        from authority.gnd.rechecking import check_awaiting
        from authority.names import index
        from authority.rederiving import rederive_years
        from authority.term_uses import RecordTerms
        from authority.tracked import DISTINCTIONS, RECORDS, REDIRECTS, RELATIONS
        from core.history.kinds import register
        from core.jobs.chores import register_chore
        from core.rebuilding import register_rebuilder
        from core.term_uses import register_term_use

        register_term_use(RecordTerms())
        for kind in (RECORDS, RELATIONS, REDIRECTS, DISTINCTIONS):
            register(kind)
        register_rebuilder("years", rederive_years)
        register_rebuilder("names", index.rebuild)
        register_rebuilder("record texts", texts.rebuild)
        register_chore(check_awaiting)
