import io
import os
import shutil
import time
import zipfile

import pytest
from django.test import Client
from django.urls import reverse

from cataloguing.attachments.intake import arrivals, uploads
from cataloguing.attachments.order import in_order
from cataloguing.models import Attachment, Unit
from cataloguing.operations.add_units import add_collection
from cataloguing.operations.delete_units import delete_units
from cataloguing.operations.edit_unit import edit_unit
from core.accounts.rights import SYSTEM
from core.jobs import tasks
from core.jobs.queue import cancel_job
from core.models import Institution, Job, StoredFile
from core.web.lanes import Lane, lane_of
from konvolut.backup.writing import write_backup
from tests.jobs import run_pending
from tests.makers import described, link, make_record, make_unit
from tests.scans import attach, original_of, scan

pytestmark = pytest.mark.database


@pytest.fixture(autouse=True)
def home(settings, tmp_path):
    settings.KONVOLUT_HOME = tmp_path
    return tmp_path


@pytest.fixture
def letters(collection):
    return [make_unit(collection, f"Brief {n}", shelfmark=f"NL 1/{n}") for n in (1, 2)]


class Drop:
    """Does what the browser's script does."""

    def __init__(self, client, unit, *names, **contents):
        self.client, self.url = client, reverse("cataloguing:upload_files", args=[unit.pk])
        self.files = {name: scan(width=20 + n, height=20) for n, name in enumerate(names)} | contents
        listing = [[name, len(content), 10**12] for name, content in self.files.items()]
        self.answer = client.post(self.url, listing, "application/json").json()
        self.parts, self.preview = dict(zip(self.files, self.answer["parts"], strict=True)), self.answer["preview"]

    def send(self, name, offset=0, end=None, client=None):
        address = f"{self.url}?teil={self.parts[name]['part']}&ab={offset}"
        return (client or self.client).post(address, self.files[name][offset:end], "application/octet-stream")

    def check(self):
        self.client.post(self.preview, {"check": ""})
        run_pending()
        self.page = self.client.get(self.preview)
        return self

    def finish(self):
        for name in filter(self.parts.get, self.files):
            self.send(name)
        return self.check()

    def confirm(self, query="", **answers):
        return self.client.post(self.preview + query, {"seal": self.page.context["form"].seal, **answers})

    def attach(self, query="", **answers):
        assert self.confirm(query, **answers).status_code == 302
        run_pending()
        return Job.objects.first()

    def field(self, kind, name):
        return f"{kind}-{sorted(self.files).index(name)}"


def names_in(unit):
    return [row.name for row in in_order(unit.attachments.all())]


def kept(home):
    return [path for path in (home / "uploads").rglob("*") if path.is_file()]


def test_the_preview_shows_each_kind_and_the_job_does_what_was_chosen(archivist_client, collection, letters, home):
    attach(letters[1], had := scan((1, 2, 3)))
    names = ["NL 1_1_10.jpg", "NL 1_1_2.jpg", "NL 1_2b.jpg", "a.jpg", "b <i>.jpg", "c.jpg", "Thumbs.db"]
    drop = Drop(archivist_client, collection, *names, **{"NL 1_2.jpg": had, "NL 1_1_3.jpg": scan()[:2000]}).finish()
    text = drop.page.text
    for words in (
        "„NL 1_1_3.jpg“ ist beschädigt",
        "Schon vorhanden (1)",
        "Übergangen (1)",
        "nur ähnlich",
        "b &lt;i&gt;",
    ):
        assert words in text
    assert StoredFile.objects.count() == 1
    listed = archivist_client.get(drop.preview, {"tabelle": "csv"}).getvalue().decode()
    assert len(listed.splitlines()) == 1 + len(drop.files)
    answers = {drop.field("doubt", "NL 1_2b.jpg"): letters[1].pk, drop.field("unit", "a.jpg"): letters[0].identifier}
    job = drop.attach(leftovers="pile", is_public="on", **answers, **{drop.field("out", "c.jpg"): "on"})
    assert names_in(letters[0]) == ["NL 1_1_2.jpg", "NL 1_1_10.jpg", "a.jpg"]
    assert (names_in(letters[1]), names_in(collection)) == (["scan.jpg", "NL 1_2b.jpg"], ["b <i>.jpg"])
    assert (Attachment.objects.filter(is_public=True).count(), kept(home)) == (5, [])
    archivist_client.post(reverse("core:job_undo", args=[job.pk]))
    assert Attachment.objects.count() == 1


@pytest.mark.parametrize(("answer", "counts"), [("page", [4, 0]), ("shelfmark", [1, 1])])
def test_one_answer_settles_all_doubts(archivist_client, collection, letters, answer, counts):
    parts = [make_unit(letters[0], "Beilage", shelfmark=f"NL 1/1/{n}") for n in (1, 2, 3)]
    Drop(archivist_client, collection, *(f"NL 1_1_{n}.jpg" for n in (1, 2, 3, 4))).finish().attach(doubts=answer)
    assert [letters[0].attachments.count(), parts[1].attachments.count()] == counts


