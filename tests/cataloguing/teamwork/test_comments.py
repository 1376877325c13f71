"""Internal comments: who reads and writes them, and how they follow their unit or record."""

import pytest
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from pytest_django.asserts import assertContains, assertNotContains

from authority.operations.delete_records import delete_records
from authority.operations.merge_records import merge_records
from cataloguing.models import Comment, Unit
from cataloguing.operations.delete_units import delete_units
from cataloguing.operations.write_comments import (
    LONGEST_COMMENT,
    add_comment,
    answer_comment,
    delete_comment,
    edit_comment,
    give_comment,
    tick_off_comment,
)
from cataloguing.teamwork.threads import stage_and_threads_of, threads_on, waiting_for
from core.errors import Conflict, Forbidden, Invalid, Refused
from core.history.trash import restore, trash_for
from core.history.undo import redo, undo
from core.models import ChangeSet, Membership, User
from portal.interfaces.api.tokens import issue_token
from tests.makers import add_teamwork, make_record, make_unit

pytestmark = pytest.mark.database
HTMX, LIST = {"HX-Request": "true"}, reverse("cataloguing:comments")


def latest():
    return ChangeSet.objects.first()


def texts(threads):
    return [[comment.text for comment in thread.comments] for thread in threads]


def on(unit):
    return texts(stage_and_threads_of(unit)[1])


def client_of(user):
    client = Client()
    client.force_login(user)
    return client


def test_a_comment_waits_for_its_colleague_and_the_answer_for_its_author(letter, archivist, trainee):
    comment = add_comment(letter, " Datum prüfen\r\nund <b>Ort</b> ", by=archivist, assignee=trainee)
    assert (list(waiting_for(trainee)), list(waiting_for(archivist))) == ([comment], [])
    assertContains(client_of(trainee).get("/"), "Datum prüfen\nund &lt;b&gt;Ort&lt;/b&gt;")
    answer = answer_comment(comment, "Poststempel 1921", by=trainee)
    assertContains(client_of(archivist).get("/"), "Poststempel 1921")
    answer_comment(answer, "Danke", by=archivist)
    assert (list(waiting_for(trainee)), list(waiting_for(archivist))) == ([comment], [])
    tick_off_comment(comment, by=trainee)
    assert not waiting_for(trainee)
    tick_off_comment(comment, by=archivist, is_done=False)
    assert list(waiting_for(trainee)) == [comment]
    assert on(letter) == [["Datum prüfen\nund <b>Ort</b>", "Poststempel 1921", "Danke"]]


def test_it_is_given_only_to_someone_who_can_work_on_it(letter, archivist, make_user, outsider):
    gone = make_user("archivist", "ehemalig")
    User.objects.filter(pk=gone.pk).update(is_active=False)
    for assignee in (outsider, gone, make_user("reader")):
        with pytest.raises(Invalid, match="derselben Einrichtung"):
            add_comment(letter, "Bitte", by=archivist, assignee=assignee)
    url, client = reverse("cataloguing:comment_on_unit", args=[letter.pk]), client_of(archivist)
    assertNotContains(client.get(url), "auswaertig")
    assertContains(client.post(url, {"text": "Mein Text", "assignee": outsider.pk}), "Mein Text", status_code=422)
    assertContains(client.post(url, {"text": " \x01 "}), "Schreiben Sie zuerst", status_code=422)
    assertContains(client.post(url, {"text": "ä" * (LONGEST_COMMENT + 1)}), "hat 5.001", status_code=422)
    assert not Comment.objects.exists()


def test_a_reader_reads_and_an_outsider_does_not(letter, archivist, make_user, outsider):
    comment, reader = add_comment(letter, "Vertraulich", by=archivist), make_user("reader")
    assertContains(client_of(reader).get(letter.get_absolute_url()), "Vertraulich")
    assertNotContains(client_of(reader).get(letter.get_absolute_url()), "Abhaken")
    for by, refusal in ((reader, Forbidden), (outsider, Refused)):
        with pytest.raises(refusal):
            tick_off_comment(comment, by=by)
        with pytest.raises(Forbidden):
            add_comment(letter, "Hallo", by=by)


def test_only_the_author_edits_or_deletes_also_by_undo(letter, archivist, trainee):
    comment = add_comment(letter, "Erst so", by=trainee)
    writing = latest()
    for deed in (lambda: edit_comment(comment, "Anders", by=archivist), lambda: delete_comment(comment, by=archivist)):
        with pytest.raises(Forbidden, match="wer ihn geschrieben hat"):
            deed()
    with pytest.raises(Forbidden):
        undo(writing, by=archivist)
    edit_comment(comment, "Dann so", by=trainee)
    undo(latest(), by=trainee)
    answer_comment(comment, "Nachtrag", by=trainee)
    delete_comment(comment, by=trainee)
    assert on(letter) == []
    undo(latest(), by=trainee)
    assert on(letter) == [["Erst so", "Nachtrag"]]


