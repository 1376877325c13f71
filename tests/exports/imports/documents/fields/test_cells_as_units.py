"""The cells of an entry, as the planning of an import reads them. All names are fictional."""

import pytest
from django.core.management import call_command

from authority.description.headings import headings_of
from cataloguing.models import Unit
from core.text.prose import prose_text

pytestmark = pytest.mark.database
LETTERS = """Briefe an Eva Birk

1   Ast, Udo: Dank; Bitte um Geld, l935, 2 Br., 3 Bl.
    Darin: Foto; Zeichnung
    Standort: Keller

2   Elm, Ida von: Gruß, 1921, 1 Br.
    Intern: Erben fragen

3   Fink, Otto: Absage, 1922, 2 Kt.

4   Gast, Uwe: Zusage, 1923, 1 Kt.
"""


def test_signs_within_names_titles_and_notes_survive(collection, tmp_path):
    (path := tmp_path / "liste.txt").write_text(f"Nachlass Eva Birk\n\n\n1. {LETTERS}", encoding="utf-8")
    call_command("import_document", path, "--into", collection.identifier, "--as-list")

    first, second = (Unit.objects.get(title__startswith=name).description for name in ("Ast", "Elm"))
    assert first["title"][0]["text"] == "Ast, Udo: Dank; Bitte um Geld"
    assert [(date["text"], date["normal"]) for date in first["dates"]] == [("1935", "1935")]
    assert [extent["text"] for extent in first["extent"]] == ["2 Br., 3 Bl."]
    assert [note["text"] for note in first["enclosure_notes"]] == ["Foto; Zeichnung"]
    assert first["location"][0]["text"] == "Keller"
    (writer,) = first["actors"]
    assert (headings_of([writer["record"]])[writer["record"]].name, writer["roles"]) == ("Ast, Udo", ["Verfasser"])
    assert [note.get("internal") for note in second["notes"] if "Erben" in prose_text(note["text"])] == [True]
