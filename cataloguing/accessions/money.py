"""Sums of money as people type them. They are stored as `12500.00 EUR`."""

import re
from decimal import Decimal

from django.utils.formats import number_format
from django.utils.translation import gettext as _

from core.errors import Refused

_CURRENCIES = {
    "EUR": ("€", "euro"),
    "CHF": ("fr", "sfr", "franken"),
    "USD": ("$", "us$", "dollar"),
    "GBP": ("£",),
    "DEM": ("dm",),
    "ATS": ("ös", "schilling"),
}
_CODES = {name: code for code, names in _CURRENCIES.items() for name in (code.lower(), *names)}
_CURRENCY = "|".join(map(re.escape, _CODES))
_SUM = re.compile(
    rf"(?:(?P<before>{_CURRENCY})\.? ?)?"
    r"(?P<whole>[0-9]{1,12}|[1-9][0-9]{0,2}(?P<group>[.,'’ ])[0-9]{3}(?:(?P=group)[0-9]{3}){0,2})"
    r"(?:(?P<point>[.,])(?:(?P<cents>[0-9]{1,2})|[-–—]{1,2}))?"
    rf"(?: ?(?P<after>{_CURRENCY})\.?)?"
)


def clean_money(typed: str, usual_currency: str) -> str:
    text = " ".join(typed.lower().split())
    if not text:
        return ""
    found = _SUM.fullmatch(text)
    if not found or (found["before"] and found["after"]) or (found["point"] and found["point"] == found["group"]):
        raise Refused(_("“%(text)s” is no sum of money. Type one such as 12.500,00 €.") % {"text": typed[:80]})
    if found["group"] == "," and not found["point"] and text.count(",") == 1:
        raise Refused(_("“%(text)s” can be read in two ways. Leave out the comma for thousands.") % {"text": typed})
    whole, cents = int(re.sub(r"\D", "", found["whole"])), found["cents"] or ""
    return f"{whole}.{cents:0<2} {_CODES.get(found['before'] or found['after'], usual_currency)}"


def money_shown(stored: str) -> str:
    if not stored:
        return ""
    amount, currency = stored.split()
    return f"{number_format(Decimal(amount), 2, force_grouping=True)} {'€' if currency == 'EUR' else currency}"
