"""The order of pages, moving them, and making units from a pile."""

import random

import pytest
from django.urls import reverse
from lxml import html

from cataloguing.attachments.order import in_order
from cataloguing.models import Attachment, Unit
from cataloguing.operations.add_units import add_collection
from cataloguing.operations.arrange_pages import Release, WouldDisclose, move_pages, place_pages, reverse_pages
from cataloguing.visibility import gate
from core.accounts.rights import SYSTEM
from core.errors import Forbidden, Refused
from core.history.undo import redo, undo
from core.models import ChangeSet, Institution
from tests.forms import PageForm
from tests.makers import described, link, make_record, make_unit
from tests.scans import attach, pdf

pytestmark = pytest.mark.database


@pytest.fixture
def folder(collection):
    return make_unit(collection, "Mappe", "file")


def pages_in(unit, count=5, **options):
    return [page.pk for page in attach(unit, pdf(count), "stapel.pdf", **options)]


def keys_of(unit):
    return list(in_order(unit.attachments.all()).values_list("pk", flat=True))


def closed_until(collection, year):
    return make_unit(collection, f"Gesperrt bis {year}", closure=[{"until": f"{year}-12-31"}])


def test_placing_writes_only_the_moved_pages_and_can_be_undone(folder):
    a, b, c, d, e = pages_in(folder)
    place_pages(folder, [b, a], before=e, by=SYSTEM)
    change_set = ChangeSet.objects.first()
    assert (keys_of(folder), change_set.size) == ([c, d, a, b, e], 2)
    place_pages(folder, [a, b], before=a, by=SYSTEM)
    assert ChangeSet.objects.first() == change_set
    undo(change_set, by=SYSTEM)
    assert keys_of(folder) == [a, b, c, d, e]


def test_the_order_holds_when_the_gaps_are_used_up(folder):
    order, chance = pages_in(folder, 8), random.Random(1)
    Attachment.objects.filter(pk__in=order[:4]).update(position=7)
    reverse_pages(folder, order[1:6], by=SYSTEM)
    order[1:6] = reversed(order[1:6])
    assert keys_of(folder) == order
    for _ in range(60):
        moving = [key for key in order[2:] if chance.random() < 0.3] or order[-1:]
        place_pages(folder, moving, before=order[1], by=SYSTEM)
        order = [order[0], *moving, *(key for key in order[1:] if key not in moving)]
        assert keys_of(folder) == order


def test_more_than_a_thousand_pages_are_moved_and_moved_back(folder, collection):
    keys = pages_in(folder, 1100)
    move_pages(folder, keys, collection, by=SYSTEM)
    undo(ChangeSet.objects.first(), by=SYSTEM)
    assert keys_of(folder) == keys


def test_pages_that_have_gone_are_not_arranged(folder, collection):
    keys, other = pages_in(folder), make_unit(collection, "Andere")
    move_pages(folder, keys[:1], other, by=SYSTEM)
    with pytest.raises(Refused, match="inzwischen verschoben"):
        reverse_pages(folder, keys, by=SYSTEM)
    with pytest.raises(Refused, match="liegt nicht mehr hier"):
        place_pages(folder, keys[3:], before=keys[0], by=SYSTEM)
    assert (keys_of(folder), keys_of(other)) == (keys[1:], keys[:1])


def test_a_move_that_would_show_pages_sooner_needs_a_decision(collection, folder):
    closed, sooner, later = (closed_until(collection, year) for year in (2090, 2080, 2100))
    keys = pages_in(closed, is_public=True)
    for target, words in ((folder, "sofort öffentlich"), (sooner, "früher öffentlich")):
        with pytest.raises(WouldDisclose, match=words):
            move_pages(closed, keys, target, by=SYSTEM)
    move_pages(closed, keys[:1], later, by=SYSTEM)
    move_pages(closed, keys[1:2], folder, by=SYSTEM, release=Release.KEEP)
    move_pages(closed, keys[2:], folder, by=SYSTEM, release=Release.WITHDRAW)
    assert [page.pk for page in gate.public_attachments()] == keys[1:2]
    undo(ChangeSet.objects.first(), by=SYSTEM)
    assert list(in_order(closed.attachments.filter(is_public=True)).values_list("pk", flat=True)) == keys[2:]


