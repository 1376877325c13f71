import gzip

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError, call_command
from django.urls import reverse

from authority.gnd import dumps, offline
from authority.models.gnd import Dump, DumpEntry, DumpWord
from tests.gnd import GOETHE, json_lines, load, number, person, recorded
from tests.jobs import run_pending

pytestmark = [pytest.mark.database, pytest.mark.django_db]
LINES = json_lines(*(person(serial, f"Müller, Hans {serial}") for serial in range(5)))


def load_gnd(folder, content):
    (folder / "dump").write_bytes(content)
    call_command("load_gnd", folder / "dump")


def test_the_recorded_entities_are_found_by_name_variant_and_former_number(shared, tmp_path, capsys):
    load_gnd(tmp_path, gzip.compress(json_lines(*recorded(shared)).encode()))
    assert "121" in capsys.readouterr().out
    assert offline.search("wolfg gothe", ["person"], 5)[0].number == GOETHE
    assert offline.search("magus nordens", ["person"], 5)[0].name == "Hamann, Johann Georg"
    assert offline.search("magus nordens", ["place"], 5) == []
    assert "4350998-8" in offline.entity("4350998-8").texts("former_numbers")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_dump_saved_on_windows_loads_alike(tmp_path, encoding):
    load_gnd(tmp_path, LINES.replace("\n", "\r\n\r\n").encode(encoding))
    assert len(offline.search("mueller", ["person"], 9)) == 5


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (LINES.encode()[:-20], "Zeile 5"),
        (gzip.compress(LINES.encode())[:-12], "abgeschnitten"),
        (LINES.encode() + b"[]\n", "Zeile 6"),
        (LINES.encode("cp1252"), "UTF-8"),
        (b"<?xml version='1.0'?>\n<rdf/>", "XML"),
        (b"", "keinen"),
    ],
    ids=["cut", "cut gzip", "no entity", "encoding", "rdf", "empty"],
)
def test_a_faulty_file_names_the_fault_and_leaves_what_was_loaded(tmp_path, monkeypatch, content, cause):
    load(tmp_path, person(1, "Vorher, Vera"))
    monkeypatch.setattr(dumps, "_BATCH", 2)
    with pytest.raises(CommandError, match=cause):
        load_gnd(tmp_path, content)
    assert (offline.entity(number(1)).name, DumpEntry.objects.count(), Dump.objects.count()) == ("Vorher, Vera", 1, 1)


def test_files_add_up_and_the_newer_entity_wins(tmp_path):
    load(tmp_path, person(1, "Alt, Anna"), person(2, "Bleibt, Berta"))
    load(tmp_path, person(1, "Neu, Anna"))
    found = {text: [e.name for e in offline.search(text, ["person"], 9)] for text in ("alt", "anna", "berta")}
    assert found == {"alt": [], "anna": ["Neu, Anna"], "berta": ["Bleibt, Berta"]}


def test_an_authority_editor_uploads_and_removes_a_dump(client, make_user):
    for role, status in (("archivist", 403), ("authority_editor", 302)):
        client.force_login(make_user(role))
        upload = SimpleUploadedFile("personen.jsonl", LINES.encode())
        assert client.post(reverse("authority:gnd_load"), {"file": upload}).status_code == status
    run_pending()
    assert (Dump.objects.get().name, Dump.objects.get().size) == ("personen.jsonl", 5)
    client.post(reverse("authority:gnd_remove", args=[Dump.objects.get().pk]))
    run_pending()
    assert not (offline.has_dump() or DumpWord.objects.exists())


def test_entities_without_a_name_are_skipped_and_counted(tmp_path, capsys):
    load_gnd(tmp_path, (json_lines({"gndIdentifier": number(9)}, person(8, " "), {"id": "x"}) + LINES).encode())
    assert capsys.readouterr().out.endswith(": 5. Übergangen, weil Name oder Nummer fehlt: 3\n")
    assert DumpEntry.objects.count() == 5
