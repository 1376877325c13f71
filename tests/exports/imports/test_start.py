"""The one file field leads each kind of file to its import."""

import io
import zipfile

import lxml.html
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from cataloguing.models import Unit
from core.accounts.rights import SYSTEM
from core.errors import Refused
from core.models import Institution, Job, User
from exports.deliveries.archive import deliver
from exports.deliveries.targets import TARGETS
from exports.formats.common.source import Source
from exports.imports.start.sorting import Content, content_of
from exports.imports.tables.exporting import write_template
from exports.models.documents import OldList
from tests.exports.finding_aids import c, finding_aid
from tests.exports.imports.pages import ImportPage, upload_ead, upload_table
from tests.jobs import run_pending
from tests.old_lists import word_file

START = reverse("exports:import")
EAC = b'<?xml version="1.0"?><eac-cpf xmlns="urn:isbn:1-931666-33-4"><control/></eac-cpf>'
TABLE = b"Signatur;Titel\nN 1/1;Tagebuch\n"


def zipped(*contents):
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        for number, content in enumerate(contents):
            archive.writestr(f"{number}.xml", content)
    return file.getvalue()


def send(client, **files):
    return client.post(START, {"uploads": [SimpleUploadedFile(n.replace("_", "."), one) for n, one in files.items()]})


def test_the_content_decides_and_the_name_only_where_it_must(db):
    write_template(workbook := io.BytesIO())
    ead = finding_aid(c("a"))
    for name, content, expected in (
        ("a.txt", ead.encode(), Content.FINDING_AIDS),
        ("a.xml", ead.encode("utf-16"), Content.FINDING_AIDS),
        ("a.xml", b"kein XML", Content.FINDING_AIDS),
        ("a.zip", zipped(EAC, ead), Content.FINDING_AIDS),
        ("a.zip", zipped(ead)[:40], Content.FINDING_AIDS),
        ("a.zip", zipped(EAC, EAC), Content.RECORDS),
        ("a.xml", EAC, Content.RECORDS),
        ("a.xml", b"<m:collection><m:record><m:leader>", Content.RECORDS),
        ("a.dat", b"00714nz  a2200205n  4500", Content.RECORDS),
        ("a.xml", word_file(), Content.DOCUMENT),
        ("a.pdf", b"%PDF-1.7", Content.DOCUMENT),
        ("a.txt", b"1. Briefe", Content.DOCUMENT),
        ("a.docx", workbook.getvalue(), Content.TABLE),
        ("a.xls", TABLE, Content.TABLE),
        ("a.CSV", TABLE, Content.TABLE),
    ):
        assert content_of(SimpleUploadedFile(name, content)) is expected, (name, content[:30])


@pytest.mark.parametrize(("content", "advice"), [(b"\x89PNG", "OCR"), (b"{\\rtf1", "DOCX"), (b"PK\3\4", "beschädigt")])
def test_what_no_import_reads_is_refused_with_advice(content, advice):
    with pytest.raises(Refused, match=advice):
        content_of(SimpleUploadedFile("liste.docx", content))


def test_the_advice_fits_a_damaged_table_and_a_scan():
    with pytest.raises(Refused, match="XLSX"):
        content_of(SimpleUploadedFile("liste.xlsx", b"PK\3\4"))
    with pytest.raises(Refused, match="Hinzufügen → Dateien hinzufügen"):
        content_of(SimpleUploadedFile("scan.jpg", b"\xff\xd8\xff"))


@pytest.mark.database
def test_a_table_leads_to_its_delivery_and_its_undo_tells_of_that_and_is_shown(archivist_client, collection):
    def questions():
        pages = (page.html(), lxml.html.fromstring(archivist_client.get(reverse("core:history")).text))
        return [sum("andere Kennungen" in text for text in one.xpath("//@data-confirm")) for one in pages]

    deliver(TARGETS["kalliope"], Source.of(collection), by=SYSTEM)
    page = upload_table(archivist_client, collection, TABLE).confirm()
    assert "Lieferung vorbereiten" in page.text() and "Einheiten: 1 neu" in page.text()
    assert questions() == [0, 0]
    deliver(TARGETS["kalliope"], Source.of(collection), by=SYSTEM)
    assert questions() == [1, 1]

    archivist_client.post(reverse("core:job_undo", args=[page.job.pk]))
    assert questions() == [0, 0] and "Einheiten: 1 neu" not in page.text()
    listed = lxml.html.fromstring(archivist_client.get(START).text).xpath("//td/span[contains(@class, 'badge')]/text()")
    assert listed == ["Rückgängig gemacht", "Fertig"]


def test_a_word_list_is_kept_while_its_collection_is_asked_for(archivist_client):
    asking = send(archivist_client, liste_docx=word_file()).url
    run_pending()
    assert Job.objects.get().result["url"] == asking and "liste.docx" in archivist_client.get(asking).text
    wishes = {"into": 0, "institution": Institution.objects.get().pk}
    assert archivist_client.post(asking, wishes).status_code == 422 and not Unit.objects.exists()
    response = archivist_client.post(asking, wishes | {"title": "Nachlass Muster"})
    assert response.url == OldList.objects.get().get_absolute_url() and Unit.objects.get().audience == "internal"


@pytest.mark.parametrize("is_new", [True, False])
def test_a_table_goes_into_a_new_or_a_chosen_collection_and_keeps_its_bar(archivist_client, collection, is_new):
    wishes = {"into": 0 if is_new else collection.pk, "title": "Neu", "institution": collection.institution_id}
    page = ImportPage(archivist_client, archivist_client.post(send(archivist_client, liste_csv=TABLE).url, wishes))
    title = "Neu" if is_new else collection.title
    assert page.html().find_class("desk-name")[0].text == title
    page.confirm()
    assert Unit.objects.get(title="Tagebuch").parent.title == title


def test_a_table_of_names_and_authority_files_lead_to_their_previews(client, archivist, make_user):
    client.force_login(archivist)
    asking = send(client, namen_csv=b"Name\nMuster, Erna\n").url
    chosen = ImportPage(client, client.post(asking, {"names": ""}))
    assert ImportPage(client, send(client, a_xml=EAC)).job.name == "import.authorities"
    client.force_login(make_user("authority_editor"))
    unasked = ImportPage(client, send(client, namen_csv=b"Name\nMuster, Erna\n"))
    assert chosen.job.name == unasked.job.name == "import.names" and chosen.states == unasked.states == ["planned"]
    assert send(client, liste_docx=word_file()).status_code == 403
    assert client.get(asking).status_code == 404


def test_lists_are_taken_one_at_a_time(archivist_client):
    response = send(archivist_client, a_csv=TABLE, b_xml=EAC)
    assert response.status_code == 422 and "jede Liste einzeln" in response.text and not Job.objects.exists()


def test_the_holder_is_asked_for_only_among_several_or_in_place_of_a_new_one(client, institution):
    client.force_login(User.objects.create(username="erste", is_superuser=True))
    assert 'name="holder"' not in client.get(START).text and 'name="encoding"' not in client.get(START).text
    foreign = '<repository><corpname source="ISIL" authfilenumber="DE-2">Fremd</corpname></repository>'
    page = upload_ead(client, finding_aid(c("a"), holder=foreign))
    assert "holder" in page.fields()
    page.refresh(holder=institution.isil).confirm()
    assert Unit.objects.collections().get().institution == Institution.objects.get()

    Institution.objects.create(isil="DE-3", name="Drittes Archiv")
    assert 'name="holder"' in client.get(START).text
