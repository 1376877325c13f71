"""Phrases are found by the positions of words. The reference here reads the statements."""

import random
from itertools import product

import pytest
from pyroaring import BitMap

from cataloguing.models import Unit
from cataloguing.models.search import Posting
from cataloguing.operations.delete_units import delete_units
from cataloguing.operations.edit_unit import edit_unit
from cataloguing.search import positions, terms
from cataloguing.search.conditions import EVERYWHERE, Phrase, Typed
from cataloguing.search.finder import Finder
from core.accounts.rights import SYSTEM, VISITOR
from core.db.projections import find_damage
from core.elements.declaration import SearchField
from core.history.undo import undo
from core.models import ChangeSet
from core.text.folding import fold
from tests.makers import make_unit

pytestmark = pytest.mark.database

WORDS = ("Brief", "von", "Müller")
FIELDS = {"title": SearchField.TITLE, "contents": SearchField.CONTENTS, "notes": SearchField.OTHER}


def some_statements(chance):
    def text():
        return chance.choice([" ", ", "]).join(chance.choices(WORDS, k=chance.randint(1, 6)))

    def several():
        return [{"text": text(), "internal": chance.random() < 0.3} for _number in range(chance.randint(0, 3))]

    return {"title": [{"text": text()}], "contents": several(), "notes": several()}


def has_phrase(unit, phrase, by):
    return any(
        f" {' '.join(phrase.words)} " in f" {fold(statement['text'])} "
        for name, field in FIELDS.items()
        for statement in unit.description.get(name, ())
        if field in phrase.fields and (by is SYSTEM or not statement.get("internal"))
    )


@pytest.mark.parametrize("long_text", [terms.LONG_TEXT, 15])
def test_phrases_find_what_reading_every_statement_finds(collection, monkeypatch, long_text):
    monkeypatch.setattr(terms, "LONG_TEXT", long_text)
    chance = random.Random(long_text)
    made = [make_unit(collection, **some_statements(chance)) for _number in range(20)]
    for unit in chance.choices(made, k=15):
        edit_unit(unit, some_statements(chance), by=SYSTEM)
    undo(ChangeSet.objects.first(), by=SYSTEM)
    delete_units(made[:3], by=SYSTEM)

    units = list(Unit.objects.all())
    runs = [run for length in (2, 3, 4) for run in product(map(fold, WORDS), repeat=length)]
    for run, by in product(chance.sample(runs, 25), (VISITOR, SYSTEM)):
        phrase = Phrase(run, chance.choice([EVERYWHERE, tuple(chance.sample(EVERYWHERE, 2))]))
        assert set(Finder(by).find(phrase)) == {unit.pk for unit in units if has_phrase(unit, phrase, by)}, phrase
    assert find_damage() == []


@pytest.mark.parametrize("internal", [False, True])
def test_a_phrase_is_found_at_the_end_of_a_long_text(collection, internal):
    text = "Haus rotes und " * terms.LONG_TEXT + "ein rotes Haus"
    unit = make_unit(collection, "Haus, rotes", contents=[{"text": text, "internal": internal}])
    assert list(Finder(SYSTEM).find(Typed('"rotes Haus"'))) == [unit.pk]
    assert list(Finder(VISITOR).find(Typed('"rotes Haus"'))) == ([] if internal else [unit.pk])
    assert not Finder(SYSTEM).find(Typed('"ein Haus"'))


def test_a_word_that_is_too_long_for_the_index_still_parts_its_neighbours(collection):
    make_unit(collection, f"Rotes {'x' * (terms.LONGEST_WORD + 1)} Haus")
    assert not Finder(VISITOR).find(Typed('"rotes Haus"'))
    assert find_damage() == []


@pytest.mark.parametrize("block", [0, 1, 40_000])
def test_spots_lead_back_to_their_units_at_both_ends_of_a_block(block):
    first, last = block * positions.BLOCK_SIZE, (block + 1) * positions.BLOCK_SIZE - 1
    red = BitMap([positions.spot(first, 0), positions.spot(first + 1, 3), positions.spot(last, 900)])
    house = BitMap([positions.spot(first, 1), positions.spot(first + 1, 0), positions.spot(last, 901)])
    assert list(positions.units_at(positions.in_a_row([red, house]), block)) == [first, last]


def test_lost_positions_are_damage(collection):
    make_unit(collection, "Rotes Haus")
    Posting.objects.filter(term="thaus").update(spots=None)
    assert len(find_damage()) == 1
