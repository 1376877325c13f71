"""Languages as ISO 639-2/B codes and scripts as ISO 15924 codes, with their names."""

import gettext
from functools import cache

import pycountry

from core.folding import fold

_SCRIPT_NAMES = {"Latn": "Lateinisch", "Latf": "Fraktur"}
_SPECIAL_LANGUAGES = {"mul": "Mehrere Sprachen", "und": "Unbestimmt", "zxx": "Kein sprachlicher Inhalt"}
_COMMON_LANGUAGE_NAMES = {"gre": ("Griechisch", "Greek"), "grc": ("Altgriechisch",), "lat": ("Lateinisch", "Latein")}


def language_code(text: str) -> str:
    """`ger` for `Deutsch`, `German`, `de`, `deu` or `ger`; nothing for what is no language."""
    return _language_codes().get(text.strip().lower()) or _language_names().get(fold(text), "")


def language_name(code: str, language: str = "de") -> str:
    entry = pycountry.languages.get(bibliographic=code) or pycountry.languages.get(alpha_3=code)
    if entry is None:
        return code
    if language == "de":
        return _SPECIAL_LANGUAGES.get(code) or _german("iso639-3").gettext(entry.name)
    return str(entry.name)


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


@cache
def _language_codes() -> dict[str, str]:
    codes = {}
    for entry in pycountry.languages:
        code = getattr(entry, "bibliographic", entry.alpha_3)
        codes.update(dict.fromkeys((entry.alpha_3, getattr(entry, "alpha_2", code), code), code))
    return codes


@cache
def _language_names() -> dict[str, str]:
    """Where names fold alike, the language with a two-letter code, the better known one, wins."""
    names = {}
    for entry in sorted(pycountry.languages, key=lambda entry: hasattr(entry, "alpha_2")):
        code = getattr(entry, "bibliographic", entry.alpha_3)
        german = _SPECIAL_LANGUAGES.get(code) or _german("iso639-3").gettext(entry.name)
        names.update({fold(name): code for name in (entry.name, german, *_COMMON_LANGUAGE_NAMES.get(code, ()))})
    return names


@cache
def _script_codes() -> dict[str, str]:
    return {
        fold(name): entry.alpha_4
        for entry in pycountry.scripts
        for name in (entry.name, script_name(entry.alpha_4), entry.alpha_4)
    }
