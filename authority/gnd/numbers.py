"""Reads and checks GND numbers as people type them and files carry them."""

import re
import unicodedata

from django.utils.translation import gettext as _

from core.errors import Refused
from core.text.folding import clean_line

_SHAPE = re.compile(r"[0-9]{8,9}[0-9X]|[0-9]{1,8}-[0-9X]")
_LABEL = re.compile(r"^(?:\(\s*DE-588\s*\)|DE-588\b|GND(?:[- ]?(?:ID|NR\.?|NUMMER))?)[\s:=]*")
_ADDRESS = re.compile(
    r"(?:HTTPS?://)?(?:WWW\.)?(?:D-NB\.INFO|LOBID\.ORG|EXPLORE\.GND\.NETWORK)/GND/([0-9X-]+)(?:[/?#.].*)?"
)
_DASHES = dict.fromkeys(map(ord, "‐‑‒–—−"), "-")


def uri_of(number: str) -> str:
    return f"https://d-nb.info/gnd/{number}"


def read_number(typed: str) -> str:
    """The number in a text that has the shape of one, right or wrong; otherwise an empty text."""
    text = unicodedata.normalize("NFKC", clean_line(typed[:300])).translate(_DASHES).upper().strip("<>")
    text = _LABEL.sub("", text)
    number = address[1] if (address := _ADDRESS.fullmatch(text)) else text.replace(" ", "")
    return number if _SHAPE.fullmatch(number) else ""


def check_digit(digits: str, *, hyphenated: bool) -> str:
    total = sum(weight * int(digit) for weight, digit in enumerate(reversed(digits), 2))
    return "0123456789X"[(total if hyphenated else -total) % 11]


def is_valid(number: str) -> bool:
    if not _SHAPE.fullmatch(number):
        return False
    return number[-1] == check_digit(number[:-1].rstrip("-"), hyphenated="-" in number)


def valid_number(text: str) -> str:
    """For readers of files: the number, or an empty text if there is none or its check digit is wrong."""
    number = read_number(text)
    return number if is_valid(number) else ""


def clean_number(typed: str) -> str:
    """For forms: the number as it is stored. It may be typed bare, as an address or with `(DE-588)`."""
    if not (number := read_number(typed)):
        message = _("“%(text)s” is no GND number. One looks like 118540238 or 4065105-8.")
        raise Refused(message % {"text": clean_line(typed[:80])})
    if not is_valid(number):
        message = _("The check digit of the GND number %(number)s is wrong. Look for a typing error.")
        raise Refused(message % {"number": number})
    return number
