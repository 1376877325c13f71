import random

import pytest

from authority.models import Record
from authority.models.names import Name
from authority.search import by_name, name_words
from authority.search.alphabet import browse
from authority.search.by_name import best_hits, matched_variants, search_names, with_word
from authority.search.identifiers import records_by_identifier
from authority.search.name_index import rebuild, verify
from authority.sharing.access import readable_rows
from authority.store.records import remove_records, save_records
from core.accounts.rights import SYSTEM, VISITOR, Right
from core.history.recording import changing
from tests.makers import make_record

pytestmark = [pytest.mark.database, pytest.mark.django_db]


def found(text, **options):
    options = {"among": Record.objects.all(), "by": SYSTEM} | options
    names = sorted(record.name for record in search_names(text, **options))
    assert sorted(hit.record.name for hit in best_hits(text, **options)) == names
    return names


@pytest.mark.parametrize(
    ("name", "queries"),
    [
        ("Bähler, Helene", ["bahler helene", "Helene Baehler", "BÄHLER,H.", "ähle", "bähler 1901"]),
        ("Abteilung für Meteorologie und Lufthygiene", ["abteilung lufthygiene", "hygiene abt"]),
        ("O’Brien, Flann", ["obrien", "O'Brien", "brien"]),
        ("Werk für Bauelemente", ["elemente"]),
        ("Łódź 100%_Straße", ["lodz strasse", "100%"]),
        ("Достоевский, Фёдор", ["федор достоевский"]),
    ],
)
def test_a_name_is_found_whatever_the_diacritics_punctuation_and_order(name, queries):
    make_record(name, dates="1901-1980")
    make_record("Zumstein, Otto")
    for query in queries:
        assert found(query) == [name], query
    for query in ("", "%", "\0", f"{name} otto", f"{name} 1777"):
        assert found(query) == [], query


def test_variants_are_found_and_internal_ones_only_in_the_editor():
    variants = [{"text": "Panter, Peter"}, {"text": "Geheim, Kurt", "internal": True}]
    record = make_record("Tucholsky, Kurt", elements={"variant_names": variants})
    assert best_hits("panter", by=SYSTEM) == [(record, "Panter, Peter")]
    assert matched_variants("kurt", [record.pk], by=SYSTEM) == {}
    assert (found("geheim"), found("geheim", by=VISITOR)) == ([record.name], [])
    assert not with_word("geh", prefix=True, by=VISITOR)
    assert with_word("kurt", by=VISITOR).get().record == record
    assert found("panter", among=Record.objects.filter(kind="place")) == []
    shown = browse("", Record.objects.all(), by=VISITOR).entries
    assert [entry.text for entry in shown] == ["Panter, Peter", "Tucholsky, Kurt"]


def test_a_visitor_finds_nothing_unless_the_public_records_are_given():
    make_record("Geheim, Erna", is_publishable=False)
    assert best_hits("geheim", by=VISITOR) == browse(by=VISITOR).entries == []


def test_whole_names_come_before_starts_and_those_before_parts():
    for name in ("Oberbern", "Kanton Bern", "Bernau", "Bern"):
        make_record(name, "place")
    assert [hit.record.name for hit in best_hits("bern", by=SYSTEM)] == ["Bern", "Bernau", "Kanton Bern", "Oberbern"]


def test_the_index_follows_changes_and_can_be_rebuilt():
    record, other = make_record("Alt, Anna"), make_record("Fort, Fritz")
    with changing(SYSTEM, "test", Right.MANAGE_RECORDS) as log:
        draft = record.draft()
        draft.description["name"] = [{"text": "Neu, Anna"}]
        save_records(log, [draft])
        remove_records(log, [other.pk])
    assert (found("alt"), found("fort"), found("neu"), list(verify())) == ([], [], ["Neu, Anna"], [])
    Name.objects.all().delete()
    assert [damage.message for damage in verify()] == ["Der Namensindex stimmt für 1 Normdatensätze nicht."]
    rebuild()
    assert found("neu") == ["Neu, Anna"]


def test_the_alphabetical_index_starts_one_entry_before_the_word_and_leafs_both_ways():
    for name in ("Adler", "Bär", "Bär", "Bär", "Dachs", "Eule"):
        make_record(name, "subject")
    assert [entry.text for entry in browse("c", size=2, by=SYSTEM).entries] == ["Bär", "Dachs"]
    first = browse(size=2, by=SYSTEM)
    second = browse(at=first.next, size=2, by=SYSTEM)
    third = browse(at=second.next, size=2, by=SYSTEM)
    assert len({entry.pk for page in (first, second, third) for entry in page.entries}) == 6
    assert (first.previous, third.next) == (None, None)
    assert browse(at=third.previous, size=2, by=SYSTEM) == second


@pytest.mark.parametrize("seed", range(3))
def test_the_alphabetical_index_lists_every_name_in_whatever_order_they_were_entered(seed):
    names = ["Adler", "Bär", "Bär", "Bär", "Dachs", "Eule", "Fuchs", "Gans", "Hase"]
    for name in random.Random(seed).sample(names, len(names)):
        make_record(name, "subject", elements={"variant_names": f"Z{name.lower()}"})
    expected = [*names, *(f"Z{name.lower()}" for name in names)]
    assert [entry.text for entry in browse("e", by=SYSTEM).entries] == expected[4:]
    pages = [browse(size=2, by=SYSTEM)]
    while pages[-1].next:
        pages.append(browse(at=pages[-1].next, size=2, by=SYSTEM))
    assert [entry.text for page in pages for entry in page.entries] == expected
    assert [browse(at=page.previous, size=2, by=SYSTEM) for page in pages[1:]] == pages[:-1]


def test_records_are_found_by_their_identifiers_in_other_files():
    identifiers = [{"text": "24602065", "kind": "VIAF"}, {"text": "P 17", "kind": "Faust"}]
    record = make_record("Goethe", elements={"identifiers": identifiers})
    known = [("viaf", "24602065"), ("", "http://viaf.org/viaf/24602065/"), ("FAUST", "P 17")]
    assert records_by_identifier([*known, ("ISNI", "24602065")], readable_rows(SYSTEM)) == dict.fromkeys(
        known, record.pk
    )


def test_common_words_are_found_without_reading_all_names(institution, monkeypatch):
    for name in ("Weber, Otto Hans", "Weber, Hans", "Otto, Karl", "Schansen, Lotto", "Otto, Hans Karl"):
        make_record(name)
    monkeypatch.setattr(name_words, "_MANY_WORDS", 1)
    monkeypatch.setattr(by_name, "_NEWEST_NAMES", 2)
    names = [hit.record.name for hit in by_name.best_hits("hans otto", by=SYSTEM)]
    assert names == ["Otto, Hans Karl", "Weber, Otto Hans", "Schansen, Lotto"]
