"""The GND's country codes: ISO 3166 behind the code of a continent, and some former states."""

import gettext
from functools import cache

import pycountry
from django.utils.translation import get_language, gettext_noop
from django.utils.translation import gettext as _

from core.text.folding import fold, sort_key

_BY_CONTINENT = {
    "XA": "AD AL AT BA BE BG BY CH CY CZ DE DK EE ES FI FR GB GR HR HU IE IS IT LI LT LU LV MC MD ME MK MT NL NO PL PT "
    "RO RS RU SE SI SK SM UA VA",
    "XB": "AE AF AM AZ BD BH BN BT CN GE ID IL IN IQ IR JO JP KG KH KP KR KW KZ LA LB LK MM MN MV MY NP OM PH PK QA SA "
    "SG SY TH TJ TM TR TW UZ VN YE",
    "XC": "AO BF BI BJ BW CD CF CG CI CM CV DJ DZ EG ER ET GA GH GM GN GQ GW KE KM LR LS LY MA MG ML MR MU MW MZ NA NE "
    "NG RW SC SD SL SN SO SS ST SZ TD TG TN TZ UG ZA ZM ZW",
    "XD": "AG AR BB BO BR BS BZ CA CL CO CR CU DM DO EC GD GT GY HN HT JM KN LC MX NI PA PE PY SR SV TT US UY VC VE",
    "XE": "AU FJ FM KI MH NR NZ PG PW SB TO TV VU WS",
}
_OTHERS = {
    "XA-DXDE": gettext_noop("Germany, German Reich"),
    "XA-DDDE": gettext_noop("Germany (GDR)"),
    "XA-AAAT": gettext_noop("Austria (until 1918)"),
    "XA-SUHH": gettext_noop("Soviet Union"),
    "XA-YUCS": gettext_noop("Yugoslavia"),
    "ZZ": gettext_noop("Country unknown"),
}


def country_names() -> dict[str, str]:
    """By code, in the order of their names."""
    names = _present_states(get_language() or "de") | {code: _(name) for code, name in _OTHERS.items()}
    return dict(sorted(names.items(), key=lambda pair: sort_key(pair[1])))


def country_code(name: str) -> str:
    """For the German or English name of a present state; nothing for any other."""
    states = (pair for language in ("de", "en") for pair in _present_states(language).items())
    return next((code for code, known in states if fold(known) == fold(name)), "")


@cache
def _present_states(language: str) -> dict[str, str]:
    words = gettext.translation("iso3166-1", pycountry.LOCALES_DIR, languages=[language], fallback=True)
    names = {state.alpha_2: getattr(state, "common_name", state.name) for state in pycountry.countries}
    return {
        f"{continent}-{code}": words.gettext(names[code])
        for continent, codes in _BY_CONTINENT.items()
        for code in codes.split()
    }
