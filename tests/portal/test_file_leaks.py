"""Every way to a unit's files, before and after each way of taking them from the public."""

import datetime
import re
from types import SimpleNamespace

import pytest
import pyvips
from django.test import Client
from django.utils import timezone

from authority.operations.edit_record import edit_record
from cataloguing.models import Unit, Veil
from cataloguing.operations.change_units import ChangeAudience
from cataloguing.operations.delete_units import delete_units
from cataloguing.operations.edit_unit import edit_unit
from cataloguing.operations.follow_closures import recompute_closures
from cataloguing.operations.move_units import move_units
from cataloguing.operations.review_proposals import accept_proposals
from cataloguing.search import index
from cataloguing.search.conditions import Keyed
from cataloguing.search.finder import Finder
from cataloguing.search.terms import Key
from cataloguing.store.veiling import veil
from core.accounts import rights
from core.accounts.rights import SYSTEM, Right
from core.db.projections import find_damage
from core.errors import Conflict, Forbidden
from core.history.recording import changing
from core.history.undo import undo
from core.models import ChangeSet, Proposal
from core.operations.institutions import change_institution
from core.operations.site import change_site
from exports.deliveries import counting
from exports.deliveries.archive import deliver
from exports.deliveries.states import delivery_states
from exports.deliveries.targets import TARGETS
from exports.formats.common.source import Source
from portal.interfaces.oai import datestamps
from portal.models import OaiItem
from tests.makers import described, link, make_record, make_unit
from tests.publishing import CC_BY, SITE, address_of, change, release_scan, remove, sound
from tests.scans import attach, pdf, scan
from tests.targets import made

pytestmark = pytest.mark.database
MARKER = "Verschwiegen"
CLOSED = {"closure": [{"until": "2190"}]}
_TRACES = re.compile(r'/katalog/datei/|manifest\.json|mets\.xml|#scans|DigitizedItems>1|"has_files": true')
_OF_THE_REQUEST = re.compile(rb'value="\w{64}"|nonce="[^"]*"|<responseDate>[^<]*')
VISITOR = Client()


def tagged_scan():
    image = pyvips.Image.new_from_buffer(scan(width=900, height=700), "").copy()
    image.set_type(pyvips.GValue.gstr_type, "exif-ifd0-Artist", MARKER)
    image.set_type(pyvips.GValue.blob_type, "xmp-data", f"<x:xmpmeta>{MARKER}</x:xmpmeta>".encode())
    content = bytes(image.jpegsave_buffer())
    assert content.count(MARKER.encode()) == 2
    return content


@pytest.fixture
def site(collection, settings, tmp_path, monkeypatch):
    """A letter with released files. Each datestamp that is given is later than the last."""
    settings.KONVOLUT_HOME, settings.KONVOLUT_URL = tmp_path, SITE
    seconds = iter(range(10**9, 2 * 10**9))
    monkeypatch.setattr(datestamps, "_now", lambda: next(seconds))
    change_institution(collection.institution, by=SYSTEM, sector="Sonstige")
    folder = make_unit(collection, "Briefe", "file")
    letter = make_unit(folder, "Brief")
    contents = {f"{MARKER}.jpg": tagged_scan(), f"Frau Dr. {MARKER}": pdf(2), f"{MARKER}.WAV": sound()}
    files = [page for name, content in contents.items() for page in attach(letter, content, name)]
    change(*files, is_public=True)
    return SimpleNamespace(
        collection=collection, folder=folder, letter=letter, files=files, release=ChangeSet.objects.first()
    )


def ways_to(site):
    """The addresses that give the files themselves."""
    image, first, _second, recording = (f"/katalog/datei/{file.pk}" for file in site.files)
    parts = ("", "/info.json", "/0,0,256,256/128,/0/default.jpg", "/full/!150,150/0/default.jpg")
    return [
        *(f"{page}/bild{part}" for page in (image, first) for part in (*parts, "/full/max/0/default.jpg")),
        *(f"{file}/original" for file in (first, recording)),
        *(address_of(site.letter, name) for name in ("manifest.json", "mets.xml")),
    ]


def mentions_of(site):
    """All else that tells of them."""
    search = "/sru?operation=searchRetrieve&version=1.2&query=Brief&recordSchema="
    addresses = [
        address_of(site.collection, "ead.xml"),
        *(f"/oai?verb=ListRecords&metadataPrefix={prefix}" for prefix in ("oai_dc", "ead", "marcxml")),
        *(search + schema for schema in ("isad", "dc", "ead", "marcxml")),
        *("/api/v1/units", f"/api/v1/units/{site.letter.identifier}/files"),
    ]
    found = {address: said_by(VISITOR.get(address)) for address in addresses}
    source = Source.of(site.collection)
    if source.base_url and Unit.objects.get(pk=site.collection.pk).audience == "external":
        found |= {name: made(name, site.collection, SITE).decode() for name in ("kalliope", "ddb", "marc")}
    return found


def said_by(response):
    return _OF_THE_REQUEST.sub(b"", response.getvalue()).decode(errors="replace") + str(response.headers)


