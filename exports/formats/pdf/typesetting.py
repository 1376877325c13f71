"""Runs Typst with its own fonts. A template gets its text as JSON, so that none is read as markup."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import orjson
from django.utils.translation import gettext as _

from core.errors import Refused

_CACHED_RUNS, _WORTH_FREEING = 11, 50_000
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
    finally:
        if len(inputs["data"]) > _WORTH_FREEING:
            # Typst keeps what it has laid out until it has run this often again, and has no other way to drop it.
            no_fonts = typst.Fonts(include_system_fonts=False, include_embedded_fonts=False)
            for _run in range(_CACHED_RUNS):
                typst.compile(b"", font_paths=no_fonts, format="svg")


def breakable(text: str) -> str:
    """A word wider than its column would run off the page; an invisible blank lets it wrap."""
    return _LONG_WORD.sub(lambda word: _in_pieces(word[0], 20), text) if len(text) > 40 else text


def narrow(text: str) -> str:
    """The same for the columns of shelfmarks and dates."""
    return _LONG_MARK.sub(lambda word: _in_pieces(word[0], 12), text)


def _in_pieces(word: str, size: int) -> str:
    return "\u200b".join(word[start : start + size] for start in range(0, len(word), size))
