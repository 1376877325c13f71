"""The records that a request is about, and the list that they were chosen from."""

from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext as _

from authority.models import Record
from authority.picker.fields import keys_in
from authority.review.records import own_version
from authority.search.query import RecordQuery
from authority.sharing.access import as_read_by, knows, records_for
from authority.store.records import load_known, missing
from core.errors import Refused
from core.web.http import EditorRequest, own_path

WHOLE_RESULT = "alle"


def selected_pks(request: EditorRequest) -> list[int]:
    """Those named by `record`, or with `alle` every hit of the search that the other parameters state."""
    if WHOLE_RESULT in request.GET:
        pks = list(
            RecordQuery(request.GET, records_for(request.user), by=request.user).records().values_list("pk", flat=True)
        )
    else:
        pks = list(dict.fromkeys(keys_in(request.GET, "record")))
    if not pks:
        raise Refused(_("No authority record is selected."))
    return pks


def selected_records(request: EditorRequest) -> list[Record]:
    records = load_known(request.user, pks := selected_pks(request))
    return [records.get(pk) or existing(request, pk) for pk in pks]


def selected_pair(request: EditorRequest) -> tuple[Record, Record]:
    if len(pks := keys_in(request.GET, "record")) != 2:
        raise Refused(_("Select exactly two records."))
    return existing(request, pks[0]), existing(request, pks[1])


def way_back(request: HttpRequest) -> str:
    """The page of this site that `zurueck` names, if any."""
    back = request.GET.get("zurueck", "")
    return own_path(back)


def page_after_change(request: EditorRequest, record: Record) -> str:
    """Its page, unless the change has left it to another institution alone."""
    return record.get_absolute_url() if knows(request.user, record.pk) else reverse("authority:records")


def existing(request: EditorRequest, pk: int) -> Record:
    """An old page may name a record that has been merged or deleted since. The refusal says which."""
    if record := records_for(request.user).filter(pk=pk).first():
        return as_read_by(request.user, own_version(request.user, record))
    raise missing(pk, request.user)