def found_with_a_copy():
    """By the search's filter and by its facet alike."""
    is_hit = ">Brief</a>" in VISITOR.get("/katalog/suche/?digital=on").text
    assert ("digital=on" in VISITOR.get("/katalog/suche/?q=Brief").text) == is_hit
    return is_hit


def stamp_of(unit):
    return OaiItem.objects.get(unit_pk=unit.pk).datestamp


def changes_to_deliver():
    counting.count_all()
    return [state.counts.summary for state in delivery_states(SYSTEM) if state.has_changed]


def _veil(site):
    with changing(SYSTEM, "Veiled", Right.PUBLISH) as log:
        edit_unit(site.folder, {"notes": [{"text": "intern", "internal": True}]}, by=SYSTEM)
        veil(log, [site.letter.pk])
    assert Veil.objects.exists()


def _unit_for(site, **elements):
    return make_unit(site.collection, "Anderes", "file", **elements)


WITHDRAWALS = {
    "withdrawn": lambda site: change(*site.files, is_public=False),
    "release undone": lambda site: undo(site.release, by=SYSTEM),
    "files in the trash": lambda site: remove(*site.files),
    "moved to an internal unit": lambda site: change(*site.files, unit=_unit_for(site, audience="internal")),
    "moved to a closed unit": lambda site: change(*site.files, unit=_unit_for(site, **CLOSED)),
    "unit internal": lambda site: edit_unit(site.letter, {}, by=SYSTEM, audience="internal"),
    "ancestor internal": lambda site: edit_unit(site.folder, {}, by=SYSTEM, audience="internal"),
    "collection internal": lambda site: edit_unit(site.collection, {}, by=SYSTEM, audience="internal"),
    "unit closed": lambda site: edit_unit(site.letter, CLOSED, by=SYSTEM),
    "ancestor closed": lambda site: edit_unit(site.collection, CLOSED, by=SYSTEM),
    "closed in secret": lambda site: edit_unit(
        site.folder, {"closure": [{"until": "2190", "internal": True}]}, by=SYSTEM
    ),
    "ancestor hidden": lambda site: edit_unit(site.folder, {"closure": [{"until": "2190", "hides": True}]}, by=SYSTEM),
    "unit moved under a closure": lambda site: move_units([site.letter], _unit_for(site, **CLOSED), by=SYSTEM),
    "ancestor in the trash": lambda site: delete_units([site.folder], by=SYSTEM),
    "veiled": _veil,
    "switched off": lambda site: change_site(by=SYSTEM, is_public=False),
}


@pytest.mark.parametrize("way", WITHDRAWALS)
def test_after_a_withdrawal_nothing_gives_or_names_the_files_not_even_from_a_cache(site, way):
    before = {address: VISITOR.get(address) for address in ways_to(site)}
    for address, answer in before.items():
        assert answer.status_code in (200, 303), address
        assert "no-cache" in answer["Cache-Control"], address
        assert MARKER.lower() not in said_by(answer).lower(), address
    mentions = mentions_of(site)
    assert [name for name, text in mentions.items() if MARKER in text or not _TRACES.search(text)] == []
    assert found_with_a_copy()
    deliver(TARGETS["kalliope"], Source.of(site.collection), by=SYSTEM)
    stamp, never = stamp_of(site.letter), said_by(VISITOR.get("/katalog/datei/999/bild/info.json"))

    WITHDRAWALS[way](site)
    for address, answer in before.items():
        conditions = {"If-None-Match": answer.get("ETag", "*"), "If-Modified-Since": "Fri, 01 Jan 2190 00:00:00 GMT"}
        assert said_by(VISITOR.get(address, headers=conditions)) == never, address
        assert VISITOR.head(address, headers={"Range": "bytes=0-9"}).status_code == 404, address
    assert [name for name, text in mentions_of(site).items() if _TRACES.search(text)] == []
    assert not found_with_a_copy()
    if way not in ("switched off", "veiled"):
        assert stamp_of(site.letter) > stamp
        assert changes_to_deliver() or way == "collection internal"  # that has nothing to deliver
        assert find_damage() == []

        stamp = stamp_of(site.letter)
        undo(ChangeSet.objects.first(), by=SYSTEM)
        assert {VISITOR.get(address).status_code for address in before} == {200, 303}
        assert found_with_a_copy()
        assert stamp_of(site.letter) > stamp
        assert find_damage() == []


def test_a_withdrawal_in_turns_takes_the_files_of_every_unit(site, few_are_many):
    others = [make_unit(site.folder, "Karte") for _unit in range(4)]
    pages = [release_scan(unit, 300, 400) for unit in others]
    ChangeAudience([site.folder.pk, *(unit.pk for unit in others)], "internal", by=SYSTEM).carry_out()
    assert {VISITOR.get(f"/katalog/datei/{page.pk}/bild/info.json").status_code for page in pages} == {404}
    undo(ChangeSet.objects.first(), by=SYSTEM)
    edit_unit(site.collection, CLOSED, by=SYSTEM)
    assert not found_with_a_copy()
    assert find_damage() == []