def test_no_answer_loses_its_comment(letter, archivist, trainee):
    comment = add_comment(letter, "Frage", by=trainee)
    writing, answer = latest(), answer_comment(comment, "Antwort", by=archivist)
    for deed in (lambda: delete_comment(comment, by=trainee), lambda: undo(writing, by=trainee)):
        with pytest.raises(Refused, match="wurde beantwortet"):
            deed()
    delete_comment(answer, by=archivist)
    deletion = latest()
    delete_comment(comment, by=trainee)
    with pytest.raises(Refused, match="wurde gelöscht"):
        undo(deletion, by=archivist)


def test_the_form_for_an_answer_passes_on_and_keeps_a_colleagues_choice(letter, archivist, trainee, make_user):
    comment, third = add_comment(letter, "Frage", by=archivist, assignee=trainee), make_user("authority_editor")
    url, client = reverse("cataloguing:answer_comment", args=[comment.pk]), client_of(trainee)
    opened = {"assignee": trainee.pk, "assignee.seen": client.get(url).context["form"]["assignee"].stored}
    give_comment(comment, third, by=archivist)
    tick_off_comment(comment, by=third)
    assert "Konvolut-Saved" in client.post(url, opened | {"text": "Spät"}, headers=HTMX)
    assert list(waiting_for(third)) == [comment]
    client.post(url, {"assignee": archivist.pk}, headers=HTMX)
    assert (on(letter), Comment.objects.get(pk=comment.pk).assignee) == ([["Frage", "Spät"]], archivist)
    assert latest().summary == "Kommentar weitergegeben"


def test_comments_go_to_the_trash_and_return_with_their_unit(letter, archivist, trainee):
    answer_comment(add_comment(letter, "Frage", by=trainee, assignee=archivist), "Antwort", by=archivist)
    stored = list(Comment.objects.order_by("pk").values())
    for bring_back in (lambda: restore(trash_for(archivist).get(), by=archivist), lambda: undo(latest(), by=archivist)):
        delete_units([letter], by=archivist)
        assert not waiting_for(archivist)
        bring_back()
        assert list(Comment.objects.order_by("pk").values()) == stored


def test_only_an_open_comment_bars_undoing_a_creation_and_says_so(collection, archivist, trainee):
    unit = make_unit(collection, "Brief", audience="internal", by=trainee)
    creation, comment = latest(), add_comment(unit, "Doppelt?", by=archivist)
    with pytest.raises(Conflict, match="Kommentar von archivist offen"):
        undo(creation, by=trainee)
    tick_off_comment(comment, by=trainee)
    undo(creation, by=trainee)
    assert not Unit.objects.filter(pk=unit.pk).exists()
    redo(creation, by=trainee)
    assert on(unit) == [["Doppelt?"]]


def test_comments_follow_a_merge_and_its_undo_with_later_answers(archivist, outsider):
    duplicate, survivor = make_record("Muster, E."), make_record("Muster, Erna")
    comment, dropped = (add_comment(duplicate, text, by=archivist) for text in ("Dieselbe?", "Verworfen"))
    add_comment(duplicate, "Auswärts", by=outsider)
    delete_comment(dropped, by=archivist)
    deletion = latest()
    merge_records(duplicate, into=survivor, by=outsider)
    merge = latest()
    answer_comment(comment, "Ja", by=archivist)
    undo(deletion, by=archivist)
    assert texts(threads_on(survivor, archivist)) == [["Dieselbe?", "Ja"], ["Verworfen"]]
    undo(merge, by=outsider)
    assert texts(threads_on(duplicate, archivist)) == [["Dieselbe?", "Ja"]]
    assert texts(threads_on(duplicate, outsider)) == [["Auswärts"]]


def test_on_a_shared_record_a_comment_is_its_institutions_alone(archivist, outsider):
    record, other = make_record("Muster, Erna"), make_record("Muster, E.")
    comment = add_comment(other, "Hausintern", by=archivist)
    edit_comment(comment, "Hausintern, wirklich", by=archivist)
    merge_records(other, into=record, by=outsider)
    showing = [
        record.get_absolute_url(),
        LIST,
        f"{LIST}?tabelle=csv",
        reverse("core:history"),
        reverse("core:object_history", args=["record", record.pk]),
        reverse("core:object_history", args=["record", record.pk], query={"tabelle": "csv"}),
        reverse("core:object_history", args=["comment", comment.pk]),
        reverse("cataloguing:answer_comment", args=[comment.pk]),
        *(reverse("core:change_set", args=[change_set.pk]) for change_set in ChangeSet.objects.all()[:3]),
    ]
    ours, theirs = client_of(archivist), client_of(outsider)
    for url in showing:
        assert b"Hausintern" in ours.get(url).getvalue(), url
        assert b"Hausintern" not in theirs.get(url).getvalue(), url
    assertNotContains(theirs.get(record.get_absolute_url()), "Kommentar geschrieben")


