import pytest
from django.urls import reverse

from authority.models import Record
from cataloguing.models import Unit
from cataloguing.operations.edit_unit import edit_unit
from core.accounts.rights import SYSTEM
from tests.exports.imports.pages import ImportPage, upload_table
from tests.exports.spreadsheets import outline, unit, xlsx
from tests.makers import described, make_record, make_unit


@pytest.fixture
def preview(archivist_client, collection):
    return lambda content: upload_table(archivist_client, collection, content)


def names_in(title, element="actors"):
    return [str(Record.objects.get(pk=link["record"])) for link in unit(title).description[element]]


@pytest.mark.database
def test_s2_a_confirmation_sent_twice_imports_once(archivist_client, preview):
    page = preview("Titel\n" + "Brief\n" * 1200)
    url, data = reverse("exports:import_go_on", args=[page.job.pk]), page.fields() | {"import": ""}
    first, second = archivist_client.post(url, data), archivist_client.post(url, data)
    assert ImportPage(archivist_client, first).url == second.url == archivist_client.post(url, data).url
    assert Unit.objects.count() == 1201
    assert "schon bestätigt" in page.text() and not page.html().xpath("//button[@name='import']")


def test_two_previews_of_one_file_import_it_once(preview, collection):
    one, other = preview("Titel\nBrief\n"), preview("Titel\nBrief\n")
    assert (one.confirm().states, other.confirm().states) == (["imported"], ["unchanged"])
    assert outline(collection) == ["Brief"]


def test_a_reader_may_neither_import_nor_export(client, make_user, collection):
    client.force_login(make_user("reader"))
    for name in ("import_table", "export_table"):
        assert client.post(reverse(f"exports:{name}", args=[collection.pk]), {"kind": "csv"}).status_code == 403


def test_sheets_share_their_mapping_and_names(preview, collection):
    def add_sheet(first):
        (second := first.parent.create_sheet("L-Z")).append(["Von wem", "Titel"])
        second.append(["Muster, Erna", "b"])

    page = preview(xlsx([["Titel", "Von wem"], ["a", "Muster, Erna"]], add_sheet))
    assert page.fields()["sheets"] == ["Sheet", "L-Z"]
    assert "nicht gelesen: „L-Z“" in page.confirm(sheets=["Sheet"]).text()
    changed = page.confirm(target=["title", "actors:Verfasser"])
    assert (changed.states, outline(collection)) == (["planned"], [])
    changed.confirm()
    assert outline(collection) == ["a", "b"]
    assert unit("b").description["actors"] == [{"record": Record.objects.get().pk, "roles": ["Verfasser"]}]


def test_the_preview_names_no_option_of_the_command_and_cuts_nothing_from_a_cell(preview):
    text = preview("Titel;Datum\na;04/03/1921\nb;irgendwann (--sic)").text()
    assert ("--dates" in text, "„04/03/1921“" in text, "„irgendwann (--sic)“" in text) == (False, True, True)


def test_new_names_are_split_joined_linked_and_recast_before_anything_is_written(preview):
    known = make_record("Birk, Eva", dates="1880-1950")
    page = preview("Titel;Verfasser\na;Ast Udo Ast Ida\nb;Birk, Eva\nc;Emil Rohrbach\nd;Rohrbach, Emil\ne;Die Brücke")
    assert "Mit „Birk, Eva (1880-1950)“ verknüpfen" in page.text(zeigen="names")
    assert "Mit „Rohrbach, Emil“ zusammenlegen" in page.text(zeigen="names")
    page.decide("Ast Udo Ast Ida", names="Ast, Udo (1870-1940)\nAst, Ida")
    page.decide("Birk, Eva", record=known.pk)
    page.decide("Emil Rohrbach", same_as=page.names()["Rohrbach, Emil"])
    page.decide("Die Brücke", kind="body")
    assert "Mit „Emil Rohrbach“ zusammenlegen" not in page.text(zeigen="names")
    decided = page.confirm()
    assert (decided.states, Record.objects.count()) == (["planned"], 1)
    assert "Ast, Udo (1870-1940) Verfasser Ast, Ida Verfasser" in decided.text()
    decided.confirm()
    assert [names_in(title) for title in "abcd"] == [
        ["Ast, Udo (1870-1940)", "Ast, Ida"],
        ["Birk, Eva (1880-1950)"],
        ["Rohrbach, Emil"],
        ["Rohrbach, Emil"],
    ]
    assert (Record.objects.count(), Record.objects.get(name="Die Brücke").kind) == (5, "body")


def test_a_decision_is_checked_and_can_be_taken_back(preview):
    place, person = make_record("Gotha", "place"), make_record("Ast, U.")
    page = preview("Titel;Verfasser\na;ast, udo")
    for wrong in ({"record": place.pk}, {"record": person.pk, "names": "Birk"}, {"names": "Ast [GND 123456780]"}):
        assert page.decide("ast, udo", **wrong).status_code == 422
    page.decide("ast, udo", record=person.pk)
    page = page.refresh()
    page.decide("ast, udo")
    page.decide("ast, udo", names="Ast, Udo")
    page.refresh().confirm()
    assert (names_in("a"), Record.objects.count()) == (["Ast, Udo"], 3)


