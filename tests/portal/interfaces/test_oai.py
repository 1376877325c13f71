import datetime
from types import SimpleNamespace

import pytest
from django.utils import timezone
from lxml import etree
from oaipmh_scythe import Scythe

from authority.operations.delete_records import delete_records
from authority.operations.edit_record import edit_record
from authority.operations.relate_records import add_relation
from cataloguing.models import UnitDraft
from cataloguing.operations.add_units import add_collection, add_units
from cataloguing.operations.delete_units import delete_units
from cataloguing.operations.edit_unit import edit_unit
from cataloguing.operations.move_units import move_units
from cataloguing.store.units import new_keys, save_units
from core.accounts.rights import SYSTEM, Right
from core.history.staging import staged
from core.history.undo import undo
from core.models import ChangeSet, Site
from portal.interfaces.formats import OAI_FORMATS
from portal.interfaces.oai import datestamps, repository
from portal.models import OaiItem
from tests.makers import described, link, make_record, make_unit
from tests.portal.schemas import schema_of

pytestmark = pytest.mark.database

SCHEMAS = ("oai/OAI-PMH.xsd", "oai/oai_dc.xsd", "marc/MARC21slim.xsd", "ead2002/ead-2008.xsd")
RECENT = {"from": "2020-01-01T00:00:00Z"}


@pytest.fixture
def ask(client, shared, db):
    """Sends a request and gives the reply, which must be valid."""

    def send(verb, **arguments):
        response = client.get("/oai", {"verb": verb, **arguments})
        assert (response.status_code, response["Content-Type"]) == (200, "text/xml; charset=utf-8")
        reply = etree.fromstring(response.content)
        schema_of(shared / "schemas", *SCHEMAS).assertValid(reply)
        return reply

    return send


def age_all_items():
    OaiItem.objects.update(datestamp=1_000_000_000)


def oai_id(unit):
    return f"oai:konvolut.localhost:{unit.identifier}"


def headers(reply):
    return {header.findtext("{*}identifier"): header.get("status") for header in reply.iterfind(".//{*}header")}


def error_of(reply):
    return reply.find("{*}error").get("code")


def changed(ask):
    return headers(ask("ListRecords", metadataPrefix="oai_dc", **RECENT))


def test_the_repository_describes_itself(ask, collection):
    add_collection(collection.institution, described("Geheim"), by=SYSTEM)
    assert ask("Identify").findtext(".//{*}adminEmail") == "post@example.org"
    assert [e.text for e in ask("ListMetadataFormats").iter("{*}metadataPrefix")] == ["oai_dc", "ead", "marcxml"]
    assert [e.text for e in ask("ListSets").iter("{*}setName")] == ["Nachlass Erna Muster"]


@pytest.mark.parametrize("prefix", OAI_FORMATS)
def test_x2_typed_markup_stays_text_in_every_format(ask, collection, prefix):
    writer = make_record('Müller & Söhne "Archiv"', "body")
    make_unit(collection, "A&B <1>", extent="3 Bl. <i>beschädigt", dates="ab 1921", actors=[link(writer, "Verfasser")])
    make_unit(collection, "")
    reply = ask("ListRecords", metadataPrefix=prefix)
    text = "".join(reply.itertext())
    assert len(headers(reply)) == 3
    assert all(words in text for words in ("3 Bl. <i>beschädigt", "A&B <1>", 'Müller & Söhne "Archiv"'))