def test_another_institution_cannot_delete_a_record_from_under_an_open_comment(archivist, outsider):
    record = make_record("Muster, Erna")
    comment = add_comment(record, "Hausintern", by=archivist)
    with pytest.raises(Forbidden, match="andere Einrichtung") as refusal:
        delete_records([record], by=outsider)
    assert "Hausintern" not in str(refusal.value)
    tick_off_comment(comment, by=archivist)
    delete_records([record], by=outsider)
    restore(trash_for(outsider).get(), by=outsider)
    assert texts(threads_on(record, archivist)) == [["Hausintern"]]


def test_who_works_for_two_institutions_chooses_among_those_that_know_the_record(archivist, outsider, institution):
    (elsewhere,) = outsider.roles
    Membership.objects.create(user=archivist, institution_id=elsewhere, role="trainee")
    both, shared = User.objects.get(pk=archivist.pk), make_record("Muster, Erna")
    hidden = make_record("Verborgen, Vera", is_publishable=False, institution=institution)
    url = reverse("cataloguing:comment_on_record", args=[shared.pk])
    assertContains(client_of(both).post(url, {"text": "Für wen?"}), "Wählen Sie die Einrichtung", status_code=422)
    client_of(both).post(url, {"text": "Für drüben", "institution": elsewhere, "assignee": outsider.pk})
    assert [comment.text for comment in waiting_for(outsider)] == ["Für drüben"]
    with pytest.raises(Invalid):
        add_comment(hidden, "Verrät den Namen", by=both, institution_id=elsewhere)
    assert add_comment(hidden, "Bleibt hier", by=both).institution == institution


def test_the_list_filters_and_downloads(archivist_client, archivist, trainee, collection, letter, outsider):
    add_comment(letter, "=Eins", by=archivist, assignee=trainee)
    answer_comment(add_comment(make_record("Muster, Erna"), "Zwei", by=trainee), "Erwiderung", by=archivist)
    add_comment(collection, "Drei", by=trainee, assignee=archivist)
    tick_off_comment(add_comment(letter, "Vier", by=trainee), by=trainee)

    def listed(**query):
        return [thread.first.text for thread in archivist_client.get(LIST, query).context["threads"]]

    assert listed() == ["Drei", "Zwei", "=Eins"]
    assert (listed(fuer=trainee.pk), listed(fuer="mich"), listed(fuer="niemand")) == (["=Eins"], ["Drei"], ["Zwei"])
    assert (listed(bestand="normdaten"), listed(bestand=collection.pk, von=trainee.pk)) == (["Zwei"], ["Drei"])
    assert (listed(zustand="abgehakt"), len(listed(zustand="alle"))) == (["Vier"], 4)
    assertContains(archivist_client.get(LIST, {"von": outsider.pk, "tabelle": "csv"}), "aus der Liste")
    rows = archivist_client.get(LIST, {"von": trainee.pk, "tabelle": "csv"}).getvalue().decode().splitlines()
    assert len(rows) == 3
    assert '"Zwei";"trainee"' in rows[2]
    assert "archivist: Erwiderung" in rows[2]


def test_state_and_comments_of_a_unit_take_one_query(letter, archivist, trainee):
    add_teamwork("Frage", [letter], [])
    answer_comment(add_comment(letter, "Noch eine", by=archivist, assignee=trainee), "Ja", by=trainee)
    with CaptureQueriesContext(connection) as queries:
        stage, threads = stage_and_threads_of(letter)
        names = [comment.author_name for comment in threads[1].comments], threads[1].first.assignee
    assert (stage, names, len(queries)) == ("to_review", (["archivist", "trainee"], trainee), 1)


def test_neither_the_api_nor_the_search_tells_even_staff(letter, archivist):
    record, client = make_record("Muster, Erna"), client_of(archivist)
    headers = {"Authorization": f"Bearer {issue_token('Test', by=archivist)}"}
    urls = [f"/api/v1/units/{letter.identifier}", f"/api/v1/records/{record.identifier}"]
    before = [Client().get(url, headers=headers).json() for url in urls]
    assert [answer["id"] for answer in before] == [letter.identifier, record.identifier]
    add_teamwork("Randbemerkung", [letter], [record])
    assert [Client().get(url, headers=headers).json() for url in urls] == before
    assertNotContains(client.get(reverse("cataloguing:search"), {"q": "Randbemerkung"}), "Brief an Max")
