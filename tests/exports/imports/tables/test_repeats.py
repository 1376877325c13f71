"""A table that comes again, corrected or not, and one that only looks like an earlier one."""

import csv
import io

import pytest
from django.core.management import CommandError

from authority.models import Record
from cataloguing.models import Unit
from cataloguing.operations.delete_units import delete_units
from cataloguing.operations.edit_unit import edit_unit
from cataloguing.operations.move_units import move_units
from core.accounts.rights import SYSTEM
from core.db.projections import find_damage
from core.models import ChangeSet
from core.text.checksums import checksum
from exports.models.imports import ImportedTable
from tests.exports.imports.tables.test_round_trip import as_csv
from tests.exports.spreadsheets import outline, unit
from tests.makers import described, make_unit

pytestmark = pytest.mark.database

LIST = "Titel;Datum;Umfang;Verfasser\nReiseakte;1901;1 Bl.;Ast, Udo\nBauakte;1902;2 Bl.;Birk, Eva\nFotos;1903;;\n"


@pytest.fixture
def exported(run, collection):
    return lambda: list(csv.DictReader(io.StringIO(run("export_table", "NL 1")[0], newline="")))


def test_a_corrected_file_is_offered_and_taken_on_request(load, collection, shared):
    first, corrected = ((shared / f"faults/inputs/reimport-{name}.csv").read_bytes() for name in ("first", "corrected"))
    load(first)
    with pytest.raises(CommandError, match=r"Zeile 3.*--update.*--again"):
        load(corrected)
    assert outline(collection) == ["Reiseakte", "Bauakte"]
    load(corrected, "--update")
    assert outline(collection) == ["Reiseakte", "Bauakten"]
    load(first, "--again")
    assert len(outline(collection)) == 4


@pytest.mark.parametrize(
    ("first", "second", "titles"),
    [
        (LIST, LIST.replace("Bauakte", "Hausbau"), ["Reiseakte", "Hausbau", "Fotos"]),
        (LIST, LIST.replace("Bauakte;", "Karte;1950;;\nBauakte;"), ["Reiseakte", "Karte", "Bauakte", "Fotos"]),
        (
            "Sign;Titel;Jahr\n1;A;1901\n2;B;1902\n3;C;1903",
            "Sign;Titel;Jahr\n3;Neu;1950\n1;A;1901\n2;B;1902",
            ["A", "B", "Neu"],
        ),
        ("Titel\nReiseakte\nBauakte\nFotos", "Titel\nReiseakte\nBauakten\nFotos", ["Reiseakte", "Bauakten", "Fotos"]),
        ("Nr;Titel\n1;Alt\n2;Mitte\n3;Neu", "Nr;Titel\n1;Alt\n2;Dazu\n3;Mitte\n4;Neu", ["Alt", "Dazu", "Mitte", "Neu"]),
        (
            "Ebene 1;Ebene 2\nWerke;\n;Roman\nBriefe;\n;Karte",
            "Ebene 1;Ebene 2\nWerke;\n;Romane\nBriefe;\n;Karte\n;Zettel",
            ["Werke", "-Romane", "Briefe", "-Karte", "-Zettel"],
        ),
        (
            "Serie;Titel;Datum\nWerke;Roman;1901\nBriefe;Karte;1902",
            "Serie;Titel;Datum\nBriefe;Roman;1901\nBriefe;Karte;1902",
            ["Werke", "Briefe", "-Roman", "-Karte"],
        ),
    ],
)
def test_corrections_of_every_kind_make_no_second_unit(load, collection, first, second, titles):
    load(first)
    load(second, "--update")
    assert (outline(collection), find_damage()) == (titles, [])
    before = ChangeSet.objects.count()
    load(second)
    assert ChangeSet.objects.count() == before


@pytest.mark.parametrize(
    "second",
    [
        "Nr;Titel;Von;An;Datum\n1;Brief;Ast, Udo;Birk, Eva;1930\n2;Brief;Ast, Udo;Birk, Eva;1931",
        "Nr;Titel;Von;An;Datum\n1;Foto;;;1950\n2;Plan;;;1951",
    ],
)
def test_another_list_with_the_same_running_numbers_is_new(load, collection, second):
    load("Nr;Titel;Von;An;Datum\n1;Brief;Ast, Udo;Birk, Eva;1920\n2;Brief;Ast, Udo;Birk, Eva;1921")
    load(second)
    assert len(outline(collection)) == 4


