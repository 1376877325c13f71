"""What a GND number does to a record's heading, to its links and to what is public."""

from importlib import import_module

import lxml.html
import pytest
from django.apps import apps
from django.urls import reverse

from authority.gnd.lookup import get_entity
from authority.models import Record
from authority.operations.link_to_gnd import link_record, unlink_record
from authority.operations.merge_records import merge_records
from authority.operations.pick_record import record_for_entity, record_for_term
from authority.store.records import reloaded
from cataloguing.description.works import Author
from cataloguing.matching.candidates import unmatched
from cataloguing.operations.decide_matches import accept_match
from cataloguing.operations.review_proposals import accept_proposals
from cataloguing.visibility import gate
from core.accounts.rights import SYSTEM
from core.errors import Refused
from core.history.undo import undo
from core.models import ChangeSet, Proposal, Term
from tests.gnd import GOETHE, WEIMAR, load, number, person
from tests.jobs import run_pending
from tests.makers import cited_by, link, make_record, make_unit

FAUST, LONDON_FIELDS = "4128140-8", "115159752X"
BY_GOETHE = [Author("Goethe, Johann Wolfgang von", GOETHE)]


def links_of(unit, element):
    unit.refresh_from_db()
    return unit.description[element]


@pytest.fixture
def town(db, tmp_path):
    load(tmp_path, person(1, "Dresden", type=["PlaceOrGeographicName"]))
    return get_entity(number(1))


@pytest.mark.parametrize("order", [("[Dresden]", "Dresden"), ("Dresden", "[Dresden]")])
def test_brackets_stay_with_their_link(collection, town, order):
    first, second = records = [make_record(name, "place") for name in order]
    units = {record.name: make_unit(collection, "Brief", places=[link(record)]) for record in records}
    accept_match(first, town, by=SYSTEM)
    match = accept_match(second, town, by=SYSTEM, merge_into=first.pk)
    assert (str(reloaded(first)), reloaded(first).description.get("variant_names")) == ("Dresden", None)
    assert links_of(units["[Dresden]"], "places") == [{"record": first.pk, "remark": "ermittelt"}]
    assert links_of(units["Dresden"], "places") == [{"record": first.pk}]
    undo(match, by=SYSTEM)
    assert (reloaded(second).name, links_of(units[order[1]], "places")) == (order[1], [{"record": second.pk}])


def test_the_name_of_a_removed_number_is_not_merged_into_the_next(gnd, db):
    kurt, arved = (record_for_entity(get_entity(n), ["person"], by=SYSTEM) for n in ("117211729", "125630808"))
    unlink_record(kurt, by=SYSTEM)
    accept_match(kurt, get_entity(arved.gnd_id), by=SYSTEM, merge_into=arved.pk)
    assert (str(Record.objects.get()), Record.objects.get().description) == ("London, Arved (1888-)", {})


def test_a_doubt_stays_with_its_link_beside_another_remark(collection, town):
    record = make_record("Dresden (?)", "place")
    unit = make_unit(collection, "Brief", places=[link(record, remark="lt. Poststempel")])
    assert link_record(record, town.number, by=SYSTEM).name == "Dresden"
    assert links_of(unit, "places") == [{"record": record.pk, "remark": "lt. Poststempel", "as_found": "Dresden (?)"}]


@pytest.mark.parametrize(
    ("ours", "years"),
    [
        ("1903", "1903-1980"),
        ("1980", "1903-1980"),
        ("ab 1903", "1903-1980"),
        ("3.4.1903", "1903-1980"),
        ("1904", "1904"),
        ("1903-1979", "1903-1979"),
        ([{"text": "1903", "kind": "Todesjahr"}], "1903"),
        ([{"text": "1930-1950", "kind": "Wirkungsdaten"}], "1903-1980"),
    ],
)
def test_a_match_brings_the_fuller_dates_where_they_agree(db, tmp_path, ours, years):
    load(tmp_path, person(1, "Collin, Irmgard", "1903", "1980"))
    record = make_record("Collin, Irmgard", dates=ours)
    accept_match(record, get_entity(number(1)), by=SYSTEM)
    assert reloaded(record).dates == years
    unlink_record(record, by=SYSTEM)
    assert (reloaded(record).dates, reloaded(record).description) == (record.dates, record.description)


def test_a_number_that_is_checked_later_uncovers_no_description(gnd, collection, make_user):
    living, closure = make_record("Muster, Erna"), [{"years": "10", "after": "death", "hides": True}]
    file = make_unit(collection, "Akte", actors=[link(living)], closure=closure)
    gnd.fault(status=503, times=2)
    assert link_record(living, GOETHE, by=make_user("trainee")).dates == ""
    accept_proposals([Proposal.objects.get().pk], by=make_user("authority_editor"), overrule=True)
    run_pending()
    assert (reloaded(living).dates, file in gate.public_units()) == ("1749-1832", False)


