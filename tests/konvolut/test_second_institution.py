"""Seeded internal work at one institution. The administrator of another reads the same before and after, everywhere."""

import itertools
import random
import re
from urllib.parse import urlencode

import pytest
from django.test import Client

from authority.models import Record, Relation
from authority.operations.add_record import add_record
from authority.operations.delete_records import delete_records
from authority.operations.edit_record import edit_record
from authority.operations.merge_records import merge_records
from authority.operations.relate_records import add_relation, remove_relation
from cataloguing.models import Unit
from cataloguing.models.accessions import Accession
from cataloguing.operations.add_units import add_collection
from cataloguing.operations.delete_units import delete_units
from cataloguing.operations.edit_accessions import save_accession
from core.db.projections import find_damage
from core.history.undo import undo
from core.models import ChangeSet, Institution, Term
from portal.interfaces.api.tokens import issue_token
from tests.konvolut.routes import all_routes
from tests.makers import described, link, make_unit

SECRET = "Tresor"
_DATED_FILES = ("verwaltung/sicherungen", "tabellen/vorlage", "normdaten/austausch/bestand", "konto/")
"""What these give holds the time of the request."""
_OF_THE_REQUEST = re.compile(r'\b\w{64}\b|\b[0-9a-f]{32}\b|nonce="[^"]*"|<responseDate>[^<]*')


class Work:
    """A is the institution that works, B the one that looks on. They share a person, a place and a subject."""

    def __init__(self, a, b, seed):
        self.a, self.b, self.random, self.numbers = a, b, random.Random(seed), itertools.count(77)
        self.person = self.record("Kubin, Alfred", gnd_id="118567365")
        self.place, self.subject = self.record("Bern", "place"), self.record("Kunst", "subject")
        self.of_b = add_record("person", described(name="Piper, Reinhard"), by=b)
        self.shared = [self.person, self.place, self.subject, self.of_b]
        self.collection, top = (self.collection_of(by) for by in (a, b))
        names = [link(self.person, "Bestandsbildner"), link(self.of_b, "Verfasser")]
        self.unit_of_b = make_unit(top, "Akte", "file", by=b, actors=names, dates="1921", places=[link(self.place)])
        self.hidden = [self.record(self.text(), is_publishable=False)]

    def collection_of(self, by):
        at = Institution.objects.get(pk__in=by.roles)
        return add_collection(at, described("Nachlass"), by=by, audience="external")

    def text(self):
        return f"{SECRET}, Vera {next(self.numbers)}"

    def record(self, name, kind="person", elements=None, **options):
        return add_record(kind, described(name=name, **(elements or {})), by=self.a, **options)

    def hidden_record(self, kind="person", name=None, **options):
        hiding = self.random.choice([{"is_publishable": False}, {"is_incidental": True}])
        elements = {"history": self.text(), "variant_names": self.text()}
        self.hidden.append(self.record(name or self.text(), kind, elements, **hiding, **options))
        return self.hidden[-1]

    def say(self, record, name, text=None, **parts):
        record.refresh_from_db()
        statement = {"text": text or self.text(), "internal": True, **parts}
        edit_record(record, {name: [statement, *record.description.get(name, [])]}, by=self.a)

    def hidden_unit(self):
        actors = [link(self.person, "Adressat"), link(self.of_b, "Verfasser"), link(self.hidden_record(), "Verfasser")]
        return make_unit(self.collection, self.text(), by=self.a, audience="internal", actors=actors, dates="1750")

    def take_back(self, change):
        change()
        undo(ChangeSet.objects.first(), by=self.a)

    def changes(self):
        pick, a = self.random.choice, self.a
        actors, accession = [self.person, self.of_b], Accession(institution=self.collection.institution)
        return [
            *(lambda r=record, n=name: self.say(r, n) for record in actors for name in ("history", "variant_names")),
            *(lambda name=name: self.say(pick(self.shared), name) for name in ("maintenance_notes", "identifiers")),
            lambda: self.say(self.of_b, "existence", "1750-1790"),
            lambda: self.say(self.person, "places", kind="Geburtsort"),
            lambda: self.take_back(lambda: self.say(pick(self.shared), "history")),
            lambda: self.hidden_record(name="Kubin, Alfred"),
            lambda: self.hidden_record("subject", parent=self.subject),
            lambda: self.hidden_record("place", parent=self.place),
            lambda: self.say(pick(self.hidden), "history"),
            lambda: add_relation(pick(actors), "spouse", self.hidden_record(), by=a, note=self.text()),
            lambda: add_relation(self.hidden_record(), "spouse", None, by=a, name=self.text()),
            lambda: remove_relation(add_relation(self.person, "spouse", self.hidden_record(), by=a), by=a),
            lambda: delete_records([self.record(self.text(), is_publishable=False)], by=a),
            lambda: merge_records(self.record(self.text(), is_publishable=False), into=self.hidden[0], by=a),
            self.hidden_unit,
            lambda: delete_units([self.hidden_unit()], by=a),
            lambda: save_accession(
                accession, {"content": SECRET, "record_pks": [self.person.pk]}, by=a, new_contact=self.text()
            ),
        ]

    def addresses(self):
        """Every page at the keys of what is shared, and those that take their subject from the query."""
        records, unit = [record.pk for record in self.shared], self.unit_of_b
        role, born = (Term.objects.get(label=label) for label in ("Adressat", "Geburtsort"))
        by_key = {"normdaten/": records, "verlauf/<": records, "einheiten/": [unit.pk], "": [unit.parent_id]}
        words = {"kind": ["record"], "target": ["kalliope"], "any": ["x"]}
        for route in all_routes():
            if not (route.is_public or route.pattern.startswith(_DATED_FILES)):
                keys = next(keys for start, keys in by_key.items() if route.pattern.startswith(start))
                yield from itertools.islice(route.addresses(keys, words), len(keys))
        yield from (f"/verwaltung/vokabulare/{term.vocabulary}/{term.pk}/" for term in (role, born))
        yield from (f"/normdaten/thesaurus/?art={kind}" for kind in ("place", "subject"))
        yield from (f"/api/v1/records/{record.identifier}" for record in self.shared)
        for text in (SECRET, "Kubin", "Piper 1750", ""):
            query = urlencode({"q": text, "kinds": "person"})
            yield from (f"{page}?{query}" for page in ("/suche/", "/normdaten/", "/normdaten/auswahl/"))
            yield from (
                f"/normdaten/?{query}&feld=all&folge=changed",
                f"/api/v1/records?{query}",
                f"/api/v1/units?{query}",
            )

    def addresses_of_the_hidden(self):
        """Of one hidden record, relation and unit, and of every change set."""
        record = self.random.choice(self.hidden[1:])
        unit = Unit.objects.filter(title__contains=SECRET).first()
        relation = Relation.objects.filter(target__isnull=False).first()
        for route in all_routes():
            if route.pattern.startswith(("normdaten/", "verlauf/<")):
                yield from route.addresses([record.pk], {"kind": ["record"], "any": ["x"]})
            elif route.pattern.startswith(("einheiten/", "katalog/vorschau/")):
                yield from route.addresses([unit.pk], {"any": ["x"]})
        yield from (f"/verlauf/aenderung/{pk}/" for pk in ChangeSet.objects.values_list("pk", flat=True))
        yield f"/normdaten/{self.person.pk}/beziehungen/{relation.pk}/"
        yield from (f"/verlauf/relation/{relation.pk}/", f"/api/v1/records/{record.identifier}")
        for page in ("zusammenfuehren", "loeschen", "sammelaenderung", "abgleich", "nennungen", "thesaurus/auswahl"):
            yield f"/normdaten/{page}/?record={record.pk}&record={self.person.pk}"
        yield from (f"/suche/?record={record.pk}", f"/normdaten/?q={record.identifier}")
        yield f"/normdaten/thesaurus/ebene/?art=subject&unter={self.subject.pk}"