def test_an_update_keeps_what_was_done_here_and_names_a_clash(load, collection):
    load(LIST)
    edit_unit(unit("Reiseakte"), described(extent="5 Bl.", notes="<p>geprüft</p>"), by=SYSTEM)
    move_units([unit("Bauakte")], make_unit(collection, "Mappe", "file"), by=SYSTEM)
    delete_units([unit("Fotos")], by=SYSTEM)
    corrected = LIST.replace("1901", "1911") + "Karte;1904;;Ast, Udo\n"
    assert "seither gelöscht" in load(corrected, "--update")
    said = unit("Reiseakte").description
    assert (said["dates"][0]["text"], said["extent"], len(said["notes"])) == ("1911", [{"text": "5 Bl."}], 1)
    assert outline(collection) == ["Reiseakte", "Mappe", "-Bauakte", "Karte"]
    assert (unit("Karte").description["actors"], Record.objects.count()) == (said["actors"], 2)
    with pytest.raises(CommandError, match=r"Zeile 2.*„5 Bl\.“.*--overwrite"):
        load(corrected.replace("1 Bl.", "3 Bl."), "--update")
    load(corrected.replace("1 Bl.", "3 Bl."), "--update", "--overwrite")
    assert (unit("Reiseakte").description["extent"], len(outline(collection))) == ([{"text": "3 Bl."}], 4)


def test_a_corrected_note_leaves_the_notes_of_other_columns(load):
    load(table := "Titel;Datum;Interne Notiz;Preis\nBrief;1921;alt;12 Mark")
    load(table.replace("alt", "neu"), "--update")
    assert [note["text"] for note in unit("Brief").description["notes"]] == ["<p>neu</p>", "<p>12 Mark</p>"]


def test_a_list_that_repeats_units_typed_by_hand_adds_to_them_and_clears_nothing(load, collection):
    folder = make_unit(collection, "Mappe", "file")
    make_unit(folder, "Reiseakte", shelfmark="A1", extent="2 Bl.")
    table = "Signatur;Titel;Datum;Umfang\nA1;Reiseakte;1901;\nA2;Bauakte;1902;\nA3;Fotos;;"
    with pytest.raises(CommandError, match="--update"):
        load(table)
    load(table, "--update")
    assert outline(collection) == ["Mappe", "-Reiseakte", "Bauakte", "Fotos"]
    assert (unit("Reiseakte").date_text, unit("Reiseakte").description["extent"]) == ("1901", [{"text": "2 Bl."}])


def test_an_export_with_added_rows_can_be_corrected_and_uploaded_again(load, collection, exported):
    make_unit(collection, "Brief")
    rows = exported()
    rows[1]["Titel"] = "Brif an Ida"
    rows.append({"Titel": "Postkate"})
    load(as_csv(rows))
    rows[1]["Titel"], rows[2]["Titel"] = "Brief an Ida", "Postkarte"
    load(as_csv(rows))
    assert outline(collection) == ["Brief an Ida", "Postkarte"]


def test_a_new_order_of_rows_is_offered(load, collection, exported):
    for title in "ABC":
        make_unit(collection, title)
    top, a, b, c = exported()
    assert "--reorder" in load(as_csv([top, c, b, a]))
    assert outline(collection) == list("ABC")
    load(as_csv([top, c, dict.fromkeys(top, "") | {"Titel": "N"}, b, a]), "--reorder")
    assert (outline(collection), find_damage()) == (list("CNBA"), [])


def test_an_order_that_was_changed_here_is_not_offered_back(load, collection, exported):
    first, second = make_unit(collection, "A"), make_unit(collection, "B")
    rows = exported()
    move_units([first], collection, after=second, by=SYSTEM)
    assert load(as_csv(rows), "--reorder") == ""
    assert outline(collection) == ["B", "A"]


def test_a_table_of_which_only_a_checksum_was_kept_is_still_known(load, collection):
    table, as_typed = "Titel;Ort\nBrief;Jena\nKarte;dto.", [["Brief", "Karte"], ["Jena", "dto."]]
    load(table)
    ImportedTable.objects.update(content={}, digest=checksum(repr(as_typed)))
    assert "hier schon importiert" in load(table)
    assert Unit.objects.count() == 3


def test_a_shelfmark_that_repeats_or_exists_is_reported(load, collection):
    make_unit(collection, "Tagebuch", shelfmark="A3")
    report = load("Signatur;Titel\nA1;Brief\nA1;Karte\nA3;Foto")
    assert "Die Signatur „A1“ steht in mehreren Zeilen: 2, 3." in report
    assert "Zeile 4, Spalte A (Signatur): „Tagebuch“ hat schon die Signatur „A3“." in report