@pytest.mark.database
def test_an_edit_after_the_preview_leads_to_a_new_preview(preview, collection):
    letter = make_unit(collection, "Brief", shelfmark="NL 1/7")
    page = preview(f"Kennung;Titel\n{letter.identifier};Karte")
    html = page.html()
    assert (html.xpath("//del/text()"), html.xpath("//ins/text()"), "NL 1/7" in page.text()) == (
        ["Brief"],
        ["Karte"],
        True,
    )
    edit_unit(letter, described("Telegramm"), by=SYSTEM)
    again = page.confirm()
    assert (again.html().xpath("//del/text()"), outline(collection)) == (["Telegramm"], ["Telegramm"])
    again.confirm()
    assert outline(collection) == ["Karte"]


def test_a_parent_that_was_published_or_a_number_that_got_its_record_leads_to_a_new_preview(
    archivist_client, collection
):
    folder = make_unit(collection, "Mappe", "file", audience="internal")
    page = upload_table(archivist_client, folder, "Titel;Verfasser\nBrief;Kubin [GND 118567365]")
    edit_unit(folder, {}, by=SYSTEM, audience="external")
    page = page.confirm()
    make_record("Kubin, Alfred", gnd_id="118567365")
    page = page.confirm()
    assert (page.states, page.job.result["is_outdated"], outline(folder)) == (["planned"], True, [])
    assert page.confirm().states == ["imported"]


def test_the_preview_is_filtered_to_the_rows_with_a_doubt_and_the_report_leads_to_their_units(preview):
    page = preview("Titel;Datum\nSicher;1921\nVage;einst")
    listed = page.html(zeigen="doubts").get_element_by_id("plan").text_content()
    assert ("Vage" in listed, "Zeile 3" in listed, "Sicher" in listed) == (True, True, False)
    done = page.confirm()
    assert unit("Vage").get_absolute_url() in done.html(zeigen="doubts").xpath("//*[@id='plan']//a/@href")


def test_a_corrected_file_is_offered_as_an_update_or_as_new_units(preview, collection, shared):
    first, corrected = ((shared / f"faults/inputs/reimport-{name}.csv").read_bytes() for name in ("first", "corrected"))
    preview(first).confirm()
    page = preview(corrected)
    assert (page.states, page.parts[0]["counts"]["changed"], page.parts[0]["counts"]["unchanged"]) == (
        ["offered"],
        1,
        1,
    )
    assert page.refresh(again="on").parts[0]["counts"]["new"] == 2
    page.confirm()
    assert outline(collection) == ["Reiseakte", "Bauakten"]


def test_a_table_that_comes_again_is_read_as_it_was_the_last_time(preview):
    table = "Signatur;Titel;Bemerkung;Umfang\n1;Aa;geheim;1 Bl.\n2;Bb;;"
    preview(table).refresh(target=["shelfmark", "title", "!notes", "#drop"], audience="internal").confirm()
    page = preview(table.replace("Bb", "Bbb") + "\n3;Cc;auch geheim;2 Bl.")
    assert (page.fields()["target"], page.fields()["audience"]) == (
        ["shelfmark", "title", "!notes", "#drop"],
        ["internal"],
    )
    assert page.confirm().states == ["updated"]
    assert unit("Aa").description["notes"] == [{"text": "<p>geheim</p>", "internal": True}]
    assert (unit("Cc").audience, "extent" in unit("Cc").description) == ("internal", False)
    assert preview("Signatur;Titel;Bemerkung;Umfang\n7;Anderes;offen;1 Bl.").fields()["target"][2] == "notes"


def test_a_long_list_of_new_names_can_be_searched(preview):
    page = preview("Titel;Ort\n" + "".join(f"a;Dorf {number}\n" for number in range(60)) + "b;Überlingen")
    assert page.html(zeigen="names", suche="uberl").xpath("//th[starts-with(@id, 'name-')]/text()") == ["Überlingen"]


def test_a_new_order_alone_is_not_called_nothing_new(archivist_client, collection):
    upload_table(archivist_client, collection, "Signatur;Titel\n1;Brief\n2;Karte").confirm()
    page = upload_table(archivist_client, collection, "Signatur;Titel\n2;Karte\n1;Brief")
    assert "Nur die Reihenfolge der Zeilen ist neu" in page.text() and "enthält nichts" not in page.text()


def test_a_row_that_speaks_of_a_closure_is_named_unless_it_is_internal(archivist_client, collection):
    rows = "Titel;Sichtbarkeit\nAkte, gesperrt bis 2140;\nBrief, vertraulich;intern"
    text = upload_table(archivist_client, collection, rows).text()
    assert ("„gesperrt bis 2140“ sperrt und verbirgt nichts" in text, "„vertraulich“" in text) == (True, False)
