"""The room that a box takes on the shelf. It is stored in millimetres, and typed and shown in centimetres."""

import re
from decimal import Decimal

from django.utils.formats import number_format
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from core.errors import Refused

WIDEST = 5000
FORMATS = {
    110: gettext_lazy("Archive box, 39 × 28 × 11 cm"),
    55: gettext_lazy("Flat archive box, 39 × 28 × 5.5 cm"),
    100: gettext_lazy("Upright box, 10 cm wide"),
    80: gettext_lazy("Ring binder, 8 cm wide"),
    50: gettext_lazy("Narrow binder or slip case, 5 cm wide"),
    10: gettext_lazy("Folder, 1 cm thick"),
}
_CENTIMETRES = re.compile(r"([0-9]{1,9})(?:[.,]([0-9])0?)? ?(?:cm)?", re.IGNORECASE)


def width_in(typed: str) -> int:
    if not (match := _CENTIMETRES.fullmatch(typed.strip())):
        raise Refused(_("Give one number in centimetres with at most one decimal, such as 11 or 5.5."))
    return checked_width(int(match[1]) * 10 + int(match[2] or 0))


def checked_width(width: int) -> int:
    if not 0 < width <= WIDEST:
        raise Refused(_("A box takes more than 0 and at most %(most)s cm.") % {"most": WIDEST // 10})
    return width


def centimetres(width: int | None) -> str:
    return "" if width is None else number_format(Decimal(width) / 10)
