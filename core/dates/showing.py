"""A day or a moment as messages and lists show it."""

import datetime

from django.utils.formats import date_format
from django.utils.timezone import localtime


def day_shown(day: datetime.date | None) -> str:
    return date_format(day, "SHORT_DATE_FORMAT") if day else ""


def moment_shown(moment: datetime.datetime) -> str:
    return date_format(localtime(moment), "SHORT_DATETIME_FORMAT")