def test_the_decision_holds_only_for_the_unit_that_was_asked_about(archivist_client, collection, folder):
    closed, other = closed_until(collection, 2090), make_unit(collection, "Andere")
    (key,) = pages_in(closed, 1, is_public=True)
    url, sent = f"/einheiten/{closed.pk}/seiten/verschieben/", {"pages": key, "release": "keep"}
    sent["asked_about"] = folder.identifier
    assert archivist_client.post(url, sent | {"to": other.identifier}).status_code == 422
    assert archivist_client.post(url, sent | {"to": "unbekannt"}).status_code == 422
    assert keys_of(closed) == [key]
    assert archivist_client.post(url, sent | {"to": folder.identifier}).status_code == 204
    assert keys_of(folder) == [key]


def test_a_trainee_arranges_internal_pages_only(make_user, folder, collection):
    trainee, (released,), (a, b) = make_user("trainee"), pages_in(folder, 1, is_public=True), pages_in(folder, 2)
    place_pages(folder, [b], before=released, by=trainee)
    with pytest.raises(Refused, match="ist freigegeben"):
        move_pages(folder, [a, released], collection, by=trainee)
    assert keys_of(folder) == [b, released, a]


def test_pages_go_only_where_their_mover_may_describe(archivist, folder):
    elsewhere = add_collection(Institution.objects.create(isil="DE-2", name="Anderes"), described("Fremd"), by=SYSTEM)
    with pytest.raises(Forbidden):
        move_pages(folder, pages_in(folder), elsewhere, by=archivist)


def from_pile(client, pile, keys, query="", **fields):
    url = f"/einheiten/{pile.pk}/stapel/{query}"
    form = PageForm(client.get(url)).type("title", "Vom Stapel")
    return form.send(client, url, pile_pages=",".join(map(str, keys)), **fields)


def test_a_unit_takes_its_pages_from_the_pile_in_one_change_set(archivist_client, folder):
    keys = pages_in(folder)
    answer = from_pile(archivist_client, folder, keys[1:3], next="1")
    letter, change_set = Unit.objects.get(parent=folder), ChangeSet.objects.first()
    assert answer.url == f"/einheiten/{folder.pk}/stapel/?nach={letter.pk}"
    assert (keys_of(letter), change_set.subject) == (keys[1:3], "Vom Stapel")
    undo(change_set, by=SYSTEM)
    assert keys_of(folder) == keys
    assert not Unit.objects.filter(parent=folder).exists()
    redo(change_set, by=SYSTEM)
    assert keys_of(letter) == keys[1:3]


@pytest.mark.parametrize("query", ["", "?stufe=item&art=Manuskript"])
def test_a_page_is_taken_from_the_pile_only_once(archivist_client, folder, query):
    keys = pages_in(folder)
    from_pile(archivist_client, folder, keys[:2], query)
    for wanted, words in ((keys[1:3], "inzwischen verschoben"), (["x"], "inzwischen"), ([], "keine Seite gewählt")):
        answer = from_pile(archivist_client, folder, wanted, query)
        assert (answer.status_code, PageForm(answer).typed("title")) == (422, "Vom Stapel")
        assert words in answer.text
    assert [keys_of(unit) for unit in (*Unit.objects.children_of(folder.pk), folder)] == [keys[:2], keys[2:]]


def test_a_pile_offers_the_names_of_its_unit_first(archivist_client, collection):
    luise = make_record("Bach, Luise")
    archivist_client.post(reverse("authority:pick"), {"pk": make_record("Probe, Otto").pk, "kinds": "person"})
    pages_in(pile := make_unit(collection, "Briefe", "file", actors=[link(luise, "Verfasser")]), 1)
    (first,) = html.fromstring(archivist_client.get(f"/einheiten/{pile.pk}/stapel/").text).xpath("//@data-names-above")
    offer = archivist_client.get(reverse("authority:picker"), {"kinds": "person", "first": first}).json()
    assert [(one["name"], one["recent"]) for one in offer["options"]] == [("Bach, Luise", False), ("Probe, Otto", True)]
