import io

import pytest
from django.core.management import CommandError, call_command
from django.db import connection
from django.db.migrations.recorder import MigrationRecorder

from core.errors import Refused
from core.management import base


class Write(base.Command):
    def add_arguments(self, parser):
        self.add_output_argument(parser)
        parser.add_argument("--refuse", action="store_true")

    def handle(self, output, refuse, **options):
        with self.output(output) as file:
            file.write("Grüße".encode())
            if refuse:
                raise Refused("Nein.")


def test_output_reaches_a_file_or_standard_output(db, tmp_path, capfdbinary):
    call_command(Write(), output=tmp_path / "a")
    call_command(Write(), stdout=(text := io.StringIO()))
    call_command(Write())
    assert (tmp_path / "a").read_bytes() == text.getvalue().encode() == capfdbinary.readouterr().out == "Grüße".encode()


def test_a_refusal_leaves_the_old_file_and_nothing_beside_it(db, tmp_path):
    (tmp_path / "a").write_text("alt")
    with pytest.raises(CommandError, match="Nein"):
        call_command(Write(), output=tmp_path / "a", refuse=True)
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("a", "alt")]


def test_a_place_that_cannot_be_written_is_named(db, tmp_path):
    with pytest.raises(CommandError, match=r"fehlt.a\.xml: Diese Datei oder diesen Ordner gibt es nicht"):
        call_command(Write(), output=tmp_path / "fehlt" / "a.xml")
    with pytest.raises(CommandError):
        call_command(Write(), output=tmp_path)


def test_a_database_from_a_newer_release_is_refused(db):
    MigrationRecorder(connection).record_applied("cataloguing", "9999_future")
    with pytest.raises(CommandError, match="neueren Version"):
        call_command(Write())
