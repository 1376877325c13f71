"""What becomes a proposal, and what its author sees."""

import pytest
from django.urls import reverse

from authority.gnd.entities import Entity
from authority.models import Record, Relation
from authority.operations.edit_record import edit_record
from authority.operations.relate_records import add_relation
from cataloguing.matching.candidates import without_number
from cataloguing.models import Unit
from cataloguing.operations.add_units import add_collection, add_unit
from cataloguing.operations.decide_matches import accept_match
from cataloguing.operations.edit_unit import edit_unit
from cataloguing.operations.move_units import move_units
from core.accounts.rights import SYSTEM
from core.errors import Forbidden
from core.history.undo import undo
from core.models import ChangeSet, Institution, Membership, Proposal, User
from konvolut import api
from portal.interfaces.api.tokens import issue_token
from tests.forms import PageForm
from tests.makers import described, link, make_record, make_unit, titles_in
from tests.portal.interfaces.test_api import caller

pytestmark = pytest.mark.database


def title_of(unit):
    return Unit.objects.get(pk=unit.pk).title


def test_the_form_saves_a_proposal_that_only_its_author_goes_on_with(letter, trainee_client, archivist_client):
    url = letter.get_absolute_url()
    PageForm(trainee_client.get(url)).type("title", "Brief an Alfred Kubin").send(trainee_client, url)
    PageForm(trainee_client.get(url)).type("dates", "1922").send(trainee_client, url)
    own, others = PageForm(trainee_client.get(url)), archivist_client.get(url)
    assert (own.typed("title"), own.typed("dates")) == ("Brief an Alfred Kubin", "1922")
    assert PageForm(others).typed("title") == title_of(letter) == "Brief an Kubin"
    assert "trainee hat einen Vorschlag gemacht" in others.text
    assert list(Proposal.objects.get().after) == ["title", "dates"]
    table = reverse("cataloguing:table", args=[letter.parent_id])
    assert ["an Alfred Kubin" in client.get(table).text for client in (trainee_client, archivist_client)] == [
        True,
        False,
    ]


def test_typing_the_accepted_text_again_or_undoing_leaves_no_proposal(letter, trainee):
    edit_unit(letter, described("Falsch"), by=trainee)
    edit_unit(letter, described("Brief an Kubin"), by=trainee)
    assert not Proposal.objects.exists()
    edit_unit(letter, described("Falsch"), by=trainee)
    undo(ChangeSet.objects.first(), by=trainee)
    assert not Proposal.objects.exists()


def test_what_is_internal_is_changed_at_once_but_not_what_will_open_by_itself(collection, trainee):
    internal = make_unit(collection, "Intern", audience="internal")
    closed = make_unit(collection, "Gesperrt", closure=[{"until": "2090", "hides": True}])
    for unit in (internal, closed):
        edit_unit(unit, described("Neu"), by=trainee)
    assert (title_of(internal), title_of(closed)) == ("Neu", "Gesperrt")


def test_a_person_whom_a_public_unit_links_internally_is_reviewed_too(collection, trainee):
    person, loose = (make_record(name, is_incidental=True) for name in ("Muster, Erna", "Lose, Lotte"))
    make_unit(collection, "Akte", actors=[link(person, internal=True)], closure=[{"years": "10", "after": "death"}])
    for record in (person, loose):
        edit_record(record, described(existence="1900-1950"), by=trainee)
    assert [Record.objects.get(pk=record.pk).dates for record in (person, loose)] == ["", "1900-1950"]


def test_a_trainee_cannot_get_round_the_review_by_an_undo(letter, trainee, archivist):
    edit_unit(letter, described("Berichtigt"), by=archivist)
    with pytest.raises(Forbidden, match="für die Öffentlichkeit"):
        undo(ChangeSet.objects.first(), by=trainee)
    add_relation(make_record("Muster, Erna"), "spouse", make_record("Muster, Karl"), by=archivist)
    with pytest.raises(Forbidden, match="für die Öffentlichkeit"):
        undo(ChangeSet.objects.first(), by=trainee)
    assert (title_of(letter), Relation.objects.count(), Proposal.objects.count()) == ("Berichtigt", 1, 0)


