"""Crawls the whole public side, found in the URL configuration and by following links, for what must stay inside.

Hidden things carry a marker that no answer may contain. Nor may they change any answer, so that counts, facets and
orders give nothing away: the site is crawled before they are added and after.
"""

import datetime
import io
import re
from urllib.parse import urlencode, urljoin, urlsplit

import pypdf
import pytest
from django.test import Client
from lxml import html

from authority.operations.edit_record import edit_record
from authority.operations.move_records import move_records
from authority.operations.relate_records import add_relation
from authority.relations.roles import Roles
from cataloguing.models.accessions import Accession
from cataloguing.operations.add_units import add_collection
from cataloguing.operations.change_units import set_audience
from cataloguing.operations.edit_accession_files import add_accession_files
from cataloguing.operations.edit_accessions import save_accession
from cataloguing.operations.edit_unit import edit_unit
from cataloguing.operations.record_disposals import record_disposal
from core.accounts.rights import SYSTEM
from core.operations.site import change_site
from tests.conservation import box_with, note_on
from tests.konvolut.routes import all_routes
from tests.makers import add_teamwork, described, flag_records, link, make_record, make_unit
from tests.portraits import portray
from tests.scans import scan, stored
from tests.stacks import boxes_around, move

MARKER, HIDDEN_NUMBER = "Verschwiegen", "118540238"
NOT_OF_THE_PUBLIC_SIDE = ("healthz", "anmelden/", "abmelden/", "einrichten/", "robots.txt")
PART = MARKER[1:-2]
"""Finds the marker, yet may be repeated in a page."""
QUESTIONS = {
    "oai": [
        {"verb": "ListSets"},
        *({"verb": "ListRecords", "metadataPrefix": prefix} for prefix in ("oai_dc", "ead", "marcxml")),
    ],
    "sru": [{"operation": "searchRetrieve", "version": "1.2", "query": q} for q in ("Brief", f"{MARKER[:-2]}*")],
    "sru/normdaten": [{"operation": "searchRetrieve", "version": "1.2", "query": q} for q in ("Kubin", PART)],
    "katalog/suche/": [
        {"folge": "oldest"},
        {"modus": "briefe", "absender": PART},
        {"name": PART},
        {"von": 1700, "bis": 1800},
    ],
    "katalog/namen/": [{"q": PART, "feld": "all"}, {"zeit": "1700-1800"}],
}
_CHANGING = re.compile(r'value="\w{64}"|nonce="[^"]*"|\d{4}-\d\d-\d\dT[\d:.]+(Z|\+[\d:]+)?|\d{14}\.\d')
VISITOR = Client()


def public_routes():
    return [r for r in all_routes() if r.is_public and r.pattern and not r.pattern.startswith(NOT_OF_THE_PUBLIC_SIDE)]


def addresses_for(identifiers):
    words = {"any": identifiers, "number": ["118567365", HIDDEN_NUMBER]}
    for route in public_routes():
        for path in route.addresses([1], words):
            yield path
            questions = [] if "<" in route.pattern else [{"q": f"{MARKER[:-2]}*"}, *QUESTIONS.get(route.pattern, ())]
            yield from (f"{path}?{urlencode(question)}" for question in questions)
    for page in ("suche/?mit=", "suche/?zweig=", "thesaurus/?begriff=", "thesaurus/zweig/?begriff="):
        yield from (f"/katalog/{page}{identifier}" for identifier in identifiers)


def answer_at(address):
    response = VISITOR.get(address)
    content = response.getvalue()
    if content.startswith(b"%PDF"):
        pages = pypdf.PdfReader(io.BytesIO(content)).pages
        return response.status_code, "".join(page.extract_text() for page in pages)
    return response.status_code, _CHANGING.sub("", content.decode(errors="replace") + response.get("Location", ""))


def crawl(addresses):
    """These addresses, and one of each further kind that their pages link to."""
    answers = {address: answer_at(address) for address in addresses}
    kinds = {}
    for address, (_status, text) in answers.items():
        for href in html.fromstring(text).xpath("//main//a/@href") if text.startswith("<!doctype html>") else ():
            target = urlsplit(urljoin(address, href))
            if target.query and target.path.startswith("/katalog/"):
                kinds.setdefault(
                    (target.path, *re.findall(r"(\w+)=", target.query)[-1:]), f"{target.path}?{target.query}"
                )
    return answers | {address: answer_at(address) for address in kinds.values()}


