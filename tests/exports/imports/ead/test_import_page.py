import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from cataloguing.models import Unit
from cataloguing.visibility.gate import public_units
from core.history.undo import undo
from core.models import ChangeSet, Institution, Job
from tests.exports.finding_aids import ISIL, c, finding_aid
from tests.jobs import run_pending

pytestmark = pytest.mark.database

FOREIGN = '<repository><corpname source="ISIL" authfilenumber="DE-2">Fremd</corpname></repository>'


def upload(client, content, written="utf-8", **fields):
    file = SimpleUploadedFile("a.xml", content.encode(written))
    client.post(reverse("exports:import"), {"uploads": file, **fields})
    run_pending()
    return Job.objects.first()


def go_ahead(client, job, **fields):
    response = client.post(reverse("exports:import_go_ahead", args=[job.pk]), fields)
    run_pending()
    return response


def test_a_trial_run_is_carried_out_on_request(archivist_client):
    job = upload(archivist_client, finding_aid(c("a"), holder=""), dry_run="on")
    assert job.result["would_import"] and not Unit.stored.exists()
    go_ahead(archivist_client, job)
    assert Unit.objects.get(identifier="a").institution.isil == ISIL


def test_a_chosen_encoding_is_named_and_outlasts_the_trial_run(archivist_client):
    content = finding_aid(c("a", "Dvořák"), holder="")
    assert "Zeichenkodierung" in upload(archivist_client, content, "cp1250").error
    job = upload(archivist_client, content, "cp1250", encoding="cp1250", dry_run="on")
    assert "Windows-1250" in archivist_client.get(job.get_absolute_url()).text
    go_ahead(archivist_client, job)
    assert Unit.objects.get(identifier="a").title == "Dvořák"


def test_the_command_takes_an_encoding(ead):
    ead.load(finding_aid(c("a", "Dvořák")).encode("cp1250"), "--encoding", "cp1250")
    assert Unit.objects.get(identifier="a").title == "Dvořák" and "Windows-1250" in ead.report


def test_a_foreign_holder_needs_a_choice_and_is_noted(archivist_client):
    job = upload(archivist_client, finding_aid(holder=FOREIGN))
    assert "DE-2" in archivist_client.get(job.get_absolute_url()).text and not Unit.stored.exists()
    assert go_ahead(archivist_client, job, holder="DE-2").status_code == 404
    go_ahead(archivist_client, job, holder=ISIL)
    assert Unit.objects.get().description["holder"] == [{"text": "Fremd", "isil": "DE-2"}]
    assert Institution.objects.count() == 1


def test_another_institutions_collection_is_neither_shown_nor_changed(ead, archivist_client):
    ead.load(finding_aid(c("a", "Geheim"), id="DE-2-1", holder=FOREIGN))
    job = upload(archivist_client, finding_aid(id="DE-2-1"))
    assert "another institution" in job.error or "andere" in job.error
    assert Unit.objects.count() == 2


def test_a_trainee_cannot_import(client, make_user, archivist_client):
    job = upload(archivist_client, finding_aid(), dry_run="on")
    client.force_login(make_user("trainee"))
    assert "multipart" not in client.get(reverse("exports:import")).text
    assert client.post(reverse("exports:import")).status_code == 403
    assert go_ahead(client, job).status_code == 404


def test_a_missing_or_empty_file_is_named_at_the_field(archivist_client):
    for fields in ({}, {"uploads": SimpleUploadedFile("a.xml", b"")}):
        response = archivist_client.post(reverse("exports:import") + "?bestand=x", fields)
        assert response.status_code == 422 and "uploads" in response.context["form"].errors


def test_an_authority_editor_imports_what_is_new_as_internal_and_updates_nothing(client, make_user):
    client.force_login(editor := make_user("authority_editor"))
    job = upload(client, finding_aid(c("a")))
    assert (Unit.objects.count(), public_units().count()) == (2, 0)
    refused = upload(client, finding_aid(c("a"), c("b")))
    assert ("nur eine Archivarin" in refused.error, Unit.objects.count()) == (True, 2)
    undo(ChangeSet.objects.get(pk=job.result["change_set"]), by=editor)
    assert not Unit.objects.exists()
