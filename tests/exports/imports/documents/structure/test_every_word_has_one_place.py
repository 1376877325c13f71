"""Whatever the lines and corrections, each word lies in exactly one uncited span, the preface or what is left out."""

import json
import random
from collections import Counter
from contextlib import suppress
from dataclasses import replace

import pytest

from core.errors import Refused
from exports.formats.documents.lines import Furniture
from exports.imports.documents.outline import Field, Role, Span
from exports.imports.documents.structure.proposing import layout_of, propose
from tests.documents.outlines import said, typed

ROWS = [
    *("{n} | Briefe; Karten | 1920", "{n}. Gedichte, 1921", "{n}.{m} Roman", "{n} – 9{m} | Gruppe", "{n}a | Nachtrag"),
    *(
        "*Werke",
        "*{m}. Lyrik",
        "II - Prosa",
        "a) Oden",
        "*Werke (Fortsetzung)",
        "{n} (suite). | Lyon",
        "BRIEFE AN ALLE",
    ),
    *("NL 5/{n}", "Band\n*ms. {n}", "- bl. {n}: Brief; (Turin; 1817)", "[M.{n}] | Tafeln", "Reden | NL 7/{n}"),
    *("Kasten {m}", "Box {m} (continued)", "Kasten {m}, Mappe {n} | Fotos", "{n} | Alben | Kasten {m}", "-----"),
    *(
        "   Enthält: 2 Fotos",
        "          und so wei-",
        "19. Juni 1947",
        "3 Bl.",
        "?",
        "²³ ① Ⅻ",
        "^Nr. | Titel | Laufzeit",
    ),
    *("Signatur: N {n}", "Bern, den 3. Mai 1980", "Vorwort", "{n}", "B {n} | Oden", "B | Oden\n{n} | Lieder"),
]


def random_document(chance):
    habits = chance.sample(ROWS, chance.randint(1, 4))
    rows = [chance.choice(habits if chance.random() < 0.75 else ROWS) for _row in range(chance.randint(1, 50))]
    rows = [
        "\n" * (chance.random() < 0.3) + row.format(n=place, m=chance.randint(1, 3))
        for place, row in enumerate(rows, 1)
    ]
    document = typed("\n".join(rows), has_paragraphs=chance.random() < 0.5)
    document.lines = [
        replace(line, furniture=chance.choice(list(Furniture))) if chance.random() < 0.04 else line
        for line in document.lines
    ]
    return document


def random_correction(chance, document):
    line = chance.choice(document.lines)
    start = chance.randrange(len(line.text))
    return said(
        chance.choice(["role", "role", "mark", "split", "split", "join", "indent", "outdent", "confirm"]),
        line.number,
        to_all_alike=chance.random() < 0.4,
        role=chance.choice(list(Role)).value,
        field=chance.choice(list(Field)).value,
        start=start,
        end=chance.randint(start + 1, len(line.text)),
    )


def assert_whole(document, outline):
    spans = [mark.span for entry in outline.entries for mark in entry.marks if not mark.is_cited]
    spans += [Span(line, 0, len(document.lines[line].text)) for line in outline.preface]
    spans += [left_out.span for left_out in outline.left_out if left_out.reason]
    places = Counter((line, at) for line, start, end in spans for at in range(start, end))
    signs = [(line.number, at) for line in document.lines for at, sign in enumerate(line.text) if not sign.isspace()]
    assert [sign for sign in signs if places[sign] != 1] == []
    keys = {None}
    for entry in outline.entries:
        assert entry.parent in keys
        assert entry.key not in keys
        keys.add(entry.key)


@pytest.mark.parametrize("seed", range(8))
def test_every_word_has_one_place(seed):
    chance = random.Random(seed)
    for _document in range(40):
        document, corrections = random_document(chance), []
        assert_whole(document, propose(document))
        for _correction in range(6):
            correction = random_correction(chance, document)
            with suppress(Refused):
                assert_whole(document, propose(document, None, [*corrections, correction]))
                corrections.append(correction)
        assert propose(replace(document), None, corrections) == propose(document, None, corrections)
        layout, other = json.loads(json.dumps(layout_of(document, None, corrections))), random_document(chance)
        assert_whole(other, propose(other, layout))
