import io
import zipfile

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from authority.models import Record
from cataloguing.models import Unit
from cataloguing.operations.edit_unit import edit_unit
from cataloguing.visibility.gate import public_units
from core.accounts.rights import SYSTEM
from core.history.undo import undo
from core.jobs import Cancelled, Run
from core.models import ChangeSet, Institution
from tests.exports.finding_aids import ISIL, c, finding_aid, terms
from tests.exports.imports.pages import ImportPage, upload_ead
from tests.makers import described, make_record

pytestmark = pytest.mark.database

FOREIGN = '<repository><corpname source="ISIL" authfilenumber="DE-2">Fremd</corpname></repository>'
KUBIN = terms('<persname source="GND" authfilenumber="118567365" role="Verfasser">Kubin, Alfred</persname>')


def titled(title, *components, **named):
    return finding_aid(*components, id=f"{ISIL}-{title}", **named).replace("Nachlass Muster", title)


def test_a_preview_shows_the_tree_and_is_carried_out_on_request(archivist_client):
    did = "<unitid>NL 1/7</unitid><unitdate>1921</unitdate>"
    page = upload_ead(archivist_client, finding_aid(c("a", "Brief", did=did, more=KUBIN), holder=""))
    assert (page.states, Unit.stored.exists(), Record.objects.exists()) == (["planned"], False, False)
    assert all(said in page.text() for said in ("Brief", "NL 1/7", "1921", "Kubin, Alfred Verfasser"))
    assert list(page.names()) == ["Kubin, Alfred [GND 118567365]"]
    assert page.confirm().states == ["imported"]
    assert Unit.objects.get(identifier="a").institution.isil == ISIL


def test_a_chosen_encoding_is_named_and_outlasts_the_preview(archivist_client):
    refused = upload_ead(archivist_client, finding_aid(c("a", "Dvořák"), holder="").encode("cp1250"))
    assert (refused.states, "Zeichenkodierung" in refused.parts[0]["topics"][0]["message"]) == (["refused"], True)
    page = refused.refresh(encoding="cp1250")
    assert "Windows-1250" in str(page.parts[0]["topics"])
    page.confirm()
    assert Unit.objects.get(identifier="a").title == "Dvořák"


def test_the_command_takes_an_encoding(ead):
    ead.load(finding_aid(c("a", "Dvořák")).encode("cp1250"), "--encoding", "cp1250")
    assert Unit.objects.get(identifier="a").title == "Dvořák" and "Windows-1250" in ead.report


def test_a_holder_is_chosen_for_the_refused_file_alone(archivist_client):
    page = upload_ead(archivist_client, titled("Eigen"), titled("Fremd", holder=FOREIGN))
    assert (page.states, "DE-2" in page.text()) == (["planned", "refused"], True)
    page = page.confirm()
    assert (page.states, "Gespeichert: 1 von 2" in page.text()) == (["imported", "refused"], True)
    url = reverse("exports:import_go_on", args=[page.job.pk])
    assert archivist_client.post(url, {"holder": "DE-2"}).status_code != 302
    page = page.refresh(holder=ISIL)
    assert [(part["title"], part["state"]) for part in page.parts] == [("Fremd", "planned")]
    page.confirm()
    assert sorted(Unit.objects.values_list("title", flat=True)) == ["Eigen", "Fremd"]
    assert Unit.objects.get(title="Fremd").description["holder"] == [{"text": "Fremd", "isil": "DE-2"}]
    assert Institution.objects.count() == 1


def test_files_that_share_a_new_name_and_their_ids_need_one_confirmation(archivist_client):
    page = upload_ead(archivist_client, *(titled(title, c("ref1", more=KUBIN)) for title in ("A", "B")))
    assert (page.confirm().states, Record.objects.count()) == (["imported", "imported"], 1)


def test_a_zip_that_is_cancelled_says_what_stayed_and_offers_the_rest(archivist_client, monkeypatch):
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        for title in "AB":
            archive.writestr(f"{title}.xml", titled(title, c(title.lower())))
        archive.writestr("Liesmich.txt", "Zwei Findbücher")
    page = ImportPage.upload(archivist_client, reverse("exports:import"), "uploads", {"alle.zip": packed.getvalue()})
    assert "nicht gelesen: Liesmich.txt" in page.text()

    def cancel_in_the_second(_run, _done=0, _total=None, text=""):
        if "B.xml" in text and Unit.stored.filter(title="B").exists():
            raise Cancelled

    with monkeypatch.context() as patched:
        patched.setattr(Run, "progress", cancel_in_the_second)
        cancelled = page.confirm()
    assert (cancelled.job.state, cancelled.states) == ("cancelled", ["imported", "left"])
    assert "Gespeichert: 1 von 2" in cancelled.text()
    assert cancelled.html().xpath("//form[@action=$url]", url=reverse("core:undo", args=[ChangeSet.objects.first().pk]))
    assert [unit.title for unit in Unit.stored.filter(parent=None)] == ["A"]
    assert [(part["title"], part["state"]) for part in cancelled.refresh().confirm().parts] == [("B", "imported")]


