"""Whatever the list and its corrections, each word is afterwards in a unit, in the collection or listed as left out.

Each made-up word occurs once, so that none can stand in for another.
"""

import csv
import io
import random
import re
from itertools import product

import orjson
import pytest

from authority.models import Record
from cataloguing.models import Unit
from exports.imports.documents.lists import document_of
from exports.imports.documents.outline import Field, Role
from tests.old_lists import Bench, send_list, word_file

DATES = ["1920", "um 1900", "3.4.1921", "03/04/1921", "31.2.1935", "1960-1931", "l935", "o. D.", "44000", "1951-"]
LINES = [
    "*{w} {w}",
    "*{n}. {w}",
    "Kasten {n}",
    "A {n}\t{w} {w}, {w}\t{d}",
    "A {n}\t{w} | {w}; {w} <{w}>\t{d}\t{n} Bl.",
    "{n}. {w}, {w} an {w}, {w}, {d}",
    "{n}\t{w}, {w}\t{w}\t{d}",
    "\tEnthält: {w} ({w}), {w} --- {w}",
    "\tDarin: {w} & {w}?",
    "\tLaufzeit: {d} {w}",
    "\tSprache: {w}",
    "\tAltsignatur: {w}",
    "\t- {w} [{w}] {w}",
    "{w} {w} {w} {w} {w} {w} {w} {w} {w} {w} {w} {w}.",
    "\f{w} .......... {n}",
]


def made_list(chance):
    words = ["Q" + "".join(letters) + "x" for letters in product("aeiou", "bdfgklmnpr", "aeiou", "stvwz")]
    chance.shuffle(words)
    fillings = {"w": words.pop, "n": lambda: str(chance.randint(1, 60)), "d": lambda: chance.choice(DATES)}
    habits = chance.sample(LINES, 4)
    patterns = [chance.choice(habits if chance.random() < 0.7 else LINES) for _line in range(45)]
    return [re.sub(r"{(.)}", lambda slot: fillings[slot[1]](), pattern) for pattern in patterns]


def correct_at_random(bench, chance):
    line = chance.choice(document_of(bench.old_list).lines)
    first, last = sorted(chance.choices([word.span() for word in re.finditer(r"\S+", line.text)], k=2))
    said = {
        "kind": chance.choice(["role", "mark", "mark", "mark", "split", "join", "indent", "outdent"]),
        "role": chance.choice(list(Role)).value,
        "field": chance.choice(list(Field)).value,
        "to_all_alike": chance.random() < 0.5,
    }
    place = {"line": line.number, "start": first[0], "end": last[1]}
    assert bench.client.post(bench.url("correct_old_list"), said | place).status_code == 200


@pytest.mark.parametrize("seed", range(12))
def test_no_word_vanishes(archivist_client, collection, seed):
    chance = random.Random(seed)
    lines = made_list(chance)
    sent = {"content": word_file(lines)} if seed % 2 else {"text": "\n".join(lines).replace("*", "")}
    bench = Bench(archivist_client, send_list(archivist_client, collection, **sent))
    for _correction in range(seed % 4 * 4):
        correct_at_random(bench, chance)

    imported = bench.preview().confirm()
    assert imported.states == ["imported"], imported.text()

    table = archivist_client.get(bench.url("old_list_left_out"), {"tabelle": "csv"}).getvalue().decode("utf-8-sig")
    _header, *left_out = csv.reader(io.StringIO(table), delimiter=";")
    assert all(reason for *_place, reason in left_out)
    descriptions = [list(model.objects.values_list("description", flat=True)) for model in (Unit, Record)]
    kept = orjson.dumps([descriptions, left_out]).decode().casefold()
    assert [word for word in re.findall(r"Q\w{4}x", " ".join(lines)) if word.casefold() not in kept] == []
