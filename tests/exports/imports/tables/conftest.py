import io

import pytest
from django.core.management import call_command


@pytest.fixture
def run(db):
    """Runs a command, and gives what it wrote to standard output and to standard error."""

    def run(*arguments):
        out, err = io.StringIO(), io.StringIO()
        call_command(*map(str, arguments), stdout=out, stderr=err)
        return out.getvalue(), err.getvalue()

    return run


@pytest.fixture
def load(run, collection, tmp_path):
    """Imports text or bytes into the collection, and gives the warnings."""

    def load(content, *options):
        path = tmp_path / "tabelle"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return run("import_table", path, "--into", collection.identifier, *options)[1]

    return load
