"""The editor hands work on many units to a job, and tells those who meet it."""

import threading

import pytest
from django.db import connection
from django.urls import reverse

from authority.models import Record
from cataloguing.models import Unit
from cataloguing.operations.delete_units import delete_units
from cataloguing.visibility.reading import Edition, describe
from core.accounts.rights import SYSTEM
from core.db.projections import find_damage
from core.history import rollback
from core.history.trash import trash_for
from core.jobs import worker
from core.models import Backlog, ChangeSet, Job
from konvolut import api
from tests.forms import PageForm, previewed
from tests.jobs import run_pending
from tests.long_writes import OPERATIONS, between_turns, entered, name_in_texts
from tests.makers import described, flag_records


@pytest.fixture
def client(client, make_user):
    user = make_user("administrator")
    client.force_login(user)
    return client


def as_job(client, url, sent=None):
    """Posts, finds nothing changed yet, runs the job, and gives its page."""
    before = entered()
    answer = client.post(url, sent or {})
    assert (answer.status_code, entered()) == (302, before)
    run_pending()
    page = client.get(answer.url)
    assert (page.context["job"].state, page.context["job"].error) == (Job.State.DONE, "")
    return page


def merge_url(archive):
    return f"{reverse('authority:merge')}?record={archive.erna.pk}&record={archive.double.pk}"


def test_a_merge_its_undo_and_its_redo(client, archive):
    before = entered()
    page = as_job(client, merge_url(archive))
    merged, merge = entered(), page.context["change_set"]
    assert (archive.erna.links.count(), "zusammengeführt" in page.text) == (5, True)
    assert page.context["job"].title == "Zusammenführen: Geheim, Erna → Muster, Erna"
    page = as_job(client, reverse("core:job_undo", args=[page.context["job"].pk]))
    assert (entered(), ">Wiederholen<" in page.text) == (before, True)
    page = as_job(client, reverse("core:redo", args=[merge.pk]))
    assert (entered(), page.context["job"].title.split(":")[0]) == (merged, "Wiederholen")


def test_a_merge_that_changes_what_is_public_is_shown_before_a_job_starts(client, archive):
    flag_records([archive.erna.pk], {"is_publishable": False}, by=SYSTEM)
    change = client.post(merge_url(archive)).context["public_change"]
    assert (change.units_losing, Job.objects.count()) == (4, 0)
    as_job(client, f"{merge_url(archive)}&gezeigt={change.key}")


def test_a_merge_whose_record_has_changed_while_it_waited_is_refused(client, archive):
    client.post(merge_url(archive))
    api.edit_record(archive.double, described(existence="1900-1980"), by=None)
    run_pending()
    assert ("inzwischen" in Job.objects.get().error, archive.double.links.count()) == (True, 5)


@pytest.mark.parametrize("links", ["unlink", "relink"])
def test_deleting_and_restoring_a_record(client, archive, links):
    before = entered()
    url = f"{reverse('authority:delete_records')}?record={archive.double.pk}"
    as_job(client, url, {"links": links, "heir": archive.erna.pk})
    assert not Record.objects.filter(pk=archive.double.pk).exists()
    assert archive.erna.links.count() == (5 if links == "relink" else 0)
    as_job(client, reverse("core:restore", args=[trash_for(SYSTEM).get().pk]))
    assert entered() == before


def test_deleting_and_restoring_a_branch(client, archive):
    before = entered()
    page = as_job(client, reverse("cataloguing:delete"), {"units": archive.series.pk})
    assert "8 Einheiten" in page.text
    as_job(client, reverse("core:restore", args=[trash_for(SYSTEM).get().pk]))
    assert entered() == before


def test_a_bulk_change_is_carried_out_only_as_previewed(client, archive):
    url = reverse("cataloguing:bulk_branch", args=[archive.series.pk])
    _shown, confirmed = previewed(client, url, {"extent": "branches", "action": "replace", "find": "Brief"})
    assert client.post(url, confirmed | {"replacement": "Karte"}).context["outdated"]
    assert not Job.objects.exists()
    assert "5 Einheiten" in as_job(client, url, confirmed).text
    assert not Unit.objects.filter(title__contains="Brief").exists()


def test_a_double_click_starts_one_job_and_a_cancelled_one_says_that_nothing_is_left(client, archive):
    url = reverse("cataloguing:bulk_branch", args=[archive.series.pk])
    _shown, confirmed = previewed(client, url, {"extent": "branches", "action": "replace", "find": "Brief"})
    first, second = (client.post(url, confirmed | {"request_key": key}).url for key in "ab")
    assert (first, Job.objects.count()) == (second, 1)
    cancelled = client.post(reverse("core:job_cancel", args=[Job.objects.get().pk]), follow=True)
    assert "zurückgenommen" in cancelled.text
    assert client.post(url, confirmed).url != first


def test_each_form_that_would_be_refused_says_so_beforehand(client, archive, tmp_path):
    urls = {
        "record": reverse("authority:edit_record", args=[archive.double.pk]),
        "table": reverse("cataloguing:table", args=[archive.series.pk]),
        "new letter": reverse("cataloguing:new_letter", args=[archive.files[0].pk]),
    }

    def with_notice(name):
        found = set()

        def look():
            found.update(page for page, url in urls.items() if "langer Auftrag" in client.get(url).text)

        OPERATIONS[name](archive, tmp_path)(progress=between_turns(look))
        return found

    assert with_notice("withdrawal") == {"table", "new letter"}
    assert with_notice("bulk change") == {"table"}
    urls = {"record": reverse("authority:edit_record", args=[archive.erna.pk])}
    assert with_notice("merge") == {"record"}