def test_a_link_to_a_work_from_the_gnd_gets_its_author(gnd, collection, archivist_client):
    faust, other = (record_for_entity(get_entity(n), ["work"], by=SYSTEM) for n in (FAUST, LONDON_FIELDS))
    for name in ("picker", "picker_gnd"):
        options = archivist_client.get(reverse(f"authority:{name}"), {"q": FAUST, "kinds": "work"}).json()["options"]
        assert [option["detail"] for option in options] == ["Goethe, Johann Wolfgang von"]
    unit = make_unit(collection, "Abschrift", works=[link(faust), link(other, author="Selbst, Susi")])
    assert cited_by(unit) == [BY_GOETHE, [Author("Selbst, Susi")]]
    assert [(one.target.gnd_id, one.target.kind) for one in other.relations.all()] == [("119332183", "person")]


def test_the_authors_of_a_work_follow_its_number(gnd, collection):
    work = make_record("Faust", "work")
    unit = make_unit(collection, "Abschrift", works=[link(work)])
    link_record(work, FAUST, by=SYSTEM)
    assert cited_by(unit) == [BY_GOETHE]
    unlink_record(work, by=SYSTEM)
    assert cited_by(unit) == [[]]
    undo(ChangeSet.objects.first(), by=SYSTEM)
    assert cited_by(unit) == [BY_GOETHE]


def test_an_imported_town_learns_that_it_can_be_an_actor(gnd, collection):
    town = make_record("Weimar", "place", gnd_id=WEIMAR)
    assert record_for_entity(get_entity(WEIMAR), ["person", "body"], by=SYSTEM) == town
    assert make_unit(collection, "Bescheid", actors=[link(town, "Verfasser")]).links.get().record == town


def test_built_in_resource_types_do_not_wait_to_be_matched(db):
    for term in Term.objects.filter(vocabulary="resource_types"):
        record_for_term(term, by=SYSTEM)
    own = make_record("Scherenschnitt", "genre")
    assert list(unmatched(SYSTEM, ["genre"])) == [own.pk]
    assert Record.objects.get(name="Fotografie").gnd_id == "4045895-7"


@pytest.fixture
def rapallo(collection, client, make_user, tmp_path):
    load(tmp_path, person(1, "Rapallo", type=["PlaceOrGeographicName"]))
    client.force_login(make_user("authority_editor"))
    record = make_record("Rapallo", "place", gnd_id=number(1))
    for _letter in range(3):
        make_unit(collection, "Brief", places=[link(record)])
    return record


def accept(client, record, holder):
    sent = {"decision": "accept", "number": holder.gnd_id, f"holder-{holder.gnd_id}": holder.pk}
    return client.post(reverse("cataloguing:matching_decide", args=[record.pk]), sent, follow=True)


def confirm(client, page, **choices):
    (action,) = lxml.html.fromstring(page.text).xpath("//main//form/@action")
    return client.post(reverse("authority:merge") + action, choices)


def test_a_match_that_takes_a_name_out_of_the_catalogue_shows_that_first(client, rapallo):
    page = accept(client, make_record("Rapallo (Ligurien)", "place", is_publishable=False), rapallo)
    assert "„Rapallo“ verschwindet aus dem öffentlichen Katalog." in page.text
    assert "3 öffentliche Einheiten zeigen den Namen nicht mehr" in page.text
    assert (Record.objects.count(), gate.public_links().count()) == (2, 3)
    assert confirm(client, page).url.startswith(reverse("cataloguing:matching"))
    assert (Record.objects.count(), gate.public_links().count()) == (1, 0)


def test_another_choice_on_the_merge_page_is_shown_again(client, rapallo, collection):
    make_unit(collection, "Brief", places=[link(hidden := make_record("Versteck", "place", is_publishable=False))])
    choice = {"take-is_publishable": "survivor"}
    page = confirm(client, accept(client, hidden, rapallo), **choice)
    assert "„Versteck“ ist zurzeit nicht öffentlich." in page.text
    assert "1 weitere Einheit zeigt den Namen öffentlich" in page.text
    assert (page.status_code, gate.public_links().count()) == (422, 3)
    assert (confirm(client, page, **choice).status_code, gate.public_links().count()) == (302, 4)


@pytest.mark.parametrize(("name", "records"), [("Rapallo", 1), ("Villa Chiara in Rapallo", 2)])
def test_a_name_from_a_closed_file_is_merged_at_once_only_if_it_tells_nothing(client, rapallo, name, records):
    accept(client, make_record(name, "place", is_incidental=True), rapallo)
    assert Record.objects.count() == records


