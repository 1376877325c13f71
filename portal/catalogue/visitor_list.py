"""The units that a visitor has collected. They live in a cookie: the server keeps nothing about visitors."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from urllib.parse import quote

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext as _

from cataloguing.visibility import gate
from cataloguing.visibility.reading import UnitInContext
from core.models import Institution
from portal.addresses import unit_url

COOKIE, MOST_UNITS, KEPT_FOR_DAYS = "merkliste", 200, 90
LONGEST_MAIL_LINK = 1900
"""Some mail programs cut a longer address off."""


def listed_keys(request: HttpRequest) -> list[int]:
    """In the order of collecting, less what has been withdrawn since."""
    keys = dict.fromkeys(map(int, re.findall(r"[0-9]{1,10}", request.COOKIES.get(COOKIE, ""))[:MOST_UNITS]))
    public = set(gate.public_units().filter(pk__in=keys).values_list("pk", flat=True)) if keys else ()
    return [key for key in keys if key in public]


def keep(response: HttpResponse, keys: Sequence[int]) -> None:
    response.set_cookie(
        COOKIE,
        "-".join(map(str, keys)),
        max_age=KEPT_FOR_DAYS * 24 * 3600 if keys else 0,
        path="/katalog/",
        secure=settings.SESSION_COOKIE_SECURE,
        httponly=True,
        samesite="Lax",
    )


@dataclass
class ReadingRoomOrder:
    """A request to the reading room of one institution."""

    institution: Institution
    units: list[UnitInContext]
    base_url: str

    @property
    def text(self) -> str:
        return self._letter([f"{_line(unit)}\n{unit_url(self.base_url, unit.identifier)}\n" for unit in self.units])

    @property
    def mailto(self) -> str:
        """The fullest wording that fits into a link; the last leaves the list to be pasted in."""
        marks = [unit.shelfmark or unit.identifier for unit in self.units]
        subject = _("Request to the reading room")
        start = f"mailto:{quote(self.institution.email, safe='@')}?subject={quote(subject)}"
        texts = (self.text, self._letter([*map(_line, self.units), ""]), self._letter([*marks, ""]))
        links = (f"{start}&body=" + quote(text.replace("\n", "\r\n")) for text in texts)
        return next((link for link in links if len(link) <= LONGEST_MAIL_LINK), start)

    @staticmethod
    def _letter(lines: list[str]) -> str:
        opening = _("I would like to see the following in your reading room:")
        return "\n".join([opening, "", *lines, _("Day of my visit:"), _("Name:")])


def orders_of(units: Sequence[UnitInContext], base_url: str) -> list[ReadingRoomOrder]:
    orders: dict[int, ReadingRoomOrder] = {}
    for unit in units:
        orders.setdefault(unit.institution.pk, ReadingRoomOrder(unit.institution, [], base_url)).units.append(unit)
    return list(orders.values())


def _line(unit: UnitInContext) -> str:
    return ", ".join(filter(None, (unit.shelfmark or unit.identifier, unit.title, unit.date_text)))
