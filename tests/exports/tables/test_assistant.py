from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from cataloguing.models import Unit
from core.jobs import run_pending
from core.models import Job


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
