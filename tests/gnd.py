"""Entities in lobid's shape, for what the recorded ones do not cover. They are made up."""

import json

from authority.gnd.dumps import load_dump
from authority.gnd.numbers import check_digit
from core.accounts.rights import SYSTEM

GOETHE, HAMANN, WEIMAR = "118540238", "11854523X", "4065105-8"


def number(serial):
    digits = f"{190000000 + serial}"
    return digits + check_digit(digits, hyphenated=False)


def person(serial, name, born=None, died=None, **fields):
    dates = {field: [day] for field, day in (("dateOfBirth", born), ("dateOfDeath", died)) if day}
    return {"gndIdentifier": number(serial), "preferredName": name, "type": ["Person"], **dates, **fields}


def json_lines(*entities):
    return "".join(json.dumps(entity, ensure_ascii=False) + "\n" for entity in entities)


def load(folder, *entities):
    path = folder / "gnd.jsonl"
    path.write_text(json_lines(*entities), encoding="utf-8")
    return load_dump(path, by=SYSTEM)


def recorded(shared):
    return [json.loads(path.read_bytes()) for path in sorted((shared / "gnd/entities").glob("*.json"))]