def test_a_normal_form_alone_can_be_corrected(load):
    load(table := "sender,addressee,senderDate,senderDateText\nAst,Birk,1921-04,Ostern 1921\nAst,Lux,1922,1922")
    load(table.replace("1921-04", "1921-03-27"), "--update")
    assert unit("Brief von Ast an Birk").description["dates"] == [{"text": "Ostern 1921", "normal": "1921-03-27"}]


def letters(sender, dates, place="Bonn"):
    rows = (f"{number};{sender};Birk, Eva;{date};{place}" for number, date in enumerate(dates, 1))
    return "\n".join(["Nr;Absender;Empfänger;Datum;Ort", *rows])


@pytest.mark.parametrize(
    ("first", "second"),
    [
        (letters("Ast, Udo", [1921, 1922, 1923]), letters("Cord, Max", [1921, 1922, 1930], "Ulm")),
        (
            "Signatur;Titel;Jahr\nA 1;Protokolle;1921\nA 2;Kasse;1922",
            "Signatur;Titel;Jahr\nB 1;Protokolle;1921\nB 2;Kasse;1922",
        ),
        ("Karton;Titel\n1;Briefe\n1;Fotos", "Karton;Titel\n2;Briefe\n2;Fotos"),
        ("Nr;Titel;Album\n1;Porträt;rot\n2;Gruppenbild;rot", "Nr;Titel;Album\n1;Porträt;blau\n2;Gruppenbild;blau"),
    ],
)
def test_a_list_that_only_resembles_an_earlier_one_is_new_unless_it_is_said_to_be_the_same(
    load, run, collection, first, second
):
    load(first)
    count = len(outline(collection))
    assert "--same-table" in load(second, "--update")
    assert len(outline(collection)) == 2 * count
    run("undo", ChangeSet.objects.first().pk)
    load(second, "--same-table")
    assert len(outline(collection)) == count


DAYS = ["3.4.1921", "5.4.1921", "7.4.1921"]


@pytest.mark.parametrize(
    ("first", "second"),
    [
        (letters("Ast, Ud", DAYS), letters("Ast, Udo", DAYS)),
        (letters("Ast, Udo", DAYS), letters("Ast, Udo", [f"0{day[:2]}0{day[2:]}" for day in DAYS])),
        *(
            (
                f"{key};Titel;Datum\n101;Brief;1921\n102;Brief;1921\n103;Karte;1922",
                f"{key};Titel;Datum\n101;Brief an Ida;3.4.1921\n102;Brief an Udo;Mai 1921\n103;Karte aus Ulm;1.1.1922",
            )
            for key in ("ID", "Signatur")
        ),
    ],
)
def test_a_list_that_was_corrected_in_every_row_is_still_the_same(load, collection, first, second):
    load(first)
    load(second, "--update")
    assert len(outline(collection)) == 3


def test_a_column_that_gets_another_use_takes_back_what_it_gave(load):
    load(table := "Signatur;Titel;Bemerkung;Absender\n1;Brief;geheim;Ast, Udo")
    load(table.replace("Bemerkung", "Bemerkung intern").replace("Absender", "Adressat"), "--update")
    said = unit("Brief").description
    assert said["notes"] == [{"text": "<p>geheim</p>", "internal": True}]
    assert [link["roles"] for link in said["actors"]] == [["Adressat"]]


def test_a_column_or_row_that_is_gone_leaves_its_statements_and_is_reported(load, collection):
    load(LIST)
    report = load("Titel;Datum;Verfasser\nReiseakte;1901;Ast, Udo\nBauakte;1902;Birk, Eva")
    assert ("„Umfang“" in report, "Fotos" in report, len(outline(collection))) == (True, True, 3)
    assert unit("Bauakte").description["extent"] == [{"text": "2 Bl."}]


def test_a_corrected_list_makes_a_row_internal_and_never_publishes_what_was_hidden_here(load):
    load(table := "Signatur;Titel;Bemerkung;intern\n1;Tagebuch;Krankheit des Sons;\n2;Pass;;ja")
    hidden = [{"text": "<p>Krankheit des Sons</p>", "internal": True}]
    edit_unit(unit("Tagebuch"), {"notes": hidden}, by=SYSTEM)
    assert "hier intern gemacht" in load(table.replace("Sons;", "Sohns;ja"), "--update", "--overwrite")
    assert (unit("Tagebuch").audience, unit("Tagebuch").description["notes"]) == ("internal", hidden)


def test_an_order_that_was_not_taken_is_offered_again(load, collection):
    load("Signatur;Titel\n1;Aa\n2;Bb\n3;Cc")
    load(swapped := "Signatur;Titel\n1;Aaa\n3;Cc\n2;Bb", "--update")
    load(swapped, "--update", "--reorder")
    assert outline(collection) == ["Aaa", "Cc", "Bb"]