def test_one_trainee_cannot_take_back_anothers_proposal(letter, trainee, make_user):
    edit_unit(letter, described("Neu"), by=trainee)
    with pytest.raises(Forbidden):
        undo(ChangeSet.objects.first(), by=make_user("trainee", "zweite"))


def test_the_role_at_the_units_institution_decides(letter, make_user):
    other = Institution.objects.create(isil="DE-2", name="Zweites Archiv")
    theirs = add_collection(other, described("Bestand"), by=SYSTEM, audience="external")
    Membership.objects.create(user=make_user("trainee"), institution=other, role="archivist")
    for unit in (letter, theirs):
        edit_unit(unit, described("Neu"), by=User.objects.get(username="trainee"))
    assert (title_of(letter), title_of(theirs)) == ("Brief an Kubin", "Neu")


def test_an_archivists_later_move_cannot_tie_the_trainees_tree_in_a_knot(collection, trainee, trainee_client):
    first, second = (make_unit(collection, title, "file") for title in ("Erste", "Zweite"))
    move_units([first], second, by=trainee)
    move_units([second], first, by=SYSTEM)
    page = trainee_client.get(second.get_absolute_url())
    assert [str(unit) for unit in page.context["ancestors"]] == ["Nachlass Erna Muster", "Erste"]


def test_api_calls_succeed_as_before_and_say_that_they_await_review(collection, letter, trainee):
    call, path = caller(issue_token("Test", by=trainee)), f"/units/{letter.identifier}"
    reply = call("patch", path, version=1, description=described("Neu")).json()
    assert (reply["title"], reply["version"], reply["awaits_review"]) == ("Neu", 2, True)
    assert call("patch", path, version=1, description=described("Alt")).status_code == 409
    assert call("patch", path, version=2, level="file").json()["version"] == 3
    child = call("post", f"{path}/children", level="file", description=described("Kind")).json()
    assert (child["level"], child["audience"], child["awaits_review"]) == ("file", "internal", True)
    folder = make_unit(collection, "Mappe", "file")
    assert call("post", f"{path}/move", parent=folder.identifier).json()["parent"] == folder.identifier
    assert [one["title"] for one in call("get", f"/units/{folder.identifier}/children").json()["items"]] == ["Neu"]
    assert call("get", f"/units/{child['id']}").json()["parent"] == letter.identifier
    public = caller()("get", path).json()
    assert (public["title"], public["parent"], public["awaits_review"]) == (
        "Brief an Kubin",
        collection.identifier,
        False,
    )
    assert titles_in(folder) == []


def test_the_same_holds_for_records(trainee):
    call, path = caller(issue_token("Test", by=trainee)), f"/records/{make_record('Muster, Erna').identifier}"
    for version, name in enumerate(["Muster, Erika", "Muster, Else"], 1):
        reply = call("patch", path, version=version, description=described(name=name)).json()
        assert (reply["name"], reply["version"], reply["awaits_review"]) == (name, version + 1, True)
    assert caller()("get", path).json()["name"] == "Muster, Erna"
    assert call("post", "/records", kind="person", description=described(name="Neu, Nina")).json()["awaits_review"]


def test_a_program_may_send_the_version_that_it_has_read_in_either_way(letter, trainee):
    own = api.edit_unit(letter, described("Eins"), by=trainee, version=1)
    api.edit_unit(own, described("Zwei"), by=trainee, version=own.version)
    found = api.find_unit(letter.identifier)
    assert api.edit_unit(found, described("Drei"), by=trainee, version=found.version).title == "Drei"


def test_a_unit_that_is_meant_to_be_internal_asks_for_no_review(collection, trainee):
    add_unit(collection, "item", described("Intern"), by=trainee, audience="internal")
    new = add_unit(collection, "item", described("Neu"), by=trainee)
    assert [proposal.label for proposal in Proposal.objects.all()] == ["Neu"]
    edit_unit(new, {}, by=SYSTEM, audience="external")
    assert not Proposal.objects.exists()


def test_a_name_with_a_proposed_number_leaves_its_authors_workbench(trainee, archivist):
    piper = make_record("Piper, Reinhard")
    accept_match(piper, Entity("118594605", ("person",), described(name="Piper, Reinhard")), by=trainee)
    assert [list(without_number(by, ["person"])) for by in (trainee, archivist)] == [[], [piper]]