@pytest.mark.parametrize(
    ("query", "code"),
    [
        ("", "badVerb"),
        ("verb=Identify&verb=Identify", "badVerb"),
        ("verb=Identify&set=a", "badArgument"),
        ("verb=ListRecords", "badArgument"),
        ("verb=ListRecords&metadataPrefix=oai_dc&metadataPrefix=ead", "badArgument"),
        ("verb=ListRecords&metadataPrefix=oai_dc&resumptionToken=x", "badArgument"),
        ("verb=ListRecords&metadataPrefix=oai_dc&from=2020-02-30", "badArgument"),
        ("verb=ListRecords&metadataPrefix=oai_dc&from=2021-01-01&until=2020-01-01", "badArgument"),
        ("verb=ListRecords&metadataPrefix=oai_dc&from=2020-01-01&until=2030-01-01T00:00:00Z", "badArgument"),
        ("verb=GetRecord&metadataPrefix=oai_dc&identifier=%22%01%3C", "badArgument"),
        ("verb=ListRecords&metadataPrefix=mods", "cannotDisseminateFormat"),
        ("verb=ListRecords&resumptionToken=%01x.y", "badResumptionToken"),
        ("verb=ListSets&resumptionToken=x", "badResumptionToken"),
        ("verb=ListIdentifiers&metadataPrefix=oai_dc&until=2001-01-01", "noRecordsMatch"),
        ("verb=ListIdentifiers&metadataPrefix=oai_dc&set=~0~~d800~", "noRecordsMatch"),
        ("verb=ListMetadataFormats&identifier=oai:x:y", "idDoesNotExist"),
    ],
)
def test_errors_are_those_of_the_protocol(client, shared, collection, query, code):
    reply = etree.fromstring(client.post("/oai", query, content_type="application/x-www-form-urlencoded").content)
    schema_of(shared / "schemas", *SCHEMAS).assertValid(reply)
    assert error_of(reply) == code
    assert bool(reply.find("{*}request").attrib) == (code not in ("badVerb", "badArgument"))


def test_a_day_as_until_covers_that_whole_day(ask, collection):
    age_all_items()
    assert headers(ask("ListIdentifiers", metadataPrefix="oai_dc", until="2001-09-09", **{"from": "2001-09-09"}))


def test_l1_l4_a_hidden_ancestor_keeps_a_letter_back_until_it_is_published(ask, collection):
    series = make_unit(collection, "Reihe", "class", audience="internal")
    letter = make_unit(make_unit(series, "Mappe", "file"), "Brief")
    assert list(headers(ask("ListIdentifiers", metadataPrefix="oai_dc"))) == [oai_id(collection)]
    assert error_of(ask("GetRecord", metadataPrefix="oai_dc", identifier=oai_id(letter))) == "idDoesNotExist"
    age_all_items()
    edit_unit(series, {}, by=SYSTEM, audience="external")
    assert changed(ask) == dict.fromkeys([oai_id(series), oai_id(letter.parent), oai_id(letter)])


@pytest.mark.parametrize(
    "remove", [lambda unit: edit_unit(unit, {}, by=SYSTEM, audience="internal"), lambda u: delete_units([u], by=SYSTEM)]
)
def test_l6_a_withdrawn_unit_is_reported_as_deleted_and_can_come_back(ask, collection, remove):
    letter = make_unit(collection, "Brief")
    age_all_items()
    remove(letter)
    assert changed(ask) == {oai_id(letter): "deleted"}
    assert ask("GetRecord", metadataPrefix="oai_dc", identifier=oai_id(letter)).find(".//{*}metadata") is None
    age_all_items()
    undo(ChangeSet.objects.first(), by=SYSTEM)
    assert changed(ask) == {oai_id(letter): None}


def test_the_datestamp_moves_with_all_that_a_record_shows_and_nothing_else(ask, collection):
    person, file = make_record("Alt, Anna"), make_unit(collection, "Mappe", "file")
    letter = make_unit(file, "Brief", actors=[link(person, "Verfasser")])
    envelope = make_unit(collection, "Umschlag", enclosures=[{"unit": letter.identifier}])
    series, restricted = (
        make_unit(collection, "Reihe", "class"),
        make_unit(collection, "Privat", "class", access="Nein"),
    )
    for change, expected in [
        (lambda: move_units([file], series, by=SYSTEM), [file]),
        (lambda: move_units([file], restricted, by=SYSTEM), [file, letter]),
        (lambda: edit_unit(letter, described(location="Regal 3"), by=SYSTEM), []),
        (lambda: edit_record(person, described(name="Neu, Anna"), by=SYSTEM), [letter]),
        (lambda: edit_unit(file, described("Kasten"), by=SYSTEM), [file, letter]),
        (lambda: edit_unit(letter, described("Karte"), by=SYSTEM), [letter, envelope]),
    ]:
        age_all_items()
        change()
        assert set(changed(ask)) == set(map(oai_id, expected))


