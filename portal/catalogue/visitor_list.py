"""The units that a visitor has collected. They live in a cookie: the server keeps nothing about visitors."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple
from urllib.parse import quote

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext as _

from cataloguing.description.elements import ELEMENTS, RESTRICTING_ELEMENTS
from cataloguing.visibility import gate
from cataloguing.visibility.reading import UnitInContext
from core.models import Institution
from core.text.folding import clean_line
from core.text.prose import prose_text
from core.text.shortening import shortened
from portal.addresses import unit_url
from portal.catalogue.units.sheet import closure_note, issue_note

COOKIE, MOST_UNITS, KEPT_FOR_DAYS = "merkliste", 200, 90
LONGEST_MAIL_LINK = 1900
"""Some mail programs cut a longer address off."""
_SHORT_CONDITION = 120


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


class Condition(NamedTuple):
    text: str
    scope: str


@dataclass
class ReadingRoomOrder:
    """A request to the reading room of one institution."""

    institution: Institution
    units: list[UnitInContext]
    base_url: str

    @property
    def text(self) -> str:
        """To be pasted anywhere, so it says whom it is for."""
        institution = self.institution
        addressed = _("To: %(institution)s") % {"institution": institution.name}
        recipient = [addressed, *institution.address.splitlines(), institution.email or institution.url]
        return "\n".join([*filter(None, map(clean_line, recipient)), "", self._letter(self._entries())])

    @property
    def mailto(self) -> str:
        """The fullest wording that fits into a link; the last leaves the list to be pasted in."""
        subject = _("Request to the reading room")
        start = f"mailto:{quote(self.institution.email, safe='@')}?subject={quote(subject)}"
        lists = (self._entries(), [*map(_line, self.units), ""], [*map(_mark, self.units), ""])
        texts = (self._letter(lines, longest) for longest in (None, _SHORT_CONDITION) for lines in lists)
        links = (f"{start}&body=" + quote(text.replace("\n", "\r\n")) for text in texts)
        return next((link for link in links if len(link) <= LONGEST_MAIL_LINK), start)

    @cached_property
    def conditions(self) -> list[Condition]:
        """Each once, since most are inherited by many units."""
        marks: dict[str, dict[int, str]] = {}
        for unit in self.units:
            for text in _conditions_of(unit):
                marks.setdefault(text, {})[unit.pk] = _mark(unit)
        return [Condition(text, self._scope(list(units.values()))) for text, units in marks.items()]

    def _scope(self, marks: list[str]) -> str:
        if len(marks) == len(self.units) > 1:
            return _("Applies to all")
        return _("Applies to %(units)s") % {"units": "; ".join(marks)}

    def _entries(self) -> list[str]:
        return [f"{_line(unit)}\n{unit_url(self.base_url, unit.identifier)}\n" for unit in self.units]

    def _letter(self, lines: list[str], longest_condition: int | None = None) -> str:
        opening = _("I would like to see the following in your reading room:")
        notes = [f"- {shortened(text, longest_condition or len(text))} ({scope})" for text, scope in self.conditions]
        noted = [_("The catalogue notes:"), *notes, ""] if notes else []
        return "\n".join([opening, "", *lines, *noted, _("Day of my visit:"), _("Name:")])


def orders_of(units: Sequence[UnitInContext], base_url: str) -> list[ReadingRoomOrder]:
    orders: dict[int, ReadingRoomOrder] = {}
    for unit in units:
        orders.setdefault(unit.institution.pk, ReadingRoomOrder(unit.institution, [], base_url)).units.append(unit)
    return list(orders.values())


def _line(unit: UnitInContext) -> str:
    return ", ".join(filter(None, (_mark(unit), unit.title, unit.date_text)))


def _mark(unit: UnitInContext) -> str:
    return unit.shelfmark or unit.identifier


def _conditions_of(unit: UnitInContext) -> Iterator[str]:
    if closure := closure_note(unit):
        yield closure
    if not_issued := issue_note(unit):
        yield not_issued
    for name in RESTRICTING_ELEMENTS:
        label = _("Access to the papers") if name == "access" else ELEMENTS[name].label
        yield from (f"{label}: {clean_line(prose_text(statement['text']))}" for statement in unit.inherited(name))
