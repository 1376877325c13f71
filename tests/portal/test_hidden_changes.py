"""Seeded changes to a small site. Hidden ones change no public output; a datestamp moves exactly with its record."""

import datetime
import io
import itertools
import random
import re
from types import SimpleNamespace
from urllib.parse import urlencode

import pypdf
import pytest
from django.core.management import call_command
from django.test import Client
from django.utils import timezone
from lxml import etree

from authority.operations.delete_records import delete_records
from authority.operations.edit_record import edit_record
from authority.operations.relate_records import add_relation
from cataloguing.description.elements import ELEMENTS
from cataloguing.models import Unit
from cataloguing.operations.add_letter import add_letter
from cataloguing.operations.delete_units import delete_units
from cataloguing.operations.edit_unit import edit_unit
from cataloguing.operations.move_units import move_units
from core.accounts.rights import SYSTEM
from core.db.projections import find_damage
from core.history.undo import undo
from core.models import ChangeSet, Term
from core.operations.institutions import change_institution
from core.operations.terms import change_term
from portal.interfaces.formats import OAI_FORMATS
from portal.interfaces.oai import datestamps
from tests.makers import described, link, make_record, make_unit, reply_to

SECRET, AUTHOR = "Tresor", "118540238"
TEXTS = ("shelfmark", "title", "further_titles", "identifiers", "extent", "contents", "notes", "access", "holder")
QUERIES = (SECRET, f"{SECRET[:4]}*", f"NL {SECRET} 77", f'"{SECRET} 77"', f"Brief -{SECRET}", "Kubin", "NL 1/1", "")
_OF_THE_REQUEST = re.compile(r'value="\w{64}"|nonce="[^"]*"|<responseDate>[^<]*')
VISITOR = Client()


@pytest.fixture
def clock(monkeypatch):
    """Each change happens on a day of its own, and all reading at one moment, so that every date that moves shows."""
    start, days = datetime.datetime.now(datetime.UTC), itertools.count(1)

    class Clock(datetime.datetime):
        day = 0

        @classmethod
        def now(cls, tz=None):
            return start + datetime.timedelta(days=cls.day)

        @classmethod
        def run(cls, change):
            cls.day = next(days)
            change()
            cls.day = 0

    monkeypatch.setattr(timezone, "datetime", Clock)
    monkeypatch.setattr(datestamps, "time", SimpleNamespace(time=lambda: Clock.now().timestamp()))
    return Clock


