"""The shape of the figures, which the page and the spreadsheet share."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple, TypeAlias, TypeVar

from django.db.models import TextChoices
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django_stubs_ext import StrOrPromise

from core.text.shortening import some_lines

K = TypeVar("K")
Value: TypeAlias = int | Decimal | None
"""None where it cannot be known."""

_MOST_NAMED = 100


class Counted(TextChoices):
    IN_YEAR = "year", gettext_lazy("in the year")
    AT_END = "end", gettext_lazy("at the year's end")
    TODAY = "today", gettext_lazy("today")
    OF_YEAR_TODAY = "units", gettext_lazy("the year's units, as of today")


class Figure(NamedTuple):
    label: StrOrPromise
    values: Sequence[Value]
    """For the year before and the year. A figure of today has one."""
    is_drawn: bool = False
    """As bars. Those of one table share their scale, so they must count the same thing."""
    is_total: bool = False

    @property
    def number_format(self) -> str:
        """For `floatformat`: thousands in groups, and the decimal places to which it was rounded."""
        places = (-int(value.as_tuple().exponent) for value in self.values if isinstance(value, Decimal))
        return f"{max(places, default=0)}g"


class Table(NamedTuple):
    title: str
    counted: Counted
    figures: Sequence[Figure]

    @property
    def highest(self) -> int | Decimal:
        return max((value or 0 for figure in self.figures if figure.is_drawn for value in figure.values), default=0)


class Omission(NamedTuple):
    """What no figure holds, since that would take a guess."""

    title: str
    names: Sequence[str]

    @property
    def named(self) -> list[str]:
        return some_lines(self.names, _MOST_NAMED)


@dataclass
class Section:
    name: str
    title: str
    definition: str
    tables: Sequence[Table]
    omissions: Sequence[Omission] = ()


def broken_down(counts: Sequence[Mapping[K, int]], labels: Mapping[K, StrOrPromise]) -> list[Figure]:
    """The total of each year's counts, and then those of its parts that are not nought in both years."""
    parts = (Figure(label, [year.get(key, 0) for year in counts], is_drawn=True) for key, label in labels.items())
    total = Figure(_("In all"), [sum(year.values()) for year in counts], is_total=True)
    return [total, *(part for part in parts if any(part.values))]


def rounded(number: Decimal, places: int) -> Decimal:
    return number.quantize(Decimal(10) ** -places, "ROUND_HALF_UP")
