"""The uses that a column of a file can have: the key of a `Column`, or a `ColumnUse`."""

from collections.abc import Iterable

from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from cataloguing.cells.columns import all_columns, column_named
from cataloguing.description.elements import AREAS


class ColumnUse(models.TextChoices):
    NOTE = "#note", _("Keep as an internal note")
    PUBLIC_NOTE = "#public-note", _("Keep as a public note")
    DROP = "#drop", _("Leave out")
    KEY = "#key", _("Identifier of the row")
    LIST_NUMBER = "#list-number", _("Number in the list, which may repeat")
    PARENT = "#parent", _("Parent unit")
    NUMBERING = "#numbering", _("Dotted number (1.2.3)")
    SHELFMARK_NUMBERING = "#shelfmark-numbering", _("Shelfmark that is a dotted number")
    DEPTH = "#depth", _("Depth (1, 2, 3)")
    TIER = "#tier", _("One level of the arrangement")
    FROM = "#from", _("Date: from")
    TO = "#to", _("Date: to")
    DAY = "#day", _("Date: day")
    MONTH = "#month", _("Date: month")
    YEAR = "#year", _("Date: year")
    END_DAY = "#end-day", _("Date: day of the end")
    END_MONTH = "#end-month", _("Date: month of the end")
    END_YEAR = "#end-year", _("Date: year of the end")
    NORMAL = "#normal", _("Normal form of the date before it")
    FORENAME = "#forename", _("Forenames for the names beside it")
    LIFE = "#life", _("Life dates for the names before it")
    BORN = "#born", _("Date of birth for the names before it")
    DIED = "#died", _("Date of death for the names before it")
    GND = "#gnd", _("GND numbers or other identifiers for the names before it")
    PUBLIC = "#public", _("Public? (yes or no)")
    HIDDEN = "#hidden", _("Internal? (yes or no)")
    PROTECTION = "#protection", _("Protection for a copy")
    STAMP = "#stamp", _("State at export")


def is_target(target: str) -> bool:
    return target in ColumnUse.values or column_named(target) is not None


def target_label(target: str) -> str:
    column = column_named(target)
    return column.label if column else str(ColumnUse(target).label)


def target_choices(in_use: Iterable[str]) -> list[tuple[str, list[tuple[str, str]]]]:
    """In groups, for a select box."""
    columns = dict.fromkeys([*all_columns(), *filter(None, map(column_named, in_use))])
    groups: dict[str, list[tuple[str, str]]] = {gettext("General"): [(use.value, str(use.label)) for use in ColumnUse]}
    for column in columns:
        group = str(AREAS.get(column.element.number, column.element.label)) if column.is_element else gettext("General")
        groups.setdefault(group, []).append((column.key, column.label))
    return list(groups.items())