class Site:
    def __init__(self, collection, seed):
        self.random, self.numbers, self.collection = random.Random(seed), itertools.count(77), collection
        self.kubin, self.piper = make_record("Kubin, Alfred", gnd_id="118567365"), make_record("Piper, Reinhard")
        self.author, self.bern = make_record("Goethe, Wolfgang", gnd_id=AUTHOR), make_record("Bern", "place")
        self.withdrawn = make_record(f"{SECRET}, Vera", is_publishable=False)
        self.files = [make_unit(collection, title, "file") for title in ("Briefe", "Werke")]
        names = {"writers": [{"record": self.kubin.pk}], "addressees": [{"record": self.piper.pk}]}
        self.letter = add_letter(self.files[0], names | described(dates="1921", shelfmark="NL 1/1"), by=SYSTEM)
        self.poem = make_unit(
            self.files[1],
            "Gedicht",
            identifiers="NL alt 3",
            works=[link(make_record("Faust", "work"), author="Goethe, Wolfgang", author_gnd_id=AUTHOR)],
            places=[link(self.bern)],
            digital_copies=[{"url": "https://example.org/1"}],
            enclosures=[{"unit": self.letter.identifier}],
        )
        self.public = [collection, *self.files, self.letter, self.poem]
        self.hidden = [make_unit(self.files[0], SECRET, "file", audience="internal")]

    def text(self, word):
        return f"NL {word} {next(self.numbers)}"

    def put(self, unit, name, statement):
        """Before the others, where a careless reader takes it for the main one. It displaces none that is shown."""
        known = Unit.objects.get(pk=unit.pk).description.get(name, [])
        if known and not ELEMENTS[name].repeatable:
            if statement.get("internal") and not known[0].get("internal"):
                return edit_unit(unit, described(location=self.text(SECRET)), by=SYSTEM)
            known = []
        return edit_unit(unit, {name: [statement, *(other for other in known if other != statement)]}, by=SYSTEM)

    def add_to_record(self, record, name, statement):
        record.refresh_from_db()
        edit_record(record, {name: [statement, *record.description.get(name, [])]}, by=SYSTEM)

    def hidden_changes(self):
        pick = self.random.choice

        def internal(text=None):
            return {"text": text or self.text(SECRET), "internal": True}

        def add_unit(**hiding):
            actors = [
                link(self.kubin, "Verfasser"),
                link(make_record(self.text(SECRET), is_incidental=True), "Adressat"),
            ]
            elements = {"actors": actors, "dates": "1750", "enclosures": [{"unit": self.poem.identifier}]}
            self.hidden.append(make_unit(pick(self.public[:3]), self.text(SECRET), **elements, **hiding))

        return [
            *(lambda name=name: self.put(pick(self.public), name, internal()) for name in TEXTS),
            lambda: self.put(self.poem, "shelfmark", internal(f"NL {SECRET} 77")),
            lambda: self.put(self.letter, "extent", internal("3 Postkarten")),
            lambda: self.put(pick(self.public), "dates", internal("1750")),
            lambda: self.put(pick(self.public), "location", {"text": self.text(SECRET)}),
            lambda: self.put(pick(self.public), "closure", {"until": "2900", "internal": True}),
            lambda: self.put(pick(self.public), "actors", link(self.withdrawn, "Bestandsbildner", as_found=SECRET)),
            lambda: self.put(self.poem, "actors", link(self.piper, "Verfasser", internal=True)),
            lambda: self.put(pick(self.public), "enclosures", {"unit": self.hidden[0].identifier}),
            lambda: self.put(pick(self.public), "related_units", reply_to(self.hidden[0])),
            lambda: self.put(self.hidden[0], "related_units", reply_to(self.letter)),
            lambda: self.put(self.poem, "related_units", reply_to(self.letter) | {"internal": True}),
            lambda: self.put(pick(self.hidden), "notes", {"text": self.text(SECRET)}),
            lambda: add_unit(audience="internal"),
            lambda: add_unit(closure=[{"until": "2999", "hides": True}]),
            lambda: move_units([self.hidden[0]], pick(self.public[:3]), by=SYSTEM, first=True),
            lambda: delete_units([make_unit(pick(self.files), SECRET, audience="internal")], by=SYSTEM),
            lambda: edit_record(self.withdrawn, described(name=self.text(SECRET)), by=SYSTEM),
            lambda: self.add_to_record(pick([self.kubin, self.piper]), "existence", internal("1750-1790")),
            lambda: self.add_to_record(self.kubin, "variant_names", internal()),
            lambda: self.add_to_record(self.kubin, "maintenance_notes", {"text": SECRET}),
            lambda: self.add_to_record(self.bern, "history", internal()),
            lambda: add_relation(self.kubin, "spouse", make_record(self.text(SECRET), is_publishable=False), by=SYSTEM),
        ]

    def shown_changes(self):
        """Some are undone at once, so that the site stays public."""
        pick, institution = self.random.choice, self.collection.institution
        role = Term.objects.get(vocabulary="roles", label="Adressat")
        lasting = [
            *(lambda name=name: self.put(pick(self.public), name, {"text": self.text("offen")}) for name in TEXTS),
            lambda: self.put(pick(self.public[:3]), "use_conditions", {"text": self.text("offen")}),
            lambda: self.put(pick(self.public[:3]), "closure", {"until": "2100"}),
            lambda: self.put(self.files[0], "enclosures", {"unit": self.poem.identifier}),
            lambda: self.put(self.letter, "related_units", reply_to(self.poem)),
            lambda: self.put(self.poem, "dates", {"text": "1911"}),
            lambda: move_units([self.letter], self.files[1], by=SYSTEM),
            lambda: edit_record(self.piper, described(name=self.text("offen")), by=SYSTEM),
            lambda: self.add_to_record(self.kubin, "existence", {"text": "1877-1959"}),
            lambda: change_institution(institution, by=SYSTEM, name=self.text("Archiv")),
            lambda: change_institution(institution, by=SYSTEM, copy_licence="https://example.org/frei"),
            lambda: change_institution(institution, by=SYSTEM, email="neu@example.org"),
            lambda: change_term(role, by=SYSTEM, code="dte"),
        ]
        passing = [
            *(lambda r=r: edit_record(r, {}, by=SYSTEM, is_publishable=False) for r in (self.kubin, self.author)),
            lambda: edit_unit(pick(self.public), {}, by=SYSTEM, audience="internal"),
            lambda: edit_unit(self.hidden[0], {}, by=SYSTEM, audience="external"),
            lambda: delete_units([self.poem], by=SYSTEM),
            lambda: delete_records([self.bern], by=SYSTEM, unlink=True),
        ]
        steps = [[change] for change in lasting] + [[change, undo_the_last] for change in passing]
        return [change for step in self.shuffled(steps) for change in step]

    def shuffled(self, changes):
        return self.random.sample(changes, len(changes))

    def addresses(self):
        units, actors = [unit.identifier for unit in self.public], [self.kubin.identifier, self.piper.identifier]
        sru = {"operation": "searchRetrieve", "version": "1.2"}
        return [
            *(f"/katalog/{page}" for page in ("", "bestaende/", "register/", "karte/", "thesaurus/", "namen/")),
            *(f"/katalog/einheit/{unit}/" for unit in units),
            *(f"/katalog/einheit/{units[0]}/{part}" for part in ("zweig/", "korrespondenz/", "ead.xml", "cmif.xml")),
            f"/katalog/einheit/{units[0]}/findbuch.pdf",
            *(f"/katalog/normdatensatz/{actor}/{part}" for actor in actors for part in ("", "eac-cpf.xml")),
            *(f"/katalog/suche/?{urlencode({'q': query})}" for query in QUERIES),
            *(f"/katalog/suche/?{query}" for query in ("von=1700&bis=1800", "folge=oldest", "modus=briefe")),
            *(f"/katalog/namen/{page}?q={SECRET}&feld=all" for page in ("", "vorschlaege/")),
            *(f"/sru?{urlencode(sru | {'query': query})}" for query in (SECRET, "NL", f'"NL {SECRET} 77"')),
            *(f"/sru/normdaten?{urlencode(sru | {'query': query})}" for query in (SECRET, "Kubin")),
            *(f"/api/v1/{path}" for path in ("units", f"units?q={SECRET}", "records", f"records?q={SECRET}")),
            *("/beacon.txt", "/sitemap.xml", "/sitemap-einheiten-1.xml", "/sitemap-normdaten-1.xml"),
            *("/oai?verb=Identify", "/oai?verb=ListSets"),
        ]

    def outputs(self, folder):
        found = {address: answer_at(address) for address in self.addresses()}
        top = self.collection.identifier
        for command in (("export_ead", top, "--profile", "ddb"), ("export_marc", top), ("export_terms",)):
            call_command(*command, "-o", folder / "out.xml", stdout=io.StringIO(), stderr=io.StringIO())
            found[command[0]] = (folder / "out.xml").read_text(encoding="utf-8")
        return found


