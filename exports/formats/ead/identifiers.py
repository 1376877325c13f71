"""The ids that recipients get. They hold beyond the institution, so each starts with an ISIL."""

import re
from functools import lru_cache

from core.db.serials import xml_id
from exports.formats.ead.values import is_id

_PARTNER_COUNTRIES = ("DE", "AT", "CH")


def delivered_id(identifier: str, isil: str) -> str:
    """`ref20` becomes `DE-1a-ref20`. The stored identifier stays as it is."""
    name = identifier if is_id(identifier) else xml_id(identifier)
    return name if _with_an_isil(isil).match(name) else f"{_prefix(isil)}-{name}"


def stored_forms(name: str) -> list[str]:
    """The identifiers of which this could be the `delivered_id`, whatever the ISIL."""
    return [name, *(name[hyphen.end() :] for hyphen in re.finditer("-", name[:17]))]


def twin_of(identifier: str, isil: str) -> str:
    """The other identifier that this institution would deliver under the same id; nothing if there can be none."""
    if (delivered := delivered_id(identifier, isil)) != identifier:
        return delivered
    bare = identifier.removeprefix(f"{_prefix(isil)}-")
    return bare if bare != identifier and is_id(bare) and delivered_id(bare, isil) == identifier else ""


def unused_id(wanted: str, taken: set[str], suffix: str = "_") -> str:
    """Lengthens the id until it is not among those `taken`, and adds it to them."""
    while wanted in taken:
        wanted += suffix
    taken.add(wanted)
    return wanted


def _prefix(isil: str) -> str:
    """An ISIL may go on with a second hyphen, by which the id would not be seen to start with one."""
    return xml_id(re.sub("^([^-]*)--", r"\1-_", isil))


@lru_cache(maxsize=256)
def _with_an_isil(isil: str) -> re.Pattern[str]:
    """Another ISIL counts only from the archive's country or Kalliope's: `NL-12-3` is a Nachlass, not Dutch."""
    countries = "|".join(re.escape(country) for country in (*_PARTNER_COUNTRIES, isil.partition("-")[0]))
    return re.compile(rf"{re.escape(_prefix(isil))}(?:$|[-_.])|(?:{countries})-\w[\w.]*-.")