@pytest.fixture
def work(make_user, seed):
    elsewhere = Institution.objects.create(isil="DE-MUS-000002", name="Anderes Archiv")
    return Work(make_user("administrator", "a"), make_user("administrator", "b", elsewhere), seed)


@pytest.fixture
def read(work):
    client = Client(headers={"Authorization": f"Bearer {issue_token('Probe', by=work.b)}"})
    client.force_login(work.b)

    def answer_at(address):
        response = client.get(address)
        assert response.status_code < 500, address
        return response.status_code, _OF_THE_REQUEST.sub("", response.getvalue().decode(errors="replace"))

    return answer_at


def lines_of(answer):
    status, text = answer
    return {status, *text.splitlines()}


@pytest.mark.parametrize("seed", [1])
def test_a_second_institution_learns_nothing_of_internal_work(work, read):
    before = {address: read(address) for address in work.addresses()}
    assert sum(status == 200 for status, _text in before.values()) > 90
    for change in work.random.sample(changes := work.changes(), len(changes)):
        change()
    assert Record.objects.filter(name__contains=SECRET).count() == 8
    differing = {address: lines_of(answer) ^ lines_of(read(address)) for address, answer in before.items()}
    assert {address: lines for address, lines in differing.items() if lines} == {}
    assert [address for address in work.addresses_of_the_hidden() if SECRET in read(address)[1]] == []
    assert find_damage() == []