def test_many_leftovers_are_asked_about_by_series(archivist_client, collection, letters):
    drop = Drop(archivist_client, collection, *(f"{folder}/IMG_{n}.jpg" for folder in "ab" for n in range(16))).finish()
    assert len(drop.page.context["form"].leftover_rows) == 2
    drop.attach(**{drop.field("unit", "b/IMG_0.jpg"): letters[0].identifier})
    assert names_in(letters[0]) == [f"IMG_{n}.jpg" for n in range(16)]


def test_an_upload_goes_on_where_it_stopped_whatever_is_dropped_with_it(archivist_client, letters):
    first = Drop(archivist_client, letters[0], **{"a.jpg": scan()})
    assert first.send("a.jpg", 0, 500).json() == {"received": 500}
    assert first.send("a.jpg", 900).json() == {"received": 500}
    assert "Unterbrochen: 1 von 1" in archivist_client.get(reverse("cataloguing:add_files", args=[letters[0].pk])).text
    assert "„a.jpg“ ist nicht vollständig" in first.check().page.text
    second = Drop(archivist_client, letters[0], "b.jpg", **{"a.jpg": scan()})
    assert second.parts["a.jpg"]["received"] == 500
    second.send("a.jpg", 400)
    second.send("b.jpg")
    second.check().attach()
    assert letters[0].attachments.get(name="a.jpg").file.size == len(scan())


def test_another_file_of_the_same_name_size_and_time_begins_anew(archivist_client, letters):
    Drop(archivist_client, letters[0], **{"a.txt": b"erste Fassung"}).send("a.txt", 0, 8)
    assert Drop(archivist_client, letters[0], **{"a.txt": b"letzte Worte!"}).send("a.txt", 4).json() == {"received": 0}


def test_a_file_cannot_outgrow_its_announcement(archivist_client, letters):
    drop = Drop(archivist_client, letters[0], "a.jpg")
    drop.files["a.jpg"] += b"mehr"
    assert drop.send("a.jpg").status_code == 422


def test_names_are_never_paths(archivist_client, letters, home):
    drop = Drop(archivist_client, letters[0], "../../a.jpg", "/b\0\n\ud800.jpg").finish()
    assert {path.parent.parent.parent for path in kept(home)} == {home / "uploads"}
    drop.parts["../../a.jpg"]["part"] = "../1/" + drop.parts["../../a.jpg"]["part"]
    assert drop.send("../../a.jpg").status_code == 422
    drop.attach()
    assert names_in(letters[0]) == ["a.jpg", "b .jpg"]


@pytest.mark.parametrize(
    "listing", ["", "[]", "{}", '[["a", -1, 0]]', '[["a", 1]]', "[1]", f'[["{"a" * 1001}", 1, 0]]'], ids=range(7)
)
def test_a_bad_list_is_refused(archivist_client, collection, listing):
    url = reverse("cataloguing:upload_files", args=[collection.pk])
    assert archivist_client.post(url, listing or " ", "application/json").status_code == 422


def test_limits_are_met_before_anything_is_sent(archivist_client, collection, home):
    def announce(*listing):
        url = reverse("cataloguing:upload_files", args=[collection.pk])
        return archivist_client.post(url, list(listing), "application/json")

    assert "mehr als 20000 Dateien" in announce(*[["a", 1, 0]] * 20_001).text
    assert announce(["Film.mov", uploads.MOST_BYTES + 1, 0]).json()["parts"] == [None]
    too_many = shutil.disk_usage(home).free // 10**10 + 2
    assert "frei" in announce(*([f"{n}.mov", 10**10, 0] for n in range(too_many))).text


def test_an_upload_is_its_uploaders_alone(archivist_client, make_user, letters):
    drop, other = Drop(archivist_client, letters[0], "a.jpg").finish(), Client()
    other.force_login(make_user("administrator"))
    assert drop.send("a.jpg", client=other).status_code == 422
    assert other.post(drop.preview, {"seal": drop.page.context["form"].seal}).url.endswith("/dateien/neu/")
    state = reverse("cataloguing:upload_state", args=[letters[0].pk], query={"auftrag": Job.objects.get().pk})
    assert (other.get(state).status_code, archivist_client.get(state).json()["preview"]) == (404, drop.preview)
    other.force_login(make_user("reader"))
    assert other.post(drop.url, [["a", 1, 0]], "application/json").status_code == 403


