"""The command, and with it the plan of an old finding aid."""

import io

import pytest
from django.core.management import CommandError, call_command
from django.urls import reverse

from authority.models import Record
from cataloguing.models import Unit
from cataloguing.operations.add_units import add_collection
from cataloguing.operations.edit_unit import edit_unit
from cataloguing.visibility.reading import Edition
from core.accounts.rights import SYSTEM
from core.elements.declaration import INTERNAL
from core.history.undo import undo
from core.models import ChangeSet
from konvolut import api
from tests.exports.spreadsheets import outline, unit
from tests.makers import described, link, make_record, make_unit
from tests.old_lists import LIST, PREFACE, word_file

pytestmark = pytest.mark.database
TREE = [
    "Werke",
    "-Gedichte der Jugend",
    "-Roman einer Reise",
    "-Reden und Aufsätze",
    "Lebensdokumente",
    "-Zeugnisse der Schule",
    "-Reisepass <b> & Visum",
    "-Verträge mit Verlagen",
]


@pytest.fixture
def run(collection, tmp_path):
    def import_document(*options, paragraphs=LIST, name="geheimliste.docx", into=collection):
        (path := tmp_path / name).write_bytes(word_file(paragraphs))
        printed = io.StringIO()
        call_command("import_document", path, "--into", into.identifier, *options, stdout=printed, stderr=printed)
        return printed.getvalue()

    return import_document


def prose_of(collection):
    return [statement["text"] for statement in Unit.objects.get(pk=collection.pk).description.get("contents", ())]


def test_headings_become_classes_and_entries_files_in_one_change_that_can_be_undone(run, collection):
    edit_unit(collection, described(contents="<p>Schon da.</p>"), by=SYSTEM)
    assert "sofort öffentlich" in run()
    assert outline(collection) == TREE
    novel = unit("Roman einer Reise")
    assert (novel.level, novel.parent.level, novel.shelfmark, novel.date_text) == ("file", "class", "A 2", "1912")
    assert prose_of(collection) == ["<p>Schon da.</p>", f"<p>{PREFACE}</p>"]
    undo(ChangeSet.objects.first(), by=SYSTEM)
    assert (outline(collection), prose_of(collection)) == ([], ["<p>Schon da.</p>"])


def test_a_dry_run_shows_the_tree_and_writes_nothing(run, collection):
    edit_unit(collection, {"actors": [link(make_record("Muster, Erna"), "Bestandsbildner")]}, by=SYSTEM)
    assert "+     Roman einer Reise (Konvolut; A 2; 1912)" in run("--dry-run")
    assert (outline(collection), prose_of(collection)) == ([], [])


def test_only_staff_see_the_file_and_page_of_a_unit(run, collection, client, archivist_client):
    run()
    deed = unit("Verträge mit Verlagen")
    assert "geheimliste.docx, S. 2" in archivist_client.get(deed.get_absolute_url()).text
    client.logout()
    public = client.get(f"/katalog/einheit/{deed.identifier}/").text
    assert "Verträge mit Verlagen" in public
    assert "geheimliste" not in public
    assert deed.identifier not in client.get("/katalog/suche/?q=geheimliste").text


def test_internal_holds_for_the_units_and_the_preface(run, collection, client):
    assert "bleiben intern" in run("--internal")
    assert outline(collection, Edition.PUBLIC) == []
    assert "Dichterin" in prose_of(collection)[0]
    assert "Dichterin" not in client.get(f"/katalog/einheit/{collection.identifier}/").text


def test_the_sections_of_the_preface_go_to_their_elements(run, collection):
    run(paragraphs=["*Vorwort", PREFACE, "*Zur Biographie", f"Sie starb hochbetagt. {PREFACE}", *LIST[2:]])
    (life,) = api.find_unit(collection.identifier).description["biography"]
    assert life == {"heading": "Zur Biographie", "text": f"<p>Sie starb hochbetagt. {PREFACE}</p>"}


@pytest.mark.parametrize("date", ["03/04/1921", "31.2.1920"])
def test_a_date_that_cannot_be_read_keeps_its_words(run, date):
    printed = run(paragraphs=[*LIST, f"A 7\tTestament\t{date}"])
    assert unit("Testament").description["dates"] == [{"text": date}]
    assert "Seite 2, Zeile 11" in printed


def test_a_list_that_comes_again_adds_nothing_even_under_another_name(run, collection):
    run()
    before = ChangeSet.objects.count()
    assert "0 neu, 0 geändert, 8 unverändert" in run(name="kopie.docx")
    assert (ChangeSet.objects.count(), len(prose_of(collection))) == (before, 1)
    run("--again")
    assert outline(collection) == TREE * 2