def test_a_unit_appears_when_its_closure_ends(ask, collection, monkeypatch):
    file = make_unit(collection, "Akte", "file", closure=[{"until": "2050", "hides": True}])
    age_all_items()
    assert changed(ask) == {}
    monkeypatch.setattr(timezone, "localdate", lambda: datetime.date(2051, 1, 1))
    assert changed(ask) == {oai_id(file): None}


def test_the_datestamp_moves_when_a_record_no_longer_says_that_it_is_closed(ask, collection, monkeypatch):
    file = make_unit(collection, "Akte", "file", closure=[{"until": "2050"}])
    letter = make_unit(file, "Brief")
    age_all_items()
    assert changed(ask) == {}
    monkeypatch.setattr(timezone, "localdate", lambda: datetime.date(2051, 1, 1))
    assert set(changed(ask)) == {oai_id(file), oai_id(letter)}


def test_the_datestamp_moves_as_the_author_of_a_linked_work_is_withdrawn_and_deleted(ask, collection):
    author, faust = make_record("Goethe, Wolfgang", gnd_id="118540238"), make_record("Faust", "work")
    add_relation(faust, "author", make_record("Lenau"), by=SYSTEM)  # so the link's own author stays text
    poem = make_unit(collection, "Abschrift", works=[link(faust, author=author.name, author_gnd_id=author.gnd_id)])
    for change, is_named in [
        (lambda: edit_record(author, {}, by=SYSTEM, is_publishable=False), False),
        (lambda: delete_records([author], by=SYSTEM), True),
    ]:
        age_all_items()
        change()
        reply = ask("ListRecords", metadataPrefix="ead", **RECENT)
        assert (list(headers(reply)), "Goethe" in "".join(reply.itertext())) == ([oai_id(poem)], is_named)


def test_a_long_import_appears_only_when_it_is_complete(ask, collection):
    age_all_items()
    with staged(SYSTEM, "Imported", Right.IMPORT_EXPORT) as stage:
        with stage.batch() as log:
            save_units(log, [UnitDraft(new_keys(1)[0], "neu", "item", collection.pk)])
        assert changed(ask) == {}
    assert changed(ask) == {"oai:konvolut.localhost:neu": None}


def test_a_slow_change_is_stamped_with_the_time_of_its_commit(
    ask, collection, monkeypatch, django_capture_on_commit_callbacks
):
    age_all_items()
    clock = SimpleNamespace(time=lambda: 1_500_000_000)
    monkeypatch.setattr(datestamps, "time", clock)
    with django_capture_on_commit_callbacks(execute=True):
        edit_unit(collection, described("Geändert"), by=SYSTEM)
        clock.time = lambda: 1_500_000_060
    since_a_harvest_in_between = ask("ListIdentifiers", metadataPrefix="oai_dc", **{"from": "2017-07-14T02:40:30Z"})
    assert headers(since_a_harvest_in_between) == {oai_id(collection): None}


def test_the_switch_turns_the_interfaces_off(client, collection):
    Site.objects.create(pk=1, is_public=False)
    assert {client.get(path).status_code for path in ("/oai", "/sru", "/api/v1/units", "/api/v1/docs")} == {404}


def test_a_real_harvester_misses_nothing_while_units_are_edited(live_server, collection, monkeypatch):
    monkeypatch.setattr(repository, "RECORDS_A_PAGE", 4)
    units = add_units(collection, "item", [described(f"Brief {n}") for n in range(12)], by=SYSTEM)
    add_collection(collection.institution, described("Anderer"), by=SYSTEM, audience="external")
    age_all_items()
    titles = []
    with Scythe(f"{live_server.url}/oai") as harvester:
        for record in harvester.list_records(metadata_prefix="oai_dc", set_=collection.identifier):
            titles += record.metadata["title"]
            if len(titles) == 3:
                edit_unit(units[0], described("Geändert"), by=SYSTEM)
    assert titles == ["Nachlass Erna Muster", *(f"Brief {n}" for n in range(12)), "Geändert"]
