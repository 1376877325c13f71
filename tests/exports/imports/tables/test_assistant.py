from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from authority.models import Record
from cataloguing.models import Unit
from core.models import Job
from tests.exports.spreadsheets import outline, unit, xlsx
from tests.jobs import run_pending


def test_s2_a_confirmation_sent_twice_imports_once(archivist_client, collection):
    file = SimpleUploadedFile("liste.csv", b"Titel\n" + b"Brief\n" * 5000)
    archivist_client.post(reverse("exports:import_table", args=[collection.pk]), {"file": file})
    run_pending()
    confirm = reverse("exports:table_assistant", args=[Job.objects.get().pk])
    data = {"header_row": 1, "target": "title", "import": ""}
    first, second = archivist_client.post(confirm, data), archivist_client.post(confirm, data)
    run_pending()
    assert first.url == second.url == archivist_client.post(confirm, data).url
    assert Unit.objects.count() == 5001


def test_a_reader_may_neither_import_nor_export(client, make_user, collection):
    client.force_login(make_user("reader"))
    for name in ("import_table", "export_table"):
        assert client.post(reverse(f"exports:{name}", args=[collection.pk]), {"kind": "csv"}).status_code == 403


def test_sheets_share_their_mapping_and_names(archivist_client, collection):
    def send(url, **data):
        archivist_client.post(url, data)
        run_pending()
        return Job.objects.latest("pk")

    def confirm(preview, **changes):
        seen = preview.result["choices"]
        data = {"sheets": seen["sheets"], "target": seen["targets"], "import": ""}
        return send(reverse("exports:table_assistant", args=[preview.pk]), **data | changes)

    def add_sheet(first):
        (second := first.parent.create_sheet("L-Z")).append(["Von wem", "Titel"])
        second.append(["Muster, Erna", "b"])

    file = SimpleUploadedFile("liste.xlsx", xlsx([["Titel", "Von wem"], ["a", "Muster, Erna"]], add_sheet))
    preview = send(reverse("exports:import_table", args=[collection.pk]), file=file)
    assert 'name="sheets" value="L-Z" checked' in archivist_client.get(preview.get_absolute_url()).text
    assert "nicht gelesen: „L-Z“" in confirm(preview, sheets=["Sheet"]).result["findings"][0]["message"]
    confirm(confirm(preview, target=["title", "actors:Verfasser"]))
    assert outline(collection) == ["a", "b"]
    assert unit("b").description["actors"] == [{"record": Record.objects.get().pk, "roles": ["Verfasser"]}]


def test_the_preview_names_no_option_of_the_command_and_cuts_nothing_from_a_cell(archivist_client, collection):
    file = SimpleUploadedFile("liste.csv", b"Titel;Datum\na;04/03/1921\nb;irgendwann (--sic)")
    job = archivist_client.post(reverse("exports:import_table", args=[collection.pk]), {"file": file})
    run_pending()
    assert "--dates" not in archivist_client.get(job.url).text
    ambiguous, unreadable = (finding["message"] for finding in Job.objects.get().result["findings"])
    assert ("„04/03/1921“" in ambiguous, "„irgendwann (--sic)“" in unreadable) == (True, True)
