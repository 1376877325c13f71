import pytest
from django.core.management import CommandError

from authority.models import Record
from tests.exports.imports.pages import upload_names
from tests.exports.spreadsheets import xlsx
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
    assert "0 neu, 0 aktualisiert, 4 unverändert" in upload_names(archivist_client, xlsx(ROWS)).text()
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
    upload_names(client, xlsx(ROWS)).confirm()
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
    page = upload_names(archivist_client, path.read_bytes())
    assert ("Wählen Sie eines." in page.text(), "--sheet" in page.text()) == (True, False)
    assert page.refresh(sheet="Sheet Copy").confirm().states == ["imported"]


def test_atoms_list_of_authority_records(run, shared):
    run("import_names", shared / "samples/tables/atom-authorities.csv")
    person, body = Record.objects.order_by("pk")
    said = {name: [one.get("text") for one in statements] for name, statements in person.description.items()}
    assert (person.kind, body.kind, person.dates) == ("person", "body", "1940-2020")
    assert said["variant_names"] == ["Example Other forms of name (ISAAR 5.1.5)", "Example second other form"]
    assert said["occupations"] == ["Occupation access point 1", "Occupation access point 2"]
    assert said["functions"] == ["Example Functions, occupations and activities (ISAAR 5.2.5)"]
    assert (len(said["parallel_names"]), len(said["standardised_names"]), "legal_status" in body.description) == (
        2,
        2,
        True,
    )


def test_a_corrected_list_is_recognised_and_offered_as_an_update(run, tmp_path):
    first = "Name;Lebensdaten;Beruf\nAst, Udo;1870-1940;Maler\nQuelmann, Ida;1880-1950;\nBirk, Eva;;"
    (path := tmp_path / "namen.csv").write_text(first)
    identifiers = run("import_names", path)[0]
    path.write_text(first.replace("Quelmann", "Quellmann").replace("Maler", "Grafiker"))
    printed, report = run("import_names", path)
    assert (printed, report.count("(--update)"), Record.objects.filter(name="Quelmann, Ida").exists()) == (
        identifiers,
        2,
        True,
    )
    run("import_names", path, "--update")
    udo, ida, _eva = Record.objects.order_by("pk")
    assert (udo.description["occupations"], ida.name) == ([{"text": "Grafiker"}], "Quellmann, Ida")


def test_a_row_is_linked_to_a_record_that_is_here_before_anything_is_written(archivist_client):
    erna = make_record("Muster, Erna")
    page = upload_names(archivist_client, "Name;Beruf\nMuster, Erna;Malerin\nDie Brücke;")
    page.decide("Muster, Erna", record=erna.pk)
    page.decide("Die Brücke", kind="body")
    page.refresh().confirm()
    assert [(one.name, one.kind, "occupations" in one.description) for one in Record.objects.order_by("pk")] == [
        ("Muster, Erna", "person", True),
        ("Die Brücke", "body", False),
    ]


def test_rows_that_are_no_name_or_internal_or_have_a_namesake(run, tmp_path):
    make_record("Ast, Udo")
    (path := tmp_path / "namen.csv").write_text("Name;intern\nunbekannt;\nYps, Udo und Ida;\nZorn, Kai;ja\nAst, Udo;")
    report = run("import_names", path)[1]
    assert [number for number in range(2, 6) if f"Zeile {number}:" in report] == [2, 3, 5]
    assert (Record.objects.count(), Record.objects.get(name="Zorn, Kai").is_publishable) == (5, False)


def test_a_mistyped_year_of_birth_can_be_corrected(run, tmp_path):
    (path := tmp_path / "namen.csv").write_text(first := "Name;geb.\nAst, Udo;1870\nZorn, Kai;1903")
    run("import_names", path)
    path.write_text(first.replace("1903", "1904"))
    run("import_names", path, "--update")
    assert Record.objects.get(name="Zorn, Kai").dates == "1904-"


def test_a_row_of_nothing_but_several_names_is_taken_apart(run, tmp_path):
    (path := tmp_path / "namen.csv").write_text("Name;Beruf\nZorn, Max und Eva;\nAst, Udo und Ida;Maler")
    _identifiers, report = run("import_names", path)
    assert [record.name for record in Record.objects.order_by("name")] == ["Ast, Udo und Ida", "Zorn, Eva", "Zorn, Max"]
    assert "wird als mehrere Namen gelesen" in report and "Zeile 3: „Ast, Udo und Ida“" in report
