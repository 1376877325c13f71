from django.apps import AppConfig


class AuthorityConfig(AppConfig):
    name = "authority"

    def ready(self) -> None:
        from authority.finding import texts  # noqa: F401
        from authority.names import index
        from authority.tracked import DISTINCTIONS, RECORDS, REDIRECTS, RELATIONS
        from core.history.kinds import register
        from core.rebuilding import register_rebuilder

        for kind in (RECORDS, RELATIONS, REDIRECTS, DISTINCTIONS):
            register(kind)
        register_rebuilder("names", index.rebuild)
