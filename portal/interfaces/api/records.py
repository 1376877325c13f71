"""The API's routes for authority records."""

from ninja import Query, Router, Status

from authority.description.elements import ELEMENTS
from authority.description.kinds import RecordKind
from authority.gnd.numbers import clean_number
from authority.models import Record
from authority.operations.add_record import add_record_unchecked
from authority.operations.edit_record import edit_record
from authority.review.records import own_version
from authority.search.by_name import search_names
from authority.search.query import find_among, of_kind
from authority.sharing.access import as_read_by
from authority.sharing.ownership import unmarked
from authority.sharing.revisions import stored_version, version_for
from cataloguing.visibility import gate
from core.elements.declaration import Description
from core.web.http import site_url
from portal.addresses import record_url
from portal.interfaces.api.caller import ANYONE, ApiRequest
from portal.interfaces.api.schemas import NewRecord, Paging, RecordChange, RecordOut, RecordPage
from portal.interfaces.api.statements import typed

router = Router(tags=["authority records"])


class RecordSearch(Paging):
    q: str = ""
    kind: RecordKind | None = None


@router.get("/records", auth=ANYONE, response=RecordPage)
def search_records(request: ApiRequest, search: Query[RecordSearch]) -> RecordPage:
    """`q` finds any of a record's names, whatever the diacritics and word order, and its id or GND number."""
    records = of_kind(request.auth.records(), search.kind or "")
    if numbered := find_among(records, search.q):
        records = records.filter(pk=numbered.pk)
    elif search.q.strip():
        records = search_names(search.q, records, by=request.auth.user)
    page = records.order_by("name_key", "pk")[search.window]
    return RecordPage(count=records.count(), items=[_shown(request, record) for record in page])


@router.post("/records", response={201: RecordOut})
def create_record(request: ApiRequest, given: NewRecord) -> Status[RecordOut]:
    gnd_id = clean_number(given.gnd_id) if given.gnd_id else None
    record = add_record_unchecked(
        given.kind,
        typed(ELEMENTS, given.description, request.auth.by),
        by=request.auth.by,
        gnd_id=gnd_id,
        is_publishable=given.is_publishable,
        is_incidental=given.is_incidental,
    )
    return Status(201, _shown(request, record))


@router.get("/records/{id}", auth=ANYONE, response=RecordOut)
def get_record(request: ApiRequest, id: str) -> RecordOut:
    """`id` may also be a GND number, or the id of a record that was merged into this one."""
    return _shown(request, request.auth.record(id))


@router.patch("/records/{id}", response=RecordOut)
def change_record(request: ApiRequest, id: str, given: RecordChange) -> RecordOut:
    record, by = request.auth.record(id), request.auth.by
    return _shown(
        request,
        edit_record(
            record,
            typed(ELEMENTS, given.description, by, _unmarked(record)),
            by=by,
            version=None if given.version is None else stored_version(by, record, given.version),
            is_publishable=given.is_publishable,
        ),
    )


def _unmarked(record: Record) -> Description:
    """Which institution keeps a statement is no part of the interface. The store knows it again by its wording."""
    return {name: list(map(unmarked, statements)) for name, statements in record.description.items()}


def _shown(request: ApiRequest, record: Record) -> RecordOut:
    if request.auth.user and not record.awaits_review:
        record = own_version(request.auth.user, record)
    local, from_gnd = record.description, {name: s for name, s in record.from_gnd.items() if name in ELEMENTS}
    if user := request.auth.user:
        local = _unmarked(as_read_by(user, record))
    else:
        local = gate.public_record_description(local)
        shown = gate.public_record_description(record.combined)
        from_gnd = {n: kept for n in from_gnd if (kept := [s for s in shown.get(n, ()) if s not in local.get(n, ())])}
    return RecordOut(
        id=record.identifier,
        kind=RecordKind(record.kind),
        name=record.name,
        dates=record.dates,
        gnd_id=record.gnd_id,
        is_publishable=record.is_publishable,
        url=record_url(site_url(request), record.identifier),
        version=version_for(user, record) if user else None,
        awaits_review=record.awaits_review,
        description={name: list(map(dict, statements)) for name, statements in local.items()},
        from_gnd=from_gnd,
    )
