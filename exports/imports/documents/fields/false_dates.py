"""Dates at the end of a title that cannot simply be cut off."""

import re

from exports.imports.documents.fields.facts import Cut, Hanging
from exports.imports.documents.outline import Field

_LIFE = re.compile(r"(?:[A-ZÄÖÜ][\w.-]+,? (?:von |van |de )?){2}\((\d{4}) ?[-–] ?(\d{4})\)")
_BORN_OR_DIED = re.compile(r"(?:[*†+]|\b(?:geb|gest|geboren|gestorben|born|died|b|d)\.?) ?$")
_PART_OF_A_SENTENCE = re.compile(r"\b(?:[a-zà-ÿ]{2,5}|Jahren?s?|Jahrgang|Jg\.)$")
_LENGTHS_OF_LIFE = range(30, 106)


def is_in_sentence(text: str, hanging: Hanging) -> bool:
    return hanging.sign == " " and bool(_PART_OF_A_SENTENCE.search(text, max(hanging.rest - 10, 0), hanging.rest))


def is_of_a_life(text: str, date: Cut) -> bool:
    if date.field != Field.DATES:
        return False
    life = _LIFE.search(text, max(date.start - 60, 0), date.end + 1)
    if life and life.start(1) == date.start and int(life[2]) - int(life[1]) in _LENGTHS_OF_LIFE:
        return True
    return bool(_BORN_OR_DIED.search(text, max(date.start - 12, 0), date.start))
