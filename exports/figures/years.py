"""A calendar year in the site's time zone."""

import datetime
from dataclasses import dataclass

from django.utils import timezone
from django.utils.translation import gettext as _

from core.errors import Refused

EARLIEST = 1000


@dataclass(frozen=True)
class Year:
    number: int

    @property
    def start(self) -> datetime.datetime:
        return datetime.datetime(self.number, 1, 1, tzinfo=timezone.get_default_timezone())

    @property
    def is_running(self) -> bool:
        return self == this_year()

    def with_the_one_before(self) -> tuple["Year", "Year"]:
        return Year(self.number - 1), self


def this_year() -> Year:
    return Year(timezone.localdate().year)


def year_named(text: str) -> Year:
    """The running year, if the text is empty."""
    digits, latest = text.strip(), this_year()
    if not digits:
        return latest
    if not (len(digits) == 4 and digits.isascii() and digits.isdigit() and EARLIEST <= int(digits) <= latest.number):
        message = _("There are no figures for “%(text)s”. Give a year of four digits, %(latest)s at the latest.")
        raise Refused(message % {"text": digits[:20], "latest": latest.number})
    return Year(int(digits))