def test_an_update_shows_old_and_new_values_and_yields_to_a_later_edit(archivist_client):
    did = "<unitid>NL 1/7</unitid>"
    upload_ead(archivist_client, finding_aid(c("a", "Brief", did=did), c("b", "Foto"))).confirm()
    page = upload_ead(archivist_client, finding_aid(c("a", "Karte", did=did)))
    html = page.html()
    assert (page.states, html.xpath("//del/text()"), html.xpath("//ins/text()")) == (["offered"], ["Brief"], ["Karte"])
    assert all(said in page.text() for said in ("NL 1/7", "Foto", "in den Papierkorb"))
    edit_unit(Unit.objects.get(identifier="a"), described("Telegramm"), by=SYSTEM)
    again = page.confirm()
    assert (again.states, again.html().xpath("//del/text()")) == (["offered"], ["Telegramm"])
    assert ("eine neue" in again.text(), Unit.objects.get(identifier="a").title) == (True, "Telegramm")
    assert again.confirm().states == ["updated"]
    assert [unit.title for unit in Unit.objects.exclude(parent=None)] == ["Karte"]


def test_names_of_a_finding_aid_are_split_and_linked_before_they_are_written(archivist_client):
    known = make_record("Birk, Eva Maria")
    names = terms('<persname role="Verfasser">Ast, Udo und Ida</persname><persname>Birk, E.</persname>')
    page = upload_ead(archivist_client, finding_aid(c("a", more=names)))
    page.decide("Ast, Udo und Ida", names="Ast, Udo\nAst, Ida")
    page.decide("Birk, E.", record=known.pk)
    page.refresh().confirm()
    links = Unit.objects.get(identifier="a").description["actors"]
    assert [
        (Record.objects.get(pk=link["record"]).name, link.get("roles"), link.get("as_found")) for link in links
    ] == [
        ("Ast, Udo", ["Verfasser"], None),
        ("Ast, Ida", ["Verfasser"], None),
        ("Birk, Eva Maria", None, "Birk, E."),
    ]
    assert Record.objects.count() == 3


def test_the_preview_is_filtered_to_the_units_with_a_doubt(archivist_client):
    page = upload_ead(archivist_client, finding_aid(c("a", "Sicher"), c("b", "Vage", did="<unitdate>einst</unitdate>")))
    listed = page.html(zeigen="doubts").get_element_by_id("plan").text_content()
    assert ("Vage" in listed, "einst" in listed, "Sicher" in listed) == (True, True, False)


def test_another_institutions_collection_is_neither_shown_nor_changed(ead, archivist_client):
    ead.load(finding_aid(c("a", "Geheim"), id="DE-2-1", holder=FOREIGN))
    page = upload_ead(archivist_client, finding_aid(id="DE-2-1"))
    assert (page.states, "another institution" in page.text(), "Geheim" in page.text()) == (["refused"], True, False)
    assert Unit.objects.count() == 2


def test_a_trainee_cannot_import(client, make_user, archivist_client):
    page = upload_ead(archivist_client, finding_aid())
    client.force_login(make_user("trainee"))
    assert "multipart" not in client.get(reverse("exports:import")).text
    assert client.post(reverse("exports:import")).status_code == 403
    assert client.post(reverse("exports:import_go_on", args=[page.job.pk]), {"import": ""}).status_code == 404


def test_a_missing_or_empty_file_is_named_at_the_field(archivist_client):
    for fields in ({}, {"uploads": SimpleUploadedFile("a.xml", b"")}):
        response = archivist_client.post(reverse("exports:import") + "?bestand=x", fields)
        assert response.status_code == 422 and "uploads" in response.context["form"].errors


def test_an_authority_editor_imports_what_is_new_as_internal_and_updates_nothing(client, make_user):
    client.force_login(editor := make_user("authority_editor"))
    done = upload_ead(client, finding_aid(c("a"))).confirm()
    assert (Unit.objects.count(), public_units().count()) == (2, 0)
    refused = upload_ead(client, finding_aid(c("a"), c("b")))
    assert ("nur eine Archivarin" in refused.text(), Unit.objects.count()) == (True, 2)
    undo(ChangeSet.objects.get(pk=done.job.result["change_set"]), by=editor)
    assert not Unit.objects.exists()


def test_the_title_names_only_the_files_that_are_left(archivist_client):
    page = upload_ead(archivist_client, finding_aid(c("a")), "kein XML")
    done = page.confirm()
    assert [one.job.title for one in (page, done, done.refresh())] == [
        "Vorschau: 2 Dateien",
        "Import: „a.xml“",
        "Vorschau: „b.xml“",
    ]