def test_renumbering(client, archive):
    sent = {"units": archive.series.pk, "reach": "branch", "pattern": "NL/#", "start": 1, "apply": 1}
    assert "7 Signaturen" in as_job(client, reverse("cataloguing:renumber"), sent).text
    assert Unit.objects.get(pk=archive.letters[0].pk).shelfmark == "NL/2"


@pytest.mark.parametrize(("button", "left"), [("hide", []), ("reword", ["Gruß von N. N."])])
def test_taking_a_withdrawn_name_out_of_texts(client, archive, button, left):
    name_in_texts(archive)
    url = reverse("cataloguing:mentions")
    sent = {"text": [mention.key for mention in client.get(url).context["mentions"]], "wording": "N. N."}
    assert client.post(url, sent | {"reword": 1, "wording": " "}).status_code == 422
    assert "6 Texte" in as_job(client, url, sent | {button: 1}).text
    (letter,) = describe([archive.letters[0].pk], Edition.PUBLIC)
    assert [title["text"] for title in letter.get("further_titles")] == left


@pytest.mark.parametrize(("action", "goes_ahead"), [("withdraw", True), ("publish", False)])
def test_a_withdrawal_does_not_queue_behind_long_jobs(client, archive, action, goes_ahead):
    url = reverse("cataloguing:bulk_branch", args=[archive.series.pk])
    client.post(url, previewed(client, url, {"extent": "branches", "action": action})[1])
    Job.objects.update(arguments=Job.objects.get().arguments | {"units": 50_000})
    assert worker.run_next(only_short=True) == goes_ahead


def test_someone_without_the_right_starts_no_job(client, archive, make_user):
    delete_units([archive.series], by=SYSTEM)
    client.force_login(make_user("trainee"))
    for url in (
        reverse("core:undo", args=[ChangeSet.objects.first().pk]),
        reverse("core:restore", args=[trash_for(SYSTEM).get().pk]),
    ):
        assert client.post(url).status_code == 403
    assert not Job.objects.exists()


def test_withdrawing_a_person_leaves_the_rest_to_a_job(client, archive):
    url = reverse("authority:bulk") + f"?record={archive.double.pk}"
    _shown, confirmed = previewed(client, url, {"action": "flags", "is_publishable": "no"})
    page = client.post(url, confirmed, follow=True)
    assert ("Es gilt bereits" in page.text, Backlog.objects.exists()) == (True, True)
    assert client.post(Job.objects.get().get_absolute_url()).status_code == 302
    assert "abbrechen" not in client.post(reverse("core:job_cancel", args=[Job.objects.get().pk]), follow=True).text
    assert worker.run_next(only_short=True)
    assert not Backlog.objects.exists()
    assert Unit.objects.get(pk=archive.letters[0].pk).title == "Brief von N. N. an Karl Offen"


def test_a_held_unit_says_so_and_keeps_what_was_typed(client, archive, tmp_path):
    pages = []

    def colleague():
        if pages:
            return
        url = archive.series.get_absolute_url()
        opened = client.get(url)
        refused = PageForm(opened).type("title", "Briefwechsel").send(client, url)
        pages.append((opened, refused, client.get(archive.bystander.get_absolute_url())))

    OPERATIONS["bulk change"](archive, tmp_path)(progress=between_turns(colleague))
    opened, refused, free = pages[0]
    assert ("langer Auftrag" in opened.text, "langer Auftrag" in free.text) == (True, False)
    assert (refused.status_code, "nichts ausgeführt" in refused.text) == (422, True)
    assert PageForm(refused).typed("title") == "Briefwechsel"


def test_a_download_of_a_half_written_collection_is_put_off_and_not_remembered(client, archive, tmp_path):
    url, statuses = reverse("portal:kalliope", args=[archive.collection.identifier]), set()
    OPERATIONS["merge"](archive, tmp_path)(progress=between_turns(lambda: statuses.add(client.get(url).status_code)))
    assert (statuses, client.get(url).status_code) == ({503}, 200)


@pytest.mark.database
@pytest.mark.django_db(transaction=True)
def test_a_program_waits_for_a_long_write_where_the_editor_is_refused(archive, tmp_path, monkeypatch):
    is_waiting = threading.Event()
    monkeypatch.setattr(rollback, "discard_abandoned", is_waiting.set)

    def program():
        api.edit_unit(archive.letters[-1], described(extent="1 Bl."), by=None)
        connection.close()

    def start_once():
        if not is_waiting.is_set():
            thread.start()
            assert is_waiting.wait(30)

    thread = threading.Thread(target=program)
    OPERATIONS["merge"](archive, tmp_path)(progress=between_turns(start_once))
    thread.join()
    letter = Unit.objects.get(pk=archive.letters[-1].pk)
    assert (letter.description["extent"], letter.description["actors"][0]["record"]) == (
        [{"text": "1 Bl."}],
        archive.erna.pk,
    )
    assert find_damage() == []
