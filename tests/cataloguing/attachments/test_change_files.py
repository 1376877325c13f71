import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from cataloguing.models import Attachment
from cataloguing.operations.change_files import delete_files, release_files, set_captions, set_rights, withdraw_files
from cataloguing.operations.delete_units import delete_units
from cataloguing.tracked.attachments import ATTACHMENTS
from cataloguing.visibility import gate
from core.accounts import rights
from core.accounts.rights import SYSTEM, Right
from core.errors import Forbidden, Refused
from core.history.reading import events_of_object
from core.history.recording import changing
from core.history.trash import restore, trash_for
from core.history.undo import redo, undo
from core.models import ChangeSet, Institution
from core.vocabularies.rights_statements import IN_COPYRIGHT, PUBLIC_DOMAIN
from tests.makers import make_unit
from tests.scans import attach, pdf

pytestmark = pytest.mark.database


@pytest.fixture
def letter(collection):
    return make_unit(collection, "Brief")


def keys(pages):
    return [page.pk for page in pages]


def last():
    return ChangeSet.objects.first()


def test_a_release_with_its_statement_is_one_change_and_can_be_undone(letter, archivist):
    pks = keys(attach(letter, pdf(2), "a.pdf"))
    release_files(letter, pks, rights={pks[0]: PUBLIC_DOMAIN.url}, by=archivist)
    assert list(gate.public_attachments().order_by("pk").values_list("rights", flat=True)) == [PUBLIC_DOMAIN.url, ""]
    undo(last(), by=archivist)
    assert set(Attachment.objects.values_list("is_public", "rights")) == {(False, "")}


def test_a_trainee_describes_internal_files_and_nothing_more(letter, make_user):
    trainee, (internal,), (released,) = make_user("trainee"), attach(letter), attach(letter, is_public=True)
    set_captions(letter, {internal.pk: " Bl.\n1r "}, by=trainee)
    set_rights(letter, {internal.pk: IN_COPYRIGHT.url}, by=trainee)
    for forbidden in (release_files, withdraw_files, delete_files):
        with pytest.raises(Forbidden):
            forbidden(letter, [internal.pk], by=trainee)
    with pytest.raises(Forbidden):
        set_rights(letter, {released.pk: PUBLIC_DOMAIN.url}, by=trainee)
    assert Attachment.objects.get(label="Bl. 1r").rights == IN_COPYRIGHT.url


def test_a_trainee_takes_back_an_own_upload_but_not_anothers(letter, make_user, archivist):
    trainee = make_user("trainee")
    attach(letter, by=archivist)
    with pytest.raises(Forbidden):
        undo(last(), by=trainee)
    attach(letter, by=trainee)
    undo(last(), by=trainee)
    assert Attachment.objects.count() == 1


def test_no_undo_redo_or_restore_lets_a_trainee_release(letter, make_user, archivist):
    trainee, pks = make_user("trainee"), keys(attach(letter, by=archivist, is_public=True))
    attached = last()
    withdraw_files(letter, pks, by=archivist)
    with pytest.raises(Forbidden):
        undo(last(), by=trainee)
    undo(last(), by=archivist)
    undo(attached, by=archivist)
    with pytest.raises(Forbidden):
        redo(attached, by=trainee)
    redo(attached, by=archivist)
    delete_files(letter, pks, by=archivist)
    with pytest.raises(Forbidden):
        restore(trash_for(trainee).get(), by=trainee)
    assert not gate.public_attachments().exists()


def test_whoever_may_restore_a_unit_with_its_released_files_may_publish():
    assert all(Right.PUBLISH in held for held in rights._RIGHTS.values() if Right.DELETE in held)


def test_files_of_another_institution_cannot_be_named(letter, make_user):
    (page,) = attach(letter)
    outsider = make_user("archivist", "fremd", Institution.objects.create(isil="DE-2", name="B"))
    letter.institution = outsider.memberships.get().institution
    with pytest.raises(Refused):
        release_files(letter, [page.pk], by=outsider)
    assert not gate.public_attachments().exists()