@pytest.mark.parametrize(
    ("flags", "line", "public_links"),
    [
        ({"is_publishable": False}, "3 öffentliche Einheiten zeigen den Namen nicht mehr", 0),
        ({"is_incidental": True}, "„Villa Chiara“ ist zurzeit nicht öffentlich.", 3),
    ],
)
def test_handing_the_links_to_a_hidden_record_is_shown_first(client, rapallo, flags, line, public_links):
    url = f"{reverse('authority:delete_records')}?record={rapallo.pk}"
    sent = {"links": "relink", "heir": make_record("Villa Chiara", "place", **flags).pk}
    page = client.post(url, sent)
    assert (page.status_code, line in page.text, Record.objects.count()) == (422, True, 2)
    (shown,) = lxml.html.fromstring(page.text).xpath("//input[@name='shown']/@value")
    client.post(url, sent | {"shown": shown})
    assert (Record.objects.count(), gate.public_links().count()) == (1, public_links)


def test_an_upgrade_numbers_those_resource_types_that_would_get_no_twin_by_it(db):
    types = Term.objects.filter(vocabulary="resource_types", label__in=["Fotografie", "Plakat"])
    types.update(code="")
    make_record("Plakat", "genre")
    import_module("authority.migrations.0002_years_and_resource_types").number_resource_types(apps, None)
    assert dict(types.values_list("label", "code")) == {"Fotografie": "4045895-7", "Plakat": ""}
    assert unmatched(SYSTEM, ["genre"]) == {}


@pytest.mark.parametrize("typed", ["Collin, [Irmgard]", "Collin, I[rmgard]", "[Collin], Irmgard"])
def test_a_supplied_part_of_a_name_stays_with_its_link(collection, tmp_path, typed):
    load(tmp_path, person(1, "Collin, Irmgard"))
    unit = make_unit(collection, "Brief", actors=[link(record := make_record(typed))])
    accept_match(record, get_entity(number(1)), by=SYSTEM)
    assert reloaded(record).name == "Collin, Irmgard"
    assert links_of(unit, "actors") == [{"record": record.pk, "as_found": typed}]


def test_a_year_within_the_name_gives_way_to_the_fuller_dates(db, tmp_path):
    load(tmp_path, person(1, "Collin, Irmgard", "1903", "1980"))
    accept_match(record := make_record("Collin, Irmgard (1903)"), get_entity(number(1)), by=SYSTEM)
    assert str(reloaded(record)) == "Collin, Irmgard (1903-1980)"


@pytest.mark.parametrize(
    ("typed", "kind", "heading", "kept"),
    [
        ("[Weimar] (?)", "place", "Weimar", {"remark": "vermutlich"}),
        ("W[eimar]", "place", "Weimar", {"as_found": "W[eimar]"}),
        ("Weimar [Thüringen]", "place", "Weimar [Thüringen]", {}),
        ("[Goethe] (1749)", "person", "Goethe (1749-1832)", {"remark": "ermittelt"}),
    ],
)
def test_other_brackets_stay_with_their_link_too(gnd, collection, typed, kind, heading, kept):
    element, typed_number = ("places", WEIMAR) if kind == "place" else ("actors", GOETHE)
    unit = make_unit(collection, "Brief", **{element: [link(record := make_record(typed, kind))]})
    assert str(link_record(record, typed_number, by=SYSTEM)) == heading
    assert links_of(unit, element) == [{"record": record.pk, **kept}]


@pytest.mark.parametrize("kinds", [("place", "body"), ("body", "place")])
def test_a_town_that_is_here_as_place_and_as_body_becomes_one_record(gnd, collection, kinds):
    holder, other = make_record("Weimar", kinds[0], gnd_id=WEIMAR), make_record("Stadt Weimar", kinds[1])
    by_kind = dict(zip(kinds, (holder, other), strict=True))
    unit = make_unit(collection, "Bescheid", places=[link(by_kind["place"])], actors=[link(by_kind["body"])])
    match = accept_match(other, get_entity(WEIMAR), by=SYSTEM, merge_into=holder.pk)
    assert links_of(unit, "places") == links_of(unit, "actors") == [{"record": holder.pk}]
    undo(match, by=SYSTEM)
    assert links_of(unit, "actors") == [{"record": by_kind["body"].pk}]


def test_a_place_and_a_body_are_not_merged_without_the_towns_number(gnd, db):
    town = record_for_entity(get_entity(WEIMAR), ["place"], by=SYSTEM)
    with pytest.raises(Refused, match="Stadt oder eines Staates"):
        merge_records(make_record("Rat", "body"), into=town, by=SYSTEM, choices={"gnd_id": "duplicate"})


def test_a_body_is_not_merged_into_a_person_who_has_its_number_by_mistake(gnd, db):
    erna = make_record("Muster, Erna", gnd_id=WEIMAR)
    with pytest.raises(Refused, match="steht bei „Muster, Erna“"):
        accept_match(make_record("Weimar", "body"), get_entity(WEIMAR), by=SYSTEM, merge_into=erna.pk)
