import contextlib
import io
import itertools
import runpy
import sys
from unittest import mock

import pytest
from django.core.management import call_command
from django.db import transaction


class Ead:
    """The two commands and the two checkers, in this process."""

    def __init__(self, folder):
        self.folder, self.numbers, self.report = folder, itertools.count(1), ""

    def file(self, content):
        path = self.folder / f"file-{next(self.numbers)}.xml"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def load(self, source, *options):
        """Gives the identifiers that `import_ead` prints, and leaves its report in `report`."""
        out, err = io.StringIO(), io.StringIO()
        path = self.file(source) if isinstance(source, str | bytes) else source
        try:
            call_command("import_ead", path, *options, stdout=out, stderr=err)
        finally:
            self.report = err.getvalue()
        return out.getvalue().split()

    def export(self, identifier, profile="kalliope"):
        path = self.file(b"")
        call_command("export_ead", identifier, "--profile", profile, "-o", path, stderr=io.StringIO())
        return path

    @contextlib.contextmanager
    def empty_home(self):
        with transaction.atomic():
            yield
            transaction.set_rollback(True)


@pytest.fixture
def ead(db, tmp_path, settings):
    settings.LANGUAGE_CODE = "en"
    return Ead(tmp_path)


@pytest.fixture(scope="session")
def passes(shared):
    """`passes("check-ead", path)` asserts that a checker finds nothing."""
    checkers = {name: runpy.run_path(str(shared / "tools" / name))["main"] for name in ("check-ead", "ead-diff")}

    def run(name, *arguments):
        with (
            mock.patch.object(sys, "argv", [name, *map(str, arguments)]),
            contextlib.redirect_stdout(io.StringIO()) as out,
        ):
            status = checkers[name]()
        assert status == 0, out.getvalue()

    return run
