"""A contract's term: when it ends, and by when notice has to be given."""

import calendar
import datetime
import re

from django.utils import timezone
from django.utils.translation import gettext as _

from cataloguing.models.accessions import Accession
from cataloguing.visibility.closure import NEVER, as_date
from core.dates import parse_date
from core.dates.showing import day_shown
from core.errors import Refused

SOON = datetime.timedelta(days=183)
LONGEST_NOTICE = 120
_YEAR = re.compile(r"[12][0-9]{3}")


def read_last_day(typed: str) -> datetime.date | None:
    if not typed:
        return None
    span = parse_date(typed).span if _YEAR.search(typed) else None
    if span is None or not span.end or not 1500_00_00 < span.last_day < NEVER:
        raise Refused(_("Type the contract's last day or year, such as 31.12.2040 or 2040. Leave it empty for none."))
    return as_date(span.last_day)


def notice_day(accession: Accession) -> datetime.date | None:
    """The last day for notice. A term that ends with a month has it at the end of a month too."""
    end = accession.term_end
    if not (end and accession.notice_months):
        return None
    year, index = divmod(end.year * 12 + end.month - 1 - accession.notice_months, 12)
    days = calendar.monthrange(year, index + 1)[1]
    ends_month = end.day == calendar.monthrange(end.year, end.month)[1]
    return datetime.date(year, index + 1, days if ends_month else min(end.day, days))


def deadline(accession: Accession) -> datetime.date:
    """The first day that the contract sets."""
    return notice_day(accession) or accession.term_end or datetime.date.max


def is_due(accession: Accession) -> bool:
    """A term that has run out stays due until it is prolonged, or the papers are gone or have become property."""
    today = timezone.localdate()
    if not accession.term_end or deadline(accession) > today + SOON:
        return False
    is_settled = accession.term_end < today and accession.title_kind == Accession.TitleKind.PROPERTY
    return not is_settled and not accession.whole_disposal()


def term_in_words(accession: Accession) -> str:
    if not accession.term_end:
        return ""
    today, notice = timezone.localdate(), notice_day(accession)
    days = {"end": day_shown(accession.term_end), "notice": day_shown(notice)}
    if accession.term_end < today:
        return _("The contract ended on %(end)s.") % days
    if notice is None:
        return _("The contract ends on %(end)s.") % days
    if notice < today:
        return _("The contract ends on %(end)s. The last day for notice was %(notice)s.") % days
    return _("The contract ends on %(end)s. Notice can be given until %(notice)s.") % days
