import pytest
from django.urls import reverse

from authority.description.elements import ELEMENTS
from authority.models import Record
from core.elements.cleaning import clean_description
from tests.jobs import run_pending
from tests.makers import link, make_record, make_unit

pytestmark = pytest.mark.database


def test_requirement_31_an_upload_is_a_job_with_a_report(archivist_client, eac_file):
    with eac_file("a", "Muster, Erna").open("rb") as file:
        response = archivist_client.post(reverse("exports:import_authorities"), {"uploads": [file]})
    run_pending()
    page = archivist_client.get(response.url).text
    assert Record.objects.get().get_absolute_url() in page
    assert "Rückgängig" in page


def test_a_chosen_encoding_is_taken_and_named(archivist_client, eac_file, run):
    path = eac_file("a", "Dvořák, Antonín")
    path.write_bytes(path.read_text(encoding="utf-8").encode("cp1250"))
    with path.open("rb") as file:
        upload = {"uploads": [file], "encoding": "cp1250"}
        response = archivist_client.post(reverse("exports:import_authorities"), upload)
    run_pending()
    assert "als Windows-1250 (mitteleuropäisch) gelesen" in archivist_client.get(response.url).text
    assert run("import_eac", path, "--encoding", "cp1250") == "a\n"
    assert Record.objects.get().name == "Dvořák, Antonín"


def test_requirement_30_downloads(archivist_client, collection, valid):
    record, page = make_record("Muster, Erna"), reverse("exports:import_authorities")
    choice = {"bestand": collection.pk, "version": "2.0"}
    assert "Nachlass Erna Muster“" in archivist_client.get(page, choice, follow=True).text
    make_unit(collection, "Brief", actors=[link(record)])
    assert archivist_client.get(page, choice, follow=True)["Content-Type"] == "application/zip"
    url = reverse("exports:export_eac", args=[record.pk])
    for version in ("2010", "2.0"):
        valid(archivist_client.get(url, {"version": version}).getvalue(), version)
    assert archivist_client.get(url, {"version": "3"}).status_code == 404
    assert archivist_client.get(reverse("exports:export_terms"), {"format": "xlsx"}).getvalue()[:2] == b"PK"


def test_a_trainee_cannot_import_or_export_in_bulk(client, make_user, collection):
    client.force_login(make_user("trainee"))
    assert client.get(reverse("exports:import_authorities")).status_code == 200
    assert client.post(reverse("exports:import_authorities")).status_code == 403
    assert client.get(reverse("exports:collection_actors", args=[collection.pk])).status_code == 403
    assert client.get(reverse("exports:export_terms")).status_code == 403


def test_imported_records_can_be_shown_and_edited(archivist_client, shared, run):
    run("import_eac", *shared.glob("samples/eac/2.0/ts-eas-*.xml"), shared / "samples/eac/2010/atom-abwehr.xml")
    for record in Record.objects.all():
        for name in ("authority:record", "authority:edit_record"):
            assert record.name in archivist_client.get(reverse(name, args=[record.pk])).text
        assert clean_description(ELEMENTS, record.description, record.description) == record.description


def test_an_authority_editor_imports_and_exports(client, make_user, collection, eac_file):
    client.force_login(make_user("authority_editor"))
    page = reverse("exports:import_authorities")
    with eac_file("a", "Muster, Erna").open("rb") as file:
        job = client.post(page, {"uploads": [file]})
    run_pending()
    assert "Rückgängig" in client.get(job.url).text
    make_unit(collection, "Brief", actors=[link(Record.objects.get())])
    assert client.get(page, {"bestand": collection.pk}, follow=True)["Content-Type"] == "application/zip"
