from tests.konvolut.conftest import installation  # noqa: F401