@pytest.mark.parametrize("query", ["", "?baum=1"])
def test_a_trainee_attaches_but_does_not_release(client, make_user, letters, query):
    client.force_login(make_user("trainee"))
    drop = Drop(client, letters[0], "a.jpg").finish()
    assert "freigeben" not in drop.page.text + client.get(drop.preview + query).text
    assert "Die Dateien bleiben intern, bis" in drop.attach(query, is_public="on").result["message"]
    assert (Attachment.objects.get().is_public, Unit.objects.count()) == (False, 4 if query else 3)


def test_no_file_goes_to_another_institution(archivist_client, collection):
    foreign = add_collection(Institution.objects.create(isil="DE-2", name="Anderes"), described("Fremd"), by=SYSTEM)
    answer = Drop(archivist_client, collection, "a.jpg").finish().confirm(**{"unit-0": foreign.identifier})
    assert (answer.status_code, "Fremd" in answer.text) == (422, False)


def test_a_changed_shelfmark_asks_for_another_look(archivist_client, collection, letters):
    drop = Drop(archivist_client, collection, "NL 1_1.jpg").finish()
    edit_unit(letters[1], described(shelfmark="NL 1/1"), by=SYSTEM)
    assert "Seit der Vorschau" in drop.confirm().text


def test_confirming_twice_starts_one_job(archivist_client, letters):
    drop = Drop(archivist_client, letters[0], "a.jpg").finish()
    assert drop.confirm().url == drop.confirm().url
    run_pending()
    assert drop.confirm().url.endswith("/dateien/neu/")
    assert Attachment.objects.count() == 1


def test_a_deleted_unit_stops_all(archivist_client, collection, letters):
    Drop(archivist_client, collection, "NL 1_1.jpg", "NL 1_2.jpg").finish().confirm()
    delete_units([letters[1]], by=SYSTEM)
    run_pending()
    assert "gelöscht" in Job.objects.first().error
    assert not Attachment.objects.exists()


def test_a_cancelled_job_attaches_nothing_and_can_be_confirmed_again(archivist_client, letters, monkeypatch):
    def take_in_and_cancel(path, name, take_in=arrivals.take_in_or_mend):
        cancel_job(Job.objects.first())
        return take_in(path, name)

    drop = Drop(archivist_client, letters[0], "a.jpg", "b.jpg").finish()
    with monkeypatch.context() as patch:
        patch.setattr(arrivals, "take_in_or_mend", take_in_and_cancel)
        patch.setattr(tasks, "_REPORT_EVERY", 0)
        assert (drop.attach().state, names_in(letters[0])) == ("cancelled", [])
    assert (drop.attach().state, names_in(letters[0])) == ("done", ["a.jpg", "b.jpg"])


def test_damage_that_shows_late_stops_all_and_is_then_left_out(archivist_client, letters, home):
    drop = Drop(archivist_client, letters[0], "a.jpg", **{"b.jpg": scan()}).finish()
    (path,) = home.rglob(drop.parts["b.jpg"]["part"])
    path.write_bytes(scan()[:30].ljust(len(scan()), b"\0"))
    assert ("„b.jpg“" in drop.attach().error, names_in(letters[0])) == (True, [])
    drop.check().attach()
    assert names_in(letters[0]) == ["a.jpg"]


def test_uploads_are_not_in_the_backup_and_are_cleared_when_old(archivist_client, letters, home):
    Drop(archivist_client, letters[0], "a.jpg").finish()
    write_backup(backup := io.BytesIO())
    assert not [name for name in zipfile.ZipFile(backup).namelist() if "upload" in name]
    for path in kept(home):
        os.utime(path, (0, time.time() - 8 * 86400))
    fresh = Drop(archivist_client, letters[1], "b.jpg")
    uploads.remove_old_uploads()
    assert {path.parent.name for path in kept(home)} == {str(letters[1].pk)}
    archivist_client.post(fresh.preview, {"discard": ""})
    assert kept(home) == []


def test_pieces_have_a_lane_of_their_own():
    assert lane_of("POST", reverse("cataloguing:upload_files", args=[1]), has_token=False) is Lane.UPLOAD


def test_a_protected_letter_is_not_released_in_passing(archivist_client, collection):
    writer = make_record("Jung, Jan", dates="1950-2010")
    letter = make_unit(collection, "Brief", actors=[link(writer, "Verfasser")])
    drop = Drop(archivist_client, letter, "a.jpg").finish()
    assert "„Brief“ ist bis Ende 2080 urheberrechtlich geschützt." in drop.confirm(is_public="on").text
    drop.attach()
    assert not Attachment.objects.get().is_public


def test_dropping_a_file_again_mends_its_damaged_original_and_says_so(archivist_client, letters):
    (page,) = attach(letters[0], content := scan())
    assert "wieder heil" not in Drop(archivist_client, letters[0], **{"a.jpg": content}).finish().page.text
    original_of(page.file).write_bytes(b"kaputt")
    assert "wieder heil" in Drop(archivist_client, letters[0], **{"b.jpg": content}).finish().page.text
    assert original_of(page.file).read_bytes() == content
