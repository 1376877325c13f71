"""Typst, with the fonts that come with it. A template gets its text as JSON, so that none is read as markup."""

import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import orjson
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from cataloguing.reading import Described
from core.errors import Refused
from exports.deliveries.findings import Finding, Rule

NO_GLYPH = Rule(
    "no_glyph",
    gettext_lazy("The PDF's fonts cover Latin, Greek, Cyrillic and Hebrew. These characters print as empty boxes."),
    gettext_lazy("Add a transliteration."),
)
_UNCOVERED = re.compile("[\u0700-\u0e7f\u0f00-\u109f\u1100-\u1cff\u2e80-\ua4cf\uac00-\ud7ff\U0001f300-\U0003ffff]+")
_LONG_WORD = re.compile(r"\S{41,}")
_LONG_MARK = re.compile(r"[^\s/-]{15,}")


def typeset(template: str, data: Mapping[str, Any], *, tagged: bool = True) -> bytes:
    import typst  # loaded here, as few processes ever need it

    path = Path(__file__).with_name(f"{template}.typ")
    inputs = {"data": orjson.dumps(data, default=list).decode()}
    try:
        return bytes(typst.compile(path, sys_inputs=inputs, ignore_system_fonts=True, pdf_tags=tagged))
    except typst.TypstError as error:
        raise Refused(_("The PDF could not be typeset: %(cause)s") % {"cause": error}) from error


def breakable(text: str) -> str:
    """A word wider than its column would run off the page; an invisible blank lets it wrap."""
    return _LONG_WORD.sub(lambda word: _in_pieces(word[0], 20), text) if len(text) > 40 else text


def narrow(text: str) -> str:
    """The same for the columns of shelfmarks and dates."""
    return _LONG_MARK.sub(lambda word: _in_pieces(word[0], 12), text)


def _in_pieces(word: str, size: int) -> str:
    return "\u200b".join(word[start : start + size] for start in range(0, len(word), size))


def missing_glyphs(units: Sequence[Described]) -> Iterator[Finding]:
    names = {pk: found[0] for pk, heading in units[0].headings.items() if (found := _UNCOVERED.search(heading.name))}
    for unit in units:
        if not names and not _UNCOVERED.search(orjson.dumps(unit.description).decode()):
            continue
        for name, statements in unit.description.items():
            for statement in statements:
                found = _UNCOVERED.search(statement.get("text", ""))
                if characters := found[0] if found else names.get(statement.get("record", 0)):
                    yield Finding(NO_GLYPH, unit, characters, name)
