from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from authority.models import Record
from core.jobs import run_pending
from tests.exports.tables.files import xlsx
from tests.makers import make_record

ROWS = [
    ["Nachname", "Vorname", "Geburtsjahr", "Todesjahr", "GND", "Beruf", "Telefon"],
    ["Kubin", "Alfred", 1877, 1959, 118567365, "Grafiker"],
    ["Müller", "Hans", None, None, None, "Maler", "0123"],
    ["Müller", "Hans", None, None, None, "Arzt"],
    ["Insel-Verlag"],
]


def test_a_list_imported_twice_makes_no_second_record(run, tmp_path, archivist_client):
    kubin = make_record("Kubin, A.", gnd_id="118567365")
    (path := tmp_path / "namen.xlsx").write_bytes(xlsx(ROWS))
    assert run("import_names", path)[0].split()[0] == kubin.identifier
    job = archivist_client.post(reverse("exports:import_names"), {"file": SimpleUploadedFile("n.xlsx", xlsx(ROWS))})
    run_pending()
    assert "0 neu, 4" in archivist_client.get(job.url).text
    records = Record.objects.order_by("pk")
    assert [str(record) for record in records] == [
        "Kubin, A. (1877-1959)",
        "Müller, Hans",
        "Müller, Hans",
        "Insel-Verlag",
    ]
    assert records[1].description["unmapped"] == [{"kind": "Telefon", "text": "0123"}]
    assert records[3].kind == "body"


def test_an_authority_editor_imports_a_list(client, make_user):
    client.force_login(make_user("authority_editor"))
    client.post(reverse("exports:import_names"), {"file": SimpleUploadedFile("n.xlsx", xlsx(ROWS))})
    run_pending()
    assert Record.objects.filter(name="Insel-Verlag").exists()
