from django.apps import AppConfig


class CataloguingConfig(AppConfig):
    name = "cataloguing"

    def ready(self) -> None:
        from cataloguing import affected  # noqa: F401
        from cataloguing.accessions import tracked  # noqa: F401
        from cataloguing.arranging import tracked as patterns  # noqa: F401
        from cataloguing.matching import authors, hedged  # noqa: F401
        from cataloguing.matching import tracked as matches  # noqa: F401
        from cataloguing.operations import follow_closures  # noqa: F401
        from cataloguing.search import index
        from cataloguing.titles import following, recognising  # noqa: F401
        from cataloguing.tracked import UNITS
        from cataloguing.usage import hooks  # noqa: F401
        from cataloguing.usage.terms import UnitTerms
        from core.history.kinds import register
        from core.rebuilding import register_rebuilder
        from core.term_uses import register_term_use

        register(UNITS)
        register_term_use(UnitTerms())
        register_rebuilder("search", index.rebuild)
        register_rebuilder("built titles", recognising.mark_built_titles)