def test_a_corrected_list_is_offered_as_an_update(run, collection):
    run()
    corrected = [line.replace("1912", "1913") for line in LIST]
    with pytest.raises(CommandError, match="--update"):
        run(paragraphs=corrected)
    run("--update", paragraphs=corrected)
    assert (outline(collection), unit("Roman einer Reise").date_text) == (TREE, "1913")


def test_an_import_into_another_collection_is_mentioned(run, institution):
    run()
    other = add_collection(institution, described("Nachlass Max Muster"), by=SYSTEM)
    assert "schon einmal importiert, in „Nachlass Erna Muster“" in run(into=other)


def test_below_a_file_no_level_is_higher_than_that(run, collection):
    run(into=make_unit(collection, "Mappe", "file"))
    assert unit("Werke").level == "file"


def test_a_text_file_is_read_in_the_encoding_that_is_given(collection, tmp_path):
    (path := tmp_path / "liste.txt").write_bytes("\n".join(LIST[3:6]).encode("cp850"))
    call_command("import_document", path, "--into", "NL 1", "--encoding", "cp850")
    assert outline(collection)[-1] == "Reden und Aufsätze"


def test_an_unknown_layout_is_refused(run, collection):
    with pytest.raises(CommandError, match="Hausliste"):
        run("--layout", "Hausliste")
    assert outline(collection) == []


def test_the_number_of_a_heading_is_its_notation(run):
    run()
    assert (unit("Werke").shelfmark, unit("Werke").description["notation"]) == ("", [{"text": "I"}])


def test_an_entry_that_speaks_of_a_closure_is_internal(run, collection, client):
    printed = run(paragraphs=[*LIST, "A 7\tKrankenakte, 14 Bl. GESPERRT bis 2040\t1958"])
    assert "nennen eine Sperre und werden intern importiert: A 7." in printed
    assert (outline(collection, Edition.PUBLIC), outline(collection)[-1]) == (TREE, "-Krankenakte")
    assert unit("Krankenakte").identifier not in client.get("/katalog/suche/?q=Krankenakte").text


def test_the_title_page_is_an_internal_note_and_a_label_is_not_left_out(run, collection):
    printed = run(paragraphs=["Musterarchiv", "*Nachlass Erna Muster", *LIST, "\tEnthält: Abrechnungen"])
    (note,) = api.find_unit(collection.identifier).description["notes"]
    assert ("Nachlass Erna Muster" in note["text"], note[INTERNAL]) == (True, True)
    assert (prose_of(collection), "Ausgelassen (" in printed) == ([f"<p>{PREFACE}</p>"], False)


def test_a_person_gets_one_record_however_the_name_is_written(run, collection):
    edit_unit(collection, {"actors": [link(make_record("Muster, Erna"), "Bestandsbildner")]}, by=SYSTEM)
    titles = [
        "Le Fort, Ida an Erna Muster",
        "Erna Muster an Ida Le Fort",
        "Erna Muster an Udo von Ast",
        "Erna Muster an den Stadtrat",
        "Deutsche Bank an Erna Muster",
    ]
    letters = [f"B {number}\t{title}\t1930" for number, title in enumerate(titles, 1)]
    printed = run("--known-names", paragraphs=[*LIST, "*III. Briefe", *letters])
    names = Record.objects.values_list("name", flat=True)
    assert sorted(names) == ["Ast, Udo von", "Deutsche Bank", "Le Fort, Ida", "Muster, Erna"]
    assert "„Udo von Ast“ wird als die Person „Ast, Udo von“ aufgenommen." in printed


def test_names_in_alphabetical_order_are_not_turned_round(run):
    names = ["Ast Udo", "Birk Eva", "Dorn Max", "Esche Ida"]
    run(paragraphs=["*Nr.\tAbsender\tDatum", *(f"{number}\t{name}\t1930" for number, name in enumerate(names, 1))])
    assert sorted(Record.objects.values_list("name", flat=True)) == names


def test_a_title_that_refers_to_the_one_above_is_reported(run):
    assert "„dass., 2. Fassung“" in run(paragraphs=[*LIST, "A 7\tdass., 2. Fassung\t1930"])


def test_a_closure_is_worded_once_and_a_closed_heading_is_named_whole(run):
    heading = "3. Familiensachen dritter Personen (gesperrt bis 2150)"
    printed = run(paragraphs=[*LIST, "Sperrvermerk: gesperrt bis 2140", f"*{heading}", "A 7\tAdoption\t1949"])
    assert "dritter Personen (gesperrt bis 2150)“." in printed and "Ausgelassen (" not in printed
    assert unit("Verträge mit Verlagen").description["access"] == [{"text": "<p>gesperrt bis 2140</p>"}]


def test_the_delivery_says_which_internal_notes_are_those_of_the_import(run, collection, archivist_client):
    run()
    page = archivist_client.get(reverse("exports:delivery", args=[collection.pk]))
    assert "Davon sind 8 Anmerkungen, mit denen der Import auf das alte Findbuch verweist." in page.text
