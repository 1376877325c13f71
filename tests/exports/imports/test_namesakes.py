"""New names that equal a withdrawn record, a known one, or each other. All people here are fictional."""

import pytest
from django.core.management import call_command

from authority.models import Record
from authority.operations.add_record import add_record
from cataloguing.models import Unit
from cataloguing.visibility.gate import public_records
from core.models import Institution, Role
from tests.exports.finding_aids import c, finding_aid, terms
from tests.exports.imports.pages import upload_authorities, upload_ead, upload_names, upload_table
from tests.makers import link, make_record, make_unit

pytestmark = pytest.mark.database

EAC = """<eac-cpf xmlns="urn:isbn:1-931666-33-4"><control><recordId>x1</recordId></control><cpfDescription><identity>
<entityType>person</entityType><nameEntry><part>{}</part></nameEntry></identity></cpfDescription></eac-cpf>"""
UPLOADS = {
    "table": lambda client, into, name: upload_table(client, into, f"Titel;Verfasser\na;{name}"),
    "ead": lambda client, _into, name: upload_ead(
        client, finding_aid(c("a", more=terms(f"<persname>{name}</persname>")))
    ),
    "names": lambda client, _into, name: upload_names(client, f"Name;Beruf\n{name};Malerin"),
    "eac": lambda client, _into, name: upload_authorities(client, {"a.xml": EAC.format(name)}),
}
WITHHELD = "gleicht einem Namen, der hier zurückgezogen ist"


@pytest.mark.parametrize("upload", UPLOADS.values(), ids=UPLOADS)
def test_the_twin_of_a_withdrawn_name_is_withdrawn_too(archivist_client, collection, upload):
    make_record("Windhauch, Agathe", is_publishable=False)
    page = upload(archivist_client, collection, "Agathe Windhauch")
    assert WITHHELD in page.text() and page.parts[0]["counts"]["doubts"] == 1
    assert WITHHELD in page.confirm().text()
    assert not Record.objects.get(name="Agathe Windhauch").is_publishable


def test_so_it_is_for_an_old_finding_aid(collection, tmp_path, capsys):
    make_record("Windhauch, Agathe", is_publishable=False)
    entries = (f"{number}. Brief von Agathe Windhauch an Kasimir Federlein, 3.4.1921, 2 Bl." for number in (1, 2, 3))
    (path := tmp_path / "liste.txt").write_text("\n".join(entries))
    call_command("import_document", path, "--into", collection.identifier)
    assert capsys.readouterr().err.count(WITHHELD) == 3
    assert [record.name for record in public_records().filter(kind="person")] == ["Federlein, Kasimir"]


def test_a_built_title_does_not_name_the_twin(archivist_client, collection):
    make_record("Windhauch, Agathe", is_publishable=False)
    upload_table(archivist_client, collection, "Verfasser;Adressat\nAgathe Windhauch;Ast, Udo").confirm()
    assert Unit.objects.get(parent=collection).title == "Brief von N. N. an Udo Ast"


def test_other_years_tell_another_person(archivist_client, collection):
    make_record("Windhauch, Agathe", dates="1950-", is_publishable=False)
    page = UPLOADS["table"](archivist_client, collection, "Windhauch, Agathe (1801-1870)")
    assert page.parts[0]["topics"] == []


def test_what_another_institution_keeps_hidden_does_not_show(archivist_client, collection, make_user):
    other = make_user("archivist", "andere", at=Institution.objects.create(isil="DE-2", name="Anderes Archiv"))
    add_record("person", {"name": [{"text": "Windhauch, Agathe"}]}, is_publishable=False, by=other)
    page = UPLOADS["table"](archivist_client, collection, "Windhauch, Agathe")
    assert page.parts[0]["topics"] == [] and not page.html(zeigen="names").xpath("//button[@name='record']")
    page.confirm()
    assert public_records().get().name == "Windhauch, Agathe"


@pytest.mark.parametrize("upload", UPLOADS.values(), ids=UPLOADS)
def test_new_names_that_equal_known_ones_are_counted(archivist_client, collection, upload):
    make_record("Ast, Udo")
    assert "vorhandenen Normdatensatz gleichen: 1 („Udo Ast“)" in upload(archivist_client, collection, "Udo Ast").text()


def test_a_name_that_the_collection_uses_is_reported_once(archivist_client, collection):
    make_unit(collection, "Brief", actors=[link(make_record("Ast, Udo"))])
    text = UPLOADS["table"](archivist_client, collection, "Ast, Udo").text()
    assert ("verwendet der Bestand schon" in text, "Normdatensatz gleichen" in text) == (True, False)


def test_new_names_in_two_orders_are_reported(archivist_client, collection):
    page = upload_table(archivist_client, collection, "Titel;Verfasser\na;Brauer, Karl\nb;Karl Brauer")
    assert "„Brauer, Karl = Karl Brauer“" in page.text()


def test_namesakes_are_told_apart_by_where_they_are_used(archivist_client, collection):
    unused, used = make_record("Ast, Udo"), make_record("Ast, Udo")
    for title in "ab":
        make_unit(collection, title, actors=[link(used, "Verfasser"), link(used, "Adressat")])
    page = UPLOADS["table"](archivist_client, collection, "Ast, Udo")
    assert f"{used.identifier} · 2 Einheiten in „{collection.title}“" in page.text(zeigen="names")
    addresses = page.html(zeigen="names").xpath("//table[contains(@class, 'import-names')]//a/@href")
    assert addresses == [used.get_absolute_url(), unused.get_absolute_url()]


@pytest.mark.parametrize("kind", ["ead", "names"])
def test_an_authority_editor_makes_no_public_twin_either(client, make_user, collection, kind):
    make_record("Windhauch, Agathe", is_publishable=False)
    client.force_login(make_user(Role.AUTHORITY_EDITOR))
    assert UPLOADS[kind](client, collection, "Agathe Windhauch").confirm().states == ["imported"]
    assert not Record.objects.get(name="Agathe Windhauch").is_publishable
