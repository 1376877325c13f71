import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from cataloguing.models.accessions import Accession, AccessionFile
from cataloguing.operations.edit_accessions import delete_accession, save_accession
from core.accounts.rights import SYSTEM
from core.history.trash import restore, trash_for
from core.history.undo import undo
from core.models import ChangeSet, Institution
from tests.scans import pdf, scan

pytestmark = pytest.mark.database
CONTRACT = pdf(2)


@pytest.fixture
def accession(institution):
    return save_accession(Accession(institution=institution), {"content": "Kiste"}, by=SYSTEM)


@pytest.fixture
def upload(accession, archivist_client):
    def send(*files):
        sent = {"files": [SimpleUploadedFile(name, content) for name, content in files]}
        return archivist_client.post(f"/zugaenge/{accession.pk}/dateien/", sent, headers={"HX-Request": "true"})

    return send


def test_files_of_any_form_come_back_unchanged_and_never_as_a_page(upload, archivist_client, settings):
    settings.FILE_UPLOAD_MAX_MEMORY_SIZE = 100
    page = b"<!doctype html><html><script>alert(1)</script></html>"
    assert "Vertrag.pdf" in upload(("Vertrag.pdf", CONTRACT), ("Liste.html", page)).text
    upload(("Vertrag.pdf", CONTRACT))
    sent = [archivist_client.get(f"/zugaenge/dateien/{row.pk}/") for row in AccessionFile.objects.order_by("pk")]
    assert [response.getvalue() for response in sent] == [CONTRACT, page]
    assert all(response["Content-Disposition"].startswith("attachment") for response in sent)


def test_a_damaged_file_is_named_and_none_is_added(upload):
    refusal = upload(("Vertrag.pdf", CONTRACT), ("halb.png", scan(suffix=".png")[:300]))
    assert (refusal.status_code, "halb.png" in refusal.text, AccessionFile.objects.count()) == (422, True, 0)


def test_undo_and_the_trash_bring_a_file_back_alone_or_with_its_accession(upload, accession, archivist_client):
    upload(("Vertrag.pdf", CONTRACT))
    undo(ChangeSet.objects.first(), by=SYSTEM)
    assert not AccessionFile.objects.exists()
    upload(("Vertrag.pdf", CONTRACT))
    row = AccessionFile.objects.get()
    archivist_client.post(f"/zugaenge/dateien/{row.pk}/loeschen/")
    assert "Dateien gelöscht" in archivist_client.get(accession.get_absolute_url()).text
    assert str(accession) in archivist_client.get("/papierkorb/").text
    restore(trash_for(SYSTEM).get(), by=SYSTEM)
    delete_accession(accession, by=SYSTEM)
    restore(trash_for(SYSTEM).get(), by=SYSTEM)
    assert AccessionFile.objects.get() == row


def test_only_the_right_for_accessions_reaches_a_file_or_its_name(upload, accession, client, make_user):
    upload(("Geheimvertrag.pdf", CONTRACT), ("Geheimliste.txt", b"Liste"))
    kept, deleted = AccessionFile.objects.order_by("pk")
    client.post(f"/zugaenge/dateien/{deleted.pk}/loeschen/")
    outsider = make_user("administrator", "fremd", Institution.objects.create(isil="DE-2", name="B"))
    for user in (make_user("trainee"), make_user("authority_editor"), outsider):
        client.force_login(user)
        assert {client.get(f"/zugaenge/dateien/{row.pk}/").status_code for row in (kept, deleted)} == {404}
        assert client.post(f"/zugaenge/dateien/{kept.pk}/loeschen/").status_code == 404
        assert upload(("Neu.txt", b"neu")).status_code == 404
        assert "Geheim" not in client.get("/verlauf/").text + client.get("/papierkorb/").text
