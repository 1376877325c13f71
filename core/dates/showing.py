"""A day as messages and lists show it."""

import datetime

from django.utils.formats import date_format


def day_shown(day: datetime.date | None) -> str:
    return date_format(day, "SHORT_DATE_FORMAT") if day else ""
