"""Languages as ISO 639-2/B codes and scripts as ISO 15924 codes, with their names."""

import gettext
from functools import cache
from pathlib import Path
from typing import NamedTuple

import orjson
import pycountry

from core.text.folding import fold

_SCRIPT_NAMES = {"Latn": "Lateinisch", "Latf": "Fraktur"}
_SPECIAL_LANGUAGES = {"mul": "Mehrere Sprachen", "und": "Unbestimmt", "zxx": "Kein sprachlicher Inhalt"}
_COMMON_LANGUAGE_NAMES = {"gre": ("Griechisch", "Greek"), "grc": ("Altgriechisch",), "lat": ("Lateinisch", "Latein")}


class _Language(NamedTuple):
    code: str
    name: str
    is_well_known: bool


def language_code(text: str) -> str:
    """`ger` for `Deutsch`, `German`, `de`, `deu` or `ger`; nothing for what is no language."""
    if known := _languages().get(text.strip().lower()):
        return known.code
    return _language_names(well_known=True).get(fold(text)) or _language_names(well_known=False).get(fold(text), "")


def is_well_known_language(name: str) -> bool:
    """Among the thousands of other languages, many are called like a person or a place."""
    return len(name) < 30 and fold(name) in _language_names(well_known=True)


def language_name(code: str, language: str = "de") -> str:
    if (known := _languages().get(code.lower())) is None:
        return code
    return _german_name(known) if language == "de" else known.name


def script_code(text: str) -> str:
    return _script_codes().get(fold(text), "")


def script_name(code: str, language: str = "de") -> str:
    entry = pycountry.scripts.get(alpha_4=code)
    if entry is None:
        return code
    if language == "de":
        return _SCRIPT_NAMES.get(code) or _german("iso15924").gettext(entry.name)
    return str(entry.name)


@cache
def _german(domain: str) -> gettext.NullTranslations:
    return gettext.translation(domain, pycountry.LOCALES_DIR, languages=["de"], fallback=True)


def _german_name(language: _Language) -> str:
    """Of a well-known language without its qualifier: `Spanisch (Kastilisch)` is `Spanisch`."""
    name = _SPECIAL_LANGUAGES.get(language.code) or _german("iso639-3").gettext(language.name)
    return name.partition(" (")[0] if language.is_well_known else name


@cache
def _languages() -> dict[str, _Language]:
    """By each of their codes. Read from pycountry's file, since its own objects take ten times as long to load."""
    languages = {}
    for entry in orjson.loads((Path(pycountry.DATABASE_DIR) / "iso639-3.json").read_bytes())["639-3"]:
        others = (entry["alpha_3"], entry.get("alpha_2", entry["alpha_3"]))
        language = _Language(entry.get("bibliographic", entry["alpha_3"]), entry["name"], "alpha_2" in entry)
        languages.update(dict.fromkeys((*others, language.code), language))
    return languages


@cache
def _language_names(*, well_known: bool) -> dict[str, str]:
    """Where names fold alike, the language with a two-letter code is asked first."""
    return {
        fold(name): language.code
        for language in _languages().values()
        if language.is_well_known is well_known
        for name in (language.name, _german_name(language), *_COMMON_LANGUAGE_NAMES.get(language.code, ()))
    }


@cache
def _script_codes() -> dict[str, str]:
    return {
        fold(name): entry.alpha_4
        for entry in pycountry.scripts
        for name in (entry.name, script_name(entry.alpha_4), entry.alpha_4)
    }
