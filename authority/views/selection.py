"""The records that a request is about."""

from django.http import HttpRequest
from django.utils.translation import gettext as _

from authority.finding.query import RecordQuery
from authority.forms.fields import number
from authority.models import Record
from authority.store import load_records, missing
from core.errors import Refused

WHOLE_RESULT = "alle"


def selected_pks(request: HttpRequest) -> list[int]:
    """Those named by `record`, or with `alle` every hit of the search that the other parameters state."""
    if WHOLE_RESULT in request.GET:
        pks = list(RecordQuery(request.GET).records().values_list("pk", flat=True))
    else:
        pks = list(dict.fromkeys(pk for text in request.GET.getlist("record") if (pk := number(text))))
    if not pks:
        raise Refused(_("No authority record is selected."))
    return pks


def selected_records(request: HttpRequest) -> list[Record]:
    records = load_records(pks := selected_pks(request))
    return [records.get(pk) or existing(pk) for pk in pks]


def existing(pk: int) -> Record:
    """An old page may name a record that has been merged or deleted since. The refusal says which."""
    if record := Record.objects.filter(pk=pk).first():
        return record
    raise missing(pk)
