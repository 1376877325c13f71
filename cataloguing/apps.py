from django.apps import AppConfig


class CataloguingConfig(AppConfig):
    name = "cataloguing"

    def ready(self) -> None:
        from cataloguing.matching import hedged  # noqa: F401
        from cataloguing.operations import add_work_authors as authors  # noqa: F401
        from cataloguing.operations import follow_closures  # noqa: F401
        from cataloguing.search import index
        from cataloguing.titles import following, recognising  # noqa: F401
        from cataloguing.tracked import accessions as tracked  # noqa: F401
        from cataloguing.tracked import matches  # noqa: F401
        from cataloguing.tracked import shelfmark_patterns as patterns  # noqa: F401
        from cataloguing.tracked.units import UNITS
        from cataloguing.usage import hooks  # noqa: F401
        from cataloguing.usage.terms import UnitTerms
        from cataloguing.visibility import affected  # noqa: F401
        from core.db.rebuilding import register_rebuilder
        from core.history.kinds import register
        from core.vocabularies.uses import register_term_use

        register(UNITS)
        register_term_use(UnitTerms())
        register_rebuilder("search", index.rebuild)
        register_rebuilder("built titles", recognising.mark_built_titles)
