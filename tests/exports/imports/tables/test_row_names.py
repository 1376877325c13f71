import pytest

from authority.models import Record
from authority.operations.relate_records import add_relation
from cataloguing.materials.sub_elements import Split
from core.accounts.rights import SYSTEM
from tests.exports.imports.tables.lists import prose
from tests.exports.spreadsheets import outline, unit
from tests.makers import make_record


def linked(title, element="actors", role=None):
    links = (link for link in unit(title).description[element] if not role or role in link["roles"])
    return [(record.name, record.kind) for record in (Record.objects.get(pk=link["record"]) for link in links)]


def test_several_names_in_a_cell(load, shared):
    report = load((shared / "faults/inputs/two-names-in-a-cell.csv").read_bytes())
    assert [name for name, _kind in linked("a")] == ["Ast, Udo", "Birk, Eva", "Quellmann, Ida", "Rohrbach, Emil"]
    assert linked("b", role="Verfasser") == [(name, "person") for name in ("Udo Ast", "Eva Birk", "Emil Rohrbach")]
    assert linked("b", role="Adressat") == [("Ast, Udo", "person"), ("Birk, Eva", "person")]
    assert linked("c") == [("Ast & Söhne", "body"), ("Verein für Kunst und Gewerbe", "body")]
    assert "Zeile 2, Spalte B (Verfasser): „Ast, Udo / Birk, Eva“ wird als mehrere Namen gelesen" in report
    assert ("--name-separator" in report, "Zeile 4" in report) == (True, False)


def test_a_chosen_separator(load):
    assert "mehrere" not in load("Titel;Verfasser\na;Udo Ast, Eva Birk", "--name-separator", "comma")
    assert linked("a") == [("Udo Ast", "person"), ("Eva Birk", "person")]


def test_a_new_town_may_be_both_a_writer_and_a_place(load):
    assert "als Ort und als Akteur" in load("Titel;Verfasser;Ort\na;Gotha [GND 4021643-3];Gotha [GND 4021643-3]")
    assert linked("a") == linked("a", "places") == [("Gotha", "place")]


def test_a_rejected_term_leads_to_the_preferred_one(load):
    add_relation(make_record("Sonnabend", "subject"), "see", make_record("Samstag", "subject"), by=SYSTEM)
    assert "Stattdessen wird „Samstag“ verknüpft" in load("Titel;Schlagwort\na;Sonnabend")
    assert linked("a", "subjects") == [("Samstag", "subject")]


def test_a_number_of_another_file_is_kept_and_finds_its_record_again(load):
    load("Titel;Verfasser\na;[Johann Sebastian Bach] [VIAF 12304462]")
    report = load("Titel;Verfasser\nb;Bach, J. S. [VIAF 12304462]\nc;Erdmann, Georg [VIAF 12304462]")
    assert Record.objects.get().description["identifiers"] == [{"text": "12304462", "kind": "VIAF"}]
    assert unit("a").description["actors"][0]["remark"] == "ermittelt"
    assert ("Zeile 2" in report, "„Erdmann, Georg“ hat die Nummer von „Johann" in report) == (False, True)


def test_a_name_with_marks_dates_and_several_numbers(load):
    load("Titel;Verfasser\na;[Ast, Udo] (1870-1940) [GND 118567365] [VIAF 77] [Wikidata Q5]\nb;Birk, Eva, geb. 1901")
    udo, eva = Record.objects.order_by("pk")
    assert (str(udo), udo.gnd_id, str(eva)) == ("Ast, Udo (1870-1940)", "118567365", "Birk, Eva (1901-)")
    assert udo.description["identifiers"] == [{"text": "77", "kind": "VIAF"}, {"text": "Q5", "kind": "Wikidata"}]


def test_what_the_reader_of_a_workbook_did_is_reported(load, shared, collection):
    assert "Zeilen 2 bis 3 sind verbunden" in load((shared / "faults/inputs/merged-rows.xlsx").read_bytes())
    assert outline(collection) == ["Brief über zwei Zeilen", "Karte"]


def test_a_description_is_a_note_and_no_person(load):
    rows = "a;[einen Frankfurter Bürger?];Gotha\nb;Ast, Udo u.a.;dort\nc;den Hartog, Jan;"
    report = load(f"Titel;Empfänger;Ort\n{rows}")
    assert {record.name for record in Record.objects.all()} == {"Ast, Udo", "den Hartog, Jan", "Gotha"}
    notes = [prose(unit(title), "notes") for title in "ab"]
    assert notes == [[("Adressat", "[einen Frankfurter Bürger?]")], [("Adressat", "u.a.")]]
    assert (report.count("ist kein Name"), "Zeile 4" in report) == (2, False)
    assert linked("b", "places") == [("Gotha", "place")]


def test_a_letter_without_a_title_is_as_the_letter_form_makes_it(load):
    load("Absender;Adressat;Absendeort;Umfang\nAst, Udo;Birk, Eva;Gotha;1 Postkarte")
    letter = unit("Postkarte von Udo Ast an Eva Birk")
    assert linked(letter.title, "resource_types") == [("Postkarte", "genre")]
    assert Split(["origins"]).shown(letter.description)["origins"] == letter.description["places"]


@pytest.mark.parametrize(
    "cell", ["Meier, Hans oder Müller, Eva", "Meier, Hans an Müller, Eva", "den Stadtrat", "s. Nr. 4", "div."]
)
def test_a_name_with_other_words_is_a_doubt(load, cell):
    assert f"Zeile 2, Spalte B (Absender): „{cell}“" in load(f"Titel;Absender\na;{cell}")


def test_a_line_break_within_a_name_and_between_names(load):
    report = load('Titel;Absender;Ort\na;"Meier,\nHans";"Frankfurt\nam Main"\nb;"Ast, Udo\nBirk, Eva";')
    assert (linked("a"), linked("a", "places")) == ([("Meier, Hans", "person")], [("Frankfurt am Main", "place")])
    assert (len(linked("b")), report.count("Jede Zeile der Zelle")) == (2, 1)