def marked(answers):
    assert all(status < 500 for status, _text in answers.values())
    return [
        a
        for a, (_s, text) in answers.items()
        if MARKER.lower() in text.lower() or (HIDDEN_NUMBER in text and HIDDEN_NUMBER not in a)
    ]


@pytest.fixture
def public(collection, settings, tmp_path):
    settings.KONVOLUT_HOME = tmp_path
    kubin, piper = make_record("Kubin, Alfred", gnd_id="118567365"), make_record("Piper, Reinhard")
    edit_record(kubin, described(occupations="Zeichner"), by=SYSTEM)  # EAC-CPF states the days of revisions
    kubin.refresh_from_db()
    bern = make_record("Bern", "place", elements={"coordinates": [{"latitude": "46.95", "longitude": "7.45"}]})
    actors = [link(kubin, "Verfasser"), link(piper, "Adressat")]
    letter = make_unit(collection, "Brief", dates="1921", actors=actors, places=[link(bern)])
    return collection, letter, kubin, bern


def add_hidden_things(collection, letter, kubin, bern):
    def internal(text=MARKER, **parts):
        return {"text": text, "internal": True, **parts}

    person = make_record(f"{MARKER}, Vera", gnd_id=HIDDEN_NUMBER, is_publishable=False, dates="1750-1790")
    passing = make_record(f"{MARKER}, Paul", is_incidental=True)
    canton = make_record(f"Kanton {MARKER}", "place", is_publishable=False)
    make_record(f"Gasse {MARKER}", "place", parent=bern, is_publishable=False)
    move_records([bern], under=canton, by=SYSTEM)
    additions = {"history": [internal()], "variant_names": [internal()], "existence": [internal("1750-1790")]}
    edit_record(kubin, kubin.description | additions | described(maintenance_notes=MARKER), by=SYSTEM)
    add_relation(kubin, "spouse", person, note=MARKER, by=SYSTEM)
    add_relation(kubin, min(Roles().reference_codes()), passing, by=SYSTEM)
    for shown in (kubin, person, passing):
        portray(shown, collection.institution, name=MARKER, credit=MARKER, is_public=shown is not kubin)
    agreed = dict.fromkeys(("content", "extent", "terms", "note", "use_conditions"), MARKER)
    agreed |= {"title_kind": "deposit", "term_end": datetime.date(2041, 3, 4), "insurance_value": HIDDEN_NUMBER}
    agreed |= {"closure": [{"until": "2999", "hides": True}], "record_pks": [kubin.pk]}
    agreed |= {"collection_pks": [collection.pk], "branch_pks": [letter.pk]}
    accession = save_accession(Accession(institution=collection.institution), agreed, by=SYSTEM, new_contact=MARKER)
    returned = dict.fromkeys(("what", "recipient", "reason"), MARKER)
    record_disposal(accession, by=SYSTEM, kind="return", date=datetime.date(2020, 1, 1), is_whole=False, **returned)
    add_accession_files(accession, [stored(scan(), MARKER), stored(MARKER.encode(), "Vertrag.txt")], by=SYSTEM)

    linked = {"actors": [link(kubin, "Verfasser"), link(passing, "Adressat")], "places": [link(bern)], "dates": "1750"}
    series = make_unit(collection, f"Serie {MARKER}", "class", audience="internal")
    below = make_unit(series, f"Brief {MARKER}", enclosures=[{"unit": letter.identifier}], **linked)
    closed = make_unit(collection, f"Brief {MARKER}", closure=[{"until": "2999", "hides": True}], **linked)
    make_unit(letter, f"Beilage {MARKER}", audience="internal")
    other = add_collection(collection.institution, described(MARKER, tectonics=MARKER), by=SYSTEM, audience="internal")
    additions = {
        **{name: [internal()] for name in ("shelfmark", "notes", "contents", "extent", "access")},
        "location": [{"text": MARKER}],
        "dates": [*letter.description["dates"], internal("1750")],
        "actors": [
            *letter.description["actors"],
            link(person, "Adressat", as_found=MARKER),
            link(passing, "Verfasser", internal=True),
        ],
        "digital_copies": [internal(url=f"https://example.org/{MARKER}")],
        "enclosures": [{"unit": below.identifier}],
    }
    edit_unit(letter, letter.description | additions, by=SYSTEM)
    edit_unit(letter, {"containers": [{"kind": "Kasten", "text": MARKER, "internal": True}]}, by=SYSTEM)
    move(boxes_around(letter)[0], f"Haus {MARKER}", f"Regal {MARKER}")
    for about in (collection, letter):
        note_on(about, MARKER, measure=MARKER)
    for about in (series, box_with(closed, f"{MARKER}2")):
        note_on(about, MARKER, bars_issue=True)
    add_teamwork(MARKER, [collection, letter], [kubin, bern])
    return [below, closed, other, person, passing, canton]


