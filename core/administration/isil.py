"""The identifier of an institution (ISO 15511), and the closed lists that the DDB has for archives."""

import re

from django.utils.translation import gettext as _

from core.errors import Refused
from core.text.folding import fold

SECTORS = (
    "Staatliche Archive",
    "Kommunale Archive",
    "Kirchliche Archive",
    "Herrschafts- und Familienarchive",
    "Wirtschaftsarchive",
    "Archive der Parlamente, politischen Parteien, Stiftungen und Verbände",
    "Medienarchive",
    "Archive der Hochschulen sowie wissenschaftlicher Institutionen",
    "Sonstige",
)
STATES = {
    "BW": "Baden-Württemberg",
    "BY": "Bayern",
    "BE": "Berlin",
    "BB": "Brandenburg",
    "HB": "Bremen",
    "HH": "Hamburg",
    "HE": "Hessen",
    "MV": "Mecklenburg-Vorpommern",
    "NI": "Niedersachsen",
    "NW": "Nordrhein-Westfalen",
    "RP": "Rheinland-Pfalz",
    "SL": "Saarland",
    "SN": "Sachsen",
    "ST": "Sachsen-Anhalt",
    "SH": "Schleswig-Holstein",
    "TH": "Thüringen",
}
_ISIL = re.compile(r"([A-Za-z]{1,4})-([A-Za-z0-9:/-]{1,11})")
_DASH = re.compile(r"\s*[-‐‑–—]\s*")


def valid_isil(text: str) -> str:
    """The ISIL with its prefix in capitals, or nothing if the text is none."""
    import pycountry

    match = _ISIL.fullmatch(_DASH.sub("-", text.strip()))
    if match is None or (len(match[1]) == 2 and not pycountry.countries.get(alpha_2=match[1])):
        return ""
    return f"{match[1].upper()}-{match[2]}"


def clean_isil(text: str) -> str:
    if isil := valid_isil(text):
        return isil
    message = _("“%(text)s” is not an ISIL. That is a country code, a hyphen and up to 11 characters, as in DE-1a.")
    raise Refused(message % {"text": text})


def clean_sector(text: str) -> str:
    message = _("“%(text)s” is none of the DDB's sectors. Choose one of: %(choices)s")
    return _from_list(text, SECTORS, message)


def clean_state(text: str) -> str:
    message = _("“%(text)s” is no German federal state. Choose one of: %(choices)s")
    abbreviation = text.strip().upper().removeprefix("DE-").replace("NRW", "NW")
    return STATES.get(abbreviation) or _from_list(text, tuple(STATES.values()), message)


def _from_list(text: str, choices: tuple[str, ...], message: str) -> str:
    """Case and the spelling of umlauts do not matter, and a part that fits only one entry is enough."""
    if not text.strip():
        return ""
    key = _key(text)
    found = [c for c in choices if _key(c) == key] or [c for c in choices if len(key) > 3 and key in _key(c)]
    if len(found) != 1:
        raise Refused(message % {"text": text, "choices": "; ".join(found or choices)})
    return found[0]


def _key(text: str) -> str:
    return re.sub(r"(?<=[aou])e|\W", "", fold(text))