def test_an_image_never_goes_out_as_it_came_and_a_download_has_a_name_of_ours(site):
    image, first, _second, recording = site.files
    assert VISITOR.get(f"/katalog/datei/{image.pk}/original").status_code == 404
    for file, suffix in ((first, "pdf"), (recording, "wav")):
        name = VISITOR.get(f"/katalog/datei/{file.pk}/original")["Content-Disposition"]
        assert name == f'attachment; filename="{site.letter.identifier}-{file.pk}.{suffix}"'


def test_a_change_to_internal_files_changes_no_output_and_no_datestamp(site):
    def outputs():
        pages = [*ways_to(site), "/katalog/suche/?digital=on", "/katalog/suche/?q=Brief", "/sitemap-einheiten-1.xml"]
        pages += [address_of(unit) for unit in (site.collection, site.folder, site.letter)]
        return mentions_of(site) | {address: said_by(VISITOR.get(address)) for address in pages}

    deliver(TARGETS["kalliope"], Source.of(site.collection), by=SYSTEM)
    outputs()  # makes the derivatives, from which all later pictures are cut alike
    before = outputs()
    internal = [*attach(site.letter, scan((1, 2, 3))), *attach(site.letter, sound(1), "a.wav"), *attach(site.folder)]
    change(internal[0], position=0, label=MARKER, rights=CC_BY)
    change(internal[1], unit=site.collection)
    remove(*attach(site.letter, pdf(3), "b.pdf"))
    assert not any(state.needs_comparing for state in delivery_states(SYSTEM))
    assert outputs() == before
    assert {VISITOR.get(f"/katalog/datei/{file.pk}/bild/info.json").status_code for file in internal} == {404}
    assert VISITOR.get(f"/katalog/datei/{internal[1].pk}/original").status_code == 404
    assert find_damage() == []


def test_a_datestamp_moves_if_and_only_if_the_record_shows_the_change(site):
    image, first, second, _recording = site.files
    steps = [
        (lambda: change(second, label="2v", position=first.position - 1), False),
        (lambda: change(second, rights=CC_BY), True),
        (lambda: change(second, unit=site.folder), True),
        (lambda: release_scan(site.letter), True),
        (lambda: change(image, position=10**15), True),
    ]
    for number, (step, shows) in enumerate(steps):
        stamp, record = stamp_of(site.letter), made("kalliope", site.letter)
        step()
        assert (stamp_of(site.letter) > stamp, made("kalliope", site.letter) != record) == (shows, shows), number
    assert find_damage() == []


@pytest.mark.parametrize("closure", [{}, {"hides": True}, {"internal": True}])
def test_when_a_closure_ends_by_the_calendar_everything_follows(site, monkeypatch, closure):
    today = timezone.localdate()
    edit_unit(site.folder, {"closure": [{"until": today.isoformat(), **closure}]}, by=SYSTEM)
    assert not any(map(_TRACES.search, mentions_of(site).values()))
    assert not found_with_a_copy()
    deliver(TARGETS["kalliope"], Source.of(site.collection), by=SYSTEM)
    stamp = stamp_of(site.letter)

    monkeypatch.setattr(timezone, "localdate", lambda *_moment: today + datetime.timedelta(days=1))
    assert {VISITOR.get(address).status_code for address in ways_to(site)} == {200, 303}
    assert all(map(_TRACES.search, mentions_of(site).values()))
    assert found_with_a_copy()
    assert stamp_of(site.letter) > stamp
    assert changes_to_deliver() != []
    assert find_damage() == []


def test_staff_find_internal_files_too_and_the_index_can_be_rebuilt(site, archivist):
    attach(site.folder)
    for _again in range(2):
        found = [set(Finder(reader).find(Keyed(Key.DIGITAL_COPY))) for reader in (rights.VISITOR, archivist)]
        assert found == [{site.letter.pk}, {site.letter.pk, site.folder.pk}]
        index.rebuild()


def test_a_trainee_cannot_open_released_files_by_moving_their_unit(site, make_user):
    trainee = make_user("trainee")
    edit_unit(site.folder, CLOSED, by=SYSTEM)
    move_units([site.letter], site.collection, by=trainee)
    assert VISITOR.get(address_of(site.letter, "manifest.json")).status_code == 404
    with pytest.raises(Conflict, match="auch für die Scans"):
        accept_proposals([Proposal.objects.get().pk], by=make_user("archivist"))
    edit_unit(site.letter, {}, by=SYSTEM, audience="internal")
    with pytest.raises(Forbidden):
        move_units([site.letter], site.collection, by=make_user("trainee", "zweite"))


def test_a_trainee_cannot_open_released_files_by_entering_a_death(site, make_user):
    erna, address = make_record("Muster, Erna"), address_of(site.letter, "manifest.json")
    closed = {"actors": [link(erna, "Verfasser")], "closure": [{"years": "10", "after": "death"}]}
    edit_unit(site.folder, closed, by=SYSTEM)
    edit_record(erna, described(existence="1900-1950"), by=make_user("trainee"))
    accept_proposals([Proposal.objects.get().pk], by=make_user("authority_editor"), overrule=True)
    assert VISITOR.get(address).status_code == 404
    recompute_closures(by=make_user("archivist"))
    assert VISITOR.get(address).status_code == 200