def test_hidden_things_show_nowhere_and_change_no_answer(public):
    before = crawl(addresses_for([thing.identifier for thing in public]))
    hidden = add_hidden_things(*public)
    after = {address: answer_at(address) for address in before}
    assert marked(after) == []
    for address in before:
        assert (address, *after[address][1].splitlines()) == (address, *before[address][1].splitlines())
        assert after[address][0] == before[address][0], address
    showing = [address for address, (status, text) in after.items() if status == 200 and "Kubin" in text]
    for part in (
        "/oai",
        "/sru?",
        "/sru/normdaten",
        "/api/",
        "ead.xml",
        "cmif.xml",
        ".pdf",
        "/korrespondenz/",
        "/register/",
        "eac-cpf",
    ):
        assert any(part in address for address in showing), part

    never = {address: answer_at(address) for address in addresses_for(["nie-da"]) if "nie-da" in address}
    for thing in hidden:
        for address, (status, text) in never.items():
            expected = status, text.replace("nie-da", thing.identifier)
            assert answer_at(address.replace("nie-da", thing.identifier)) == expected, address


def test_the_mark_not_to_be_issued_adds_one_sentence_and_nothing_of_its_note(public):
    fact = "Das Original kann zurzeit nicht bestellt werden."
    addresses = list(addresses_for([thing.identifier for thing in public[:2]]))
    before = {address: answer_at(address) for address in addresses}
    note_on(public[1], MARKER, measure=MARKER, bars_issue=True)
    after = {address: answer_at(address) for address in addresses}
    assert marked(after) == []
    changed = {address for address in addresses if after[address] != before[address]}
    page, in_api = f"/katalog/einheit/{public[1].identifier}/", {one for one in changed if one.startswith("/api/")}
    assert changed - in_api == {page}
    assert fact in after[page][1]
    for address in in_api:
        unmarked = after[address][1].replace('"is_not_to_be_issued": true', '"is_not_to_be_issued": false')
        assert unmarked == before[address][1]


def test_what_is_withdrawn_leaves_every_page_and_cached_file_at_once(public):
    collection, _letter, kubin, _bern = public
    person = make_record(f"{MARKER}, Vera", gnd_id=HIDDEN_NUMBER)
    actors = [link(kubin, "Verfasser"), link(person, "Adressat")]
    unit = make_unit(collection, f"Brief {MARKER}", actors=actors)
    showing = marked(crawl(addresses_for([collection.identifier, unit.identifier, person.identifier])))
    for part in ("/oai", "/sru", "/api/", "ead.xml", "cmif.xml", ".pdf", "beacon", "/vorschlaege/", "/suche/"):
        assert any(part in address for address in showing), part
    set_audience([unit.pk], "internal", by=SYSTEM)
    flag_records([person.pk], {"is_publishable": False}, by=SYSTEM)
    assert marked({address: answer_at(address) for address in showing}) == []


def test_the_switch_closes_the_whole_public_side(public):
    change_site(by=SYSTEM, is_public=False)
    statuses = {
        address: VISITOR.get(address).status_code for address in addresses_for([t.identifier for t in public[::2]])
    }
    assert {address for address, status in statuses.items() if status not in (401, 404, 405)} == set()
    assert VISITOR.get("/robots.txt").text == "User-agent: *\nDisallow: /\n"
