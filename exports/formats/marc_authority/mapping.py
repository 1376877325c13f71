"""Kinds of record and relation under their MARC codes, for reader and writer."""

HEADINGS = {"place": "51", "subject": "50", "genre": "55", "event": "47", "work": "30", "body": "10", "person": "00"}
"""The last two digits of the tags 1XX, 4XX, 5XX and 7XX."""
KINDS = {digits: kind for kind, digits in HEADINGS.items()} | {"11": "event", "48": "subject"}
GND_KINDS = {"p": "person", "n": "person", "b": "body", "f": "event", "u": "work", "g": "place", "s": "subject"}
BROADER_CODES = ("obal", "obge", "obin", "obpa")
PLACE_ROLES = {"ortg": "Geburtsort", "orts": "Sterbeort", "ortw": "Wirkungsort", "ortx": "Exil", "orta": "Sitz"}
PLACE_SUBFIELDS = {"a": "Geburtsort", "b": "Sterbeort", "c": "Land", "e": "Wohnort", "f": "", "g": "Entstehungsort"}
"""Of field 370."""
NAME_KINDS = {
    "pseu": "Pseudonym",
    "nawi": "Wirklicher Name",
    "nafr": "Früherer Name",
    "nasp": "Späterer Name",
    "navo": "Vollständiger Name",
    "abku": "Abkürzung",
}
OCCUPATIONS = ("berc", "beru")
CONTROL_CODES = {
    "g": ("superior", False),
    "h": ("superior", True),
    "a": ("predecessor", False),
    "b": ("predecessor", True),
}
"""The first position of $w."""
GND = "DE-588"
