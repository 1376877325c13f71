import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError
from django.urls import reverse

from authority.models import Record
from tests.exports.spreadsheets import xlsx
from tests.jobs import run_pending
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


def test_numbers_that_a_spreadsheet_has_formatted(run, tmp_path):
    (path := tmp_path / "namen.csv").write_text("Name;Geboren;Gestorben;GND\nKubin;1877.0;21782;118.567.365\n")
    with pytest.raises(CommandError, match="Zeile 2: 21782 ist keine Jahreszahl"):
        run("import_names", path)
    path.write_text(path.read_text().replace("21782", "1959"))
    run("import_names", path)
    assert (str(Record.objects.get()), Record.objects.get().gnd_id) == ("Kubin (1877-1959)", "118567365")


@pytest.mark.parametrize(
    ("name", "years", "is_same"),
    [("Hans Meier", "1900-1950", True), ("Schulz, Erna", "1900-1950", False), ("Meier, Hans", "1801-1850", False)],
)
def test_an_identifier_from_another_installation_adds_nothing_to_someone_else(run, tmp_path, name, years, is_same):
    hans = make_record("Meier, Hans", dates="1900")
    (path := tmp_path / "namen.csv").write_text(f"ID;Name;Lebensdaten;Beruf\n{hans.identifier};{name};{years};Arzt\n")
    run("import_names", path)
    identifiers, warnings = run("import_names", path)
    hans.refresh_from_db()
    assert (identifiers.strip() == hans.identifier, "occupations" in hans.description) == (is_same, is_same)
    assert (Record.objects.count(), "bleiben getrennt" in warnings) == ((1, False) if is_same else (2, True))


def test_only_the_command_names_its_option_for_the_sheet(run, tmp_path, archivist_client):
    (path := tmp_path / "namen.xlsx").write_bytes(xlsx(ROWS, lambda sheet: sheet.parent.copy_worksheet(sheet)))
    with pytest.raises(CommandError, match=r"Wählen Sie eines\. \(--sheet\)"):
        run("import_names", path)
    file = SimpleUploadedFile("n.xlsx", path.read_bytes())
    job = archivist_client.post(reverse("exports:import_names"), {"file": file})
    run_pending()
    assert "Wählen Sie eines.<" in archivist_client.get(job.url).text
