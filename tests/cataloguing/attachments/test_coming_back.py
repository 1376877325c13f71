"""An undo or the trash never makes a page public unasked."""

import pytest
from django.urls import reverse

from cataloguing.models import Attachment
from cataloguing.operations.add_units import add_collection
from cataloguing.operations.arrange_pages import move_pages
from cataloguing.operations.change_files import delete_files, release_files, withdraw_files
from cataloguing.operations.delete_units import delete_units
from cataloguing.operations.edit_unit import edit_unit
from cataloguing.operations.move_units import move_units
from cataloguing.visibility import gate
from core.accounts.rights import SYSTEM
from core.history.trash import restore, trash_for
from core.history.undo import undo
from core.models import ChangeSet, Institution
from tests.makers import described, make_unit
from tests.scans import attach, pdf

pytestmark = pytest.mark.database

CLOSURE = [{"until": "2090-12-31"}]
TOLD = "ohne ihre Freigabe zurückgekommen"


def last():
    return ChangeSet.objects.first()


def released_in(unit):
    return [page.pk for page in attach(unit, pdf(2), "brief.pdf", is_public=True)]


def public():
    return sorted(page.pk for page in gate.public_attachments())


def test_pages_that_were_closed_after_their_move_go_back_unreleased(archivist_client, collection):
    former, later = make_unit(collection, "Vorher"), make_unit(collection, "Nachher")
    move_pages(former, released_in(former), later, by=SYSTEM)
    move = last()
    edit_unit(later, {"closure": CLOSURE}, by=SYSTEM)
    assert TOLD in archivist_client.post(reverse("core:undo", args=[move.pk]), follow=True).text
    assert list(Attachment.objects.values_list("unit", "is_public")) == [(former.pk, False)] * 2


def test_only_what_was_released_behind_a_closure_period_loses_its_release(collection):
    former, closed = make_unit(collection, "Offen"), make_unit(collection, "Gesperrt", closure=CLOSURE)
    later, all_along = released_in(former)
    withdraw_files(former, [later], by=SYSTEM)
    move_pages(former, [later, all_along], closed, by=SYSTEM)
    move = last()
    release_files(closed, [later], by=SYSTEM)
    undo(move, by=SYSTEM)
    assert (public(), former.attachments.count()) == ([all_along], 2)


@pytest.mark.parametrize("by_undo", [False, True])
def test_pages_deleted_in_a_closed_unit_that_has_opened_come_back_unreleased(collection, by_undo):
    letter = make_unit(make_unit(collection, "Gesperrt", "file", closure=CLOSURE), "Brief")
    delete_files(letter, released_in(letter), by=SYSTEM)
    deletion = last()
    move_units([letter], collection, by=SYSTEM)
    done = undo(deletion, by=SYSTEM) if by_undo else restore(trash_for(SYSTEM).get(), by=SYSTEM)
    assert (public(), letter.attachments.count()) == ([], 2)
    assert [TOLD in caution for caution in done.cautions] == [True]


def test_so_do_those_that_come_back_with_their_unit(collection):
    folder = make_unit(collection, "Gesperrt", "file", closure=CLOSURE)
    released_in(letter := make_unit(folder, "Brief"))
    delete_units([letter], by=SYSTEM)
    edit_unit(folder, {"closure": []}, by=SYSTEM)
    restore(trash_for(SYSTEM).get(), by=SYSTEM)
    assert (public(), Attachment.objects.count()) == ([], 2)


def test_the_release_comes_back_where_all_is_as_it_was(collection):
    keys = released_in(letter := make_unit(collection, "Brief"))
    delete_files(letter, keys, by=SYSTEM)
    edit_unit(letter, described("Karte"), by=SYSTEM)
    move_units([letter], make_unit(collection, "Gesperrt", "file", closure=CLOSURE), by=SYSTEM)
    undo(last(), by=SYSTEM)
    assert not restore(trash_for(SYSTEM).get(), by=SYSTEM).cautions
    assert public() == keys


def test_the_trash_says_that_the_unit_has_gone_to_another_institution(archivist_client, collection):
    letter = make_unit(collection, "Brief")
    delete_files(letter, released_in(letter), by=SYSTEM)
    theirs = add_collection(Institution.objects.create(isil="DE-2", name="B"), described("Fremd"), by=SYSTEM)
    move_units([letter], theirs, by=SYSTEM)
    page = archivist_client.get(reverse("core:trash"))
    assert "(eine Einheit einer anderen Einrichtung)" in page.text
    refusal = archivist_client.post(reverse("core:restore", args=[trash_for(SYSTEM).get().pk]))
    assert (refusal.status_code, "an eine andere Einrichtung gegangen" in refusal.text) == (403, True)
    assert not Attachment.objects.exists()