def undo_the_last():
    undo(ChangeSet.objects.first(), by=SYSTEM)


def answer_at(address):
    response = VISITOR.get(address)
    assert response.status_code == 200, address
    if (content := response.getvalue()).startswith(b"%PDF"):
        return "".join(page.extract_text() for page in pypdf.PdfReader(io.BytesIO(content)).pages)
    return _OF_THE_REQUEST.sub("", content.decode())


def harvest():
    """The datestamp of each item, and all else that a harvester gets of it."""
    stamps, records = {}, {}
    for prefix in OAI_FORMATS:
        reply = etree.fromstring(VISITOR.get("/oai", {"verb": "ListRecords", "metadataPrefix": prefix}).content)
        for record in reply.iterfind("{*}ListRecords/{*}record"):
            identifier, stamp = record.findtext("{*}header/{*}identifier"), record.find("{*}header/{*}datestamp")
            stamps[identifier], stamp.text = stamp.text, ""
            records[identifier] = records.get(identifier, b"") + etree.tostring(record)
    return stamps, records


def differing(before, after):
    return {key for key in before | after if before.get(key) != after.get(key)}


@pytest.fixture
def site(clock, collection, settings, tmp_path, seed):
    settings.KONVOLUT_HOME = tmp_path
    change_institution(collection.institution, by=SYSTEM, sector="Sonstige")
    return Site(collection, seed)


@pytest.mark.parametrize("seed", [1])
def test_hidden_changes_change_no_output_hit_count_suggestion_or_datestamp(site, clock, tmp_path):
    before, harvested = site.outputs(tmp_path), harvest()
    for change in site.shuffled(site.hidden_changes() * 2):
        clock.run(change)
    after = site.outputs(tmp_path)
    for name, text in before.items():
        assert (name, *after[name].splitlines()) == (name, *text.splitlines())
    assert harvest() == harvested
    assert find_damage() == []


@pytest.mark.parametrize("seed", [1])
def test_a_datestamp_moves_if_and_only_if_its_record_changes(site, clock):
    for change in site.random.sample(site.hidden_changes(), 8):
        clock.run(change)
    (stamps, records), moved = harvest(), 0
    for number, change in enumerate(site.shown_changes()):
        clock.run(change)
        new_stamps, new_records = harvest()
        assert differing(stamps, new_stamps) == differing(records, new_records), (number, ChangeSet.objects.first())
        moved += len(differing(stamps, new_stamps))
        stamps, records = new_stamps, new_records
    assert moved > 40
    assert find_damage() == []
