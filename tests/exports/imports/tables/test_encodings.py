import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError
from django.urls import reverse

from authority.models import Record
from core.accounts.rights import SYSTEM
from core.jobs import start_job
from core.models import Job
from exports.imports.tables import jobs
from tests.exports.spreadsheets import outline, xlsx
from tests.jobs import run_pending

pytestmark = pytest.mark.database

TITLES = ["Lettera di Niccolò", "Forlì", "3 £", "Ærø"]
NAMES = "Name\nТолстой, Лев\n".encode("cp1251")


@pytest.fixture
def send(archivist_client):
    """Posts a form, and gives the job that it started and that job's page."""

    def send(url, **data):
        page = archivist_client.post(url, data).url
        run_pending()
        return Job.objects.latest("pk"), archivist_client.get(page).text

    return send


@pytest.fixture
def report_of(run, collection, tmp_path):
    def report_of(content, *options):
        (path := tmp_path / "tabelle").write_bytes(content)
        return run("import_table", path, "--into", collection.identifier, *options)[1]

    return report_of


def test_windows_1252_is_stored_as_written_and_named(report_of, collection):
    report = report_of("\n".join(["Titel", *TITLES]).encode("cp1252"))
    assert outline(collection) == TITLES
    assert "als Windows-1252 (westeuropäisch) gelesen" in report
    assert "(--encoding)" in report


def test_the_command_takes_a_chosen_encoding(report_of, collection):
    content = "Titel\nДневник\n".encode("cp1251")
    with pytest.raises(CommandError, match="Zeile 2 lässt sich nicht als UTF-8 lesen"):
        report_of(content, "--encoding", "utf-8")
    assert "Windows-1251" in report_of(content, "--encoding", "cp1251")
    assert outline(collection) == ["Дневник"]


def test_a_workbook_has_no_encoding_to_name(report_of):
    assert "gelesen" not in report_of(xlsx([["Titel"], ["Köln"]]))


def test_another_encoding_is_previewed_before_it_is_imported(send, collection):
    file = SimpleUploadedFile("liste.csv", "Titel\nДневник\n".encode("cp1251"))
    job, page = send(reverse("exports:import_table", args=[collection.pk]), file=file)
    assert "Die Datei wurde als" in page
    assert "Дневник" not in page
    data = {"header_row": 1, "target": "title", "import": ""}
    first = reverse("exports:table_assistant", args=[job.pk])
    job, page = send(first, encoding="utf-8", **data)
    assert "Zeile 2 lässt sich nicht als UTF-8 lesen" in page
    assert ('name="encoding"' in page, 'name="import"' in page) == (True, False)
    job, page = send(reverse("exports:table_assistant", args=[job.pk]), encoding="cp1251", **data)
    assert "als Windows-1251 (kyrillisch) gelesen" in page
    assert ("Дневник" in page, outline(collection)) == (True, [])
    send(reverse("exports:table_assistant", args=[job.pk]), encoding="cp1251", **data)
    assert outline(collection) == ["Дневник"]


def test_a_list_of_names_in_the_browser(send):
    _job, page = send(reverse("exports:import_names"), file=SimpleUploadedFile("n.csv", NAMES), encoding="cp1251")
    assert "als Windows-1251 (kyrillisch) gelesen" in page
    assert Record.objects.get().name == "Толстой, Лев"


def test_a_list_of_names_on_the_command_line(run, tmp_path):
    (path := tmp_path / "namen.csv").write_bytes(NAMES)
    names, report = run("import_names", path, "--dry-run", "--encoding", "cp1251")
    assert (names, "Windows-1251" in report) == ("Толстой, Лев\n", True)


def test_a_waiting_job_needs_no_encoding(db):
    upload = SimpleUploadedFile("n.csv", "Name\nBär, Jürgen\n".encode("cp1252"))
    start_job(jobs.names, title="Namen", by=SYSTEM, upload=upload, kind="", sheet="")
    run_pending()
    assert Record.objects.get().name == "Bär, Jürgen"


def test_a_stored_preview_without_an_encoding_is_shown_and_imported(send, archivist_client, collection):
    file = SimpleUploadedFile("liste.csv", b"Titel\nBrief\n")
    job, _page = send(reverse("exports:import_table", args=[collection.pk]), file=file)
    del job.result["encoding"], job.result["encodings"], job.result["choices"]["encoding"]
    job.save()
    assert "Jetzt importieren" in archivist_client.get(job.get_absolute_url()).text
    send(reverse("exports:table_assistant", args=[job.pk]), **{"header_row": 1, "target": "title", "import": ""})
    assert outline(collection) == ["Brief"]