def test_bad_values_are_refused_and_change_nothing(letter):
    one, other = keys(attach(letter, pdf(2), "a.pdf"))
    with pytest.raises(Refused, match="gehört nicht zu den Rechtehinweisen"):
        set_rights(letter, {one: PUBLIC_DOMAIN.url, other: "javascript:alert(1)"}, by=SYSTEM)
    with pytest.raises(Refused, match=r"a\.pdf, Seite 2.*300 Zeichen"):
        set_captions(letter, {one: "gut", other: "x" * 301}, by=SYSTEM)
    assert set(Attachment.objects.values_list("label", "rights")) == {("", "")}


def test_a_file_is_one_entry_in_the_trash_and_comes_back_whole(letter, archivist):
    book, part = attach(letter, pdf(5), "buch.pdf"), attach(letter, pdf(4), "teil.pdf")
    before = list(Attachment.objects.order_by("pk").values())
    delete_files(letter, keys([*book, *part[1:3]]), by=archivist)
    assert {deletion.label for deletion in trash_for(archivist)} == {"buch.pdf", "teil.pdf, 2 von 4 Seiten"}
    restore(trash_for(archivist).get(label="buch.pdf"), by=archivist)
    assert Attachment.objects.count() == 7
    restore(trash_for(archivist).get(), by=archivist)
    assert list(Attachment.objects.order_by("pk").values()) == before


def test_more_than_a_thousand_pages_come_back(letter):
    delete_files(letter, keys(attach(letter, pdf(1100), "a.pdf")), by=SYSTEM)
    restore(trash_for(SYSTEM).get(), by=SYSTEM)
    assert Attachment.objects.count() == 1100


def test_a_file_waits_in_the_trash_for_its_unit(letter):
    delete_files(letter, keys(attach(letter, pdf(2), "a.pdf")), by=SYSTEM)
    delete_units([letter], by=SYSTEM)
    with pytest.raises(Refused, match=r"a\.pdf"):
        restore(trash_for(SYSTEM).get(kind="attachment"), by=SYSTEM)
    restore(trash_for(SYSTEM).get(kind="unit"), by=SYSTEM)
    restore(trash_for(SYSTEM).get(), by=SYSTEM)
    assert Attachment.objects.count() == 2


def summaries(unit):
    return [
        (event.change_set.summary, len(event.changes)) for event in events_of_object("unit", unit.pk, SYSTEM, most=9)
    ]


def test_the_history_of_a_unit_keeps_pages_that_were_deleted_or_moved(collection, letter):
    other, pages = make_unit(collection, "Zweiter Brief"), attach(letter, pdf(40), "a.pdf")
    for page in pages[:2]:
        page.unit = other
    with changing(SYSTEM, "Moved", Right.DESCRIBE) as log:
        ATTACHMENTS.save(log, *pages[:2])
    delete_files(letter, keys(pages[2:]), by=SYSTEM)
    assert [count for _summary, count in summaries(letter)] == [3, 2, 3, 1]
    assert summaries(letter)[0][0] == "Dateien gelöscht"
    assert [count for _summary, count in summaries(other)] == [2, 1]


def test_the_history_of_many_pages_takes_no_more_queries_and_is_whole_as_a_spreadsheet(collection, archivist_client):
    counts = []
    for pages in (3, 120):
        unit = make_unit(collection, "Band")
        release_files(unit, keys(attach(unit, pdf(pages), "a.pdf")), by=SYSTEM)
        with CaptureQueriesContext(connection) as queries:
            summaries(unit)
        counts.append(len(queries))
    assert counts[0] == counts[1]
    history = reverse("core:object_history", args=["unit", unit.pk])
    assert "Seite 4" not in archivist_client.get(history).text
    assert archivist_client.get(history, {"tabelle": "csv"}).getvalue().decode().count("a.pdf, Seite") == 240


@pytest.mark.django_db(transaction=True)
def test_many_pages_are_written_in_turns_and_all_or_nothing(collection, few_are_many):
    pks = [pk for n in range(3) for pk in keys(attach(make_unit(collection, f"Band {n}"), pdf(25), "a.pdf"))]

    def fail_at_last(done, _total):
        if done == 50:
            assert gate.public_attachments().count() == 50
            raise Refused("Abgebrochen")

    with pytest.raises(Refused, match="Abgebrochen"):
        release_files(collection, pks, by=SYSTEM, progress=fail_at_last)
    assert not gate.public_attachments().exists()
    delete_files(collection, pks, by=SYSTEM)
    assert trash_for(SYSTEM).count() == 3
    undo(last(), by=SYSTEM)
    assert Attachment.objects.count() == 75
