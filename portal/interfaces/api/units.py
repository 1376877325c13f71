"""The API's routes for collections and units."""

from collections.abc import Iterable
from typing import Any

from django.utils.translation import gettext as _
from ninja import Query, Router, Status

from cataloguing.description.elements import ELEMENTS
from cataloguing.description.levels import Audience, Level
from cataloguing.models import Unit
from cataloguing.models.unit import UnitQuerySet
from cataloguing.operations.add_units import add_collection, add_unit
from cataloguing.operations.delete_units import delete_units
from cataloguing.operations.edit_unit import edit_unit
from cataloguing.operations.move_units import move_units
from cataloguing.search.conditions import Keyed, Linked, Period, Typed, Within, all_of
from cataloguing.search.finder import Finder
from cataloguing.search.ranking import Hits, Order
from cataloguing.search.terms import Key
from cataloguing.visibility import gate
from cataloguing.visibility.reading import UnitInContext, describe, describe_own
from core.elements.declaration import Description, Statement
from core.errors import Refused
from core.history.notices import cautions
from core.operations.institutions import find_institution
from core.vocabularies.actor_roles import role_key
from core.web.http import site_url
from exports.formats.common.own_copy import own_copy_of
from portal.addresses import unit_url
from portal.interfaces.api.caller import ANYONE, ApiRequest
from portal.interfaces.api.schemas import (
    Move,
    NewCollection,
    NewUnit,
    OwnCopyOut,
    Paging,
    RelatedUnit,
    SavedUnit,
    UnitChange,
    UnitOut,
    UnitPage,
)
from portal.interfaces.api.statements import rejected_terms_in, typed

router = Router(tags=["units"])


class UnitSearch(Paging):
    q: str = ""
    within: str | None = None
    level: Level | None = None
    first_year: int | None = None
    last_year: int | None = None
    record: str | None = None
    role: str | None = None
    order: Order = Order.RELEVANCE


@router.get("/collections", auth=ANYONE, response=UnitPage)
def list_collections(request: ApiRequest, paging: Query[Paging]) -> UnitPage:
    return _page(request, request.auth.units().collections().in_order(), paging)


@router.post("/collections", response={201: SavedUnit})
def create_collection(request: ApiRequest, given: NewCollection) -> Status[SavedUnit]:
    institution = find_institution(given.institution)
    if institution is None:
        raise Refused(_("No institution has the ISIL %(isil)s.") % {"isil": given.institution})
    description = typed(ELEMENTS, given.description, request.auth.by)
    collection = add_collection(institution, description, by=request.auth.by, audience=given.audience)
    return Status(201, _saved(request, collection, description))


@router.get("/units", auth=ANYONE, response=UnitPage)
def search_units(request: ApiRequest, search: Query[UnitSearch]) -> UnitPage:
    """`q` takes what the search field takes. `within` is a unit's id, `record` a record's id or GND number."""
    if search.role and not search.record:
        raise Refused(_("“role” narrows the links to one record. Give “record” too."))
    caller, roles = request.auth, (role_key(search.role),) if search.role else ()
    condition = all_of(
        Typed(search.q),
        Within(caller.unit(search.within).pk) if search.within else None,
        Keyed(Key.LEVEL, (search.level,)) if search.level else None,
        Period(search.first_year, search.last_year) if search.first_year or search.last_year else None,
        Linked((caller.record(search.record).pk,), roles) if search.record else None,
    )
    hits = Hits(Finder(caller.user), condition, search.order)
    return UnitPage(count=len(hits), items=_shown(request, hits[search.window]))


@router.get("/units/{id}", auth=ANYONE, response=UnitOut)
def get_unit(request: ApiRequest, id: str) -> UnitOut:
    return _one(request, request.auth.unit(id))


@router.patch("/units/{id}", response=SavedUnit)
def change_unit(request: ApiRequest, id: str, given: UnitChange) -> SavedUnit:
    unit = request.auth.unit(id)
    changes = typed(ELEMENTS, given.description, request.auth.by, unit.description)
    edit_unit(unit, changes, by=request.auth.by, level=given.level, audience=given.audience, version=given.version)
    return _saved(request, unit, changes)


@router.delete("/units/{id}", response={204: None})
def delete_unit(request: ApiRequest, id: str) -> Status[None]:
    """Puts the unit and all below it into the trash."""
    delete_units([request.auth.unit(id)], by=request.auth.by)
    return Status(204, None)


@router.get("/units/{id}/children", auth=ANYONE, response=UnitPage)
def list_children(request: ApiRequest, id: str, paging: Query[Paging]) -> UnitPage:
    parent, own = request.auth.unit(id), request.auth.own_version()
    if not own.moves:
        return _page(request, request.auth.units().children_of(parent.pk), paging)
    pks = own.child_pks(parent.pk)
    return UnitPage(count=len(pks), items=_shown(request, pks[paging.window]))


@router.post("/units/{id}/children", response={201: SavedUnit})
def create_unit(request: ApiRequest, id: str, given: NewUnit) -> Status[SavedUnit]:
    caller = request.auth
    parent, after = caller.unit(id), caller.unit(given.after) if given.after else None
    description = typed(ELEMENTS, given.description, caller.by)
    unit = add_unit(parent, given.level, description, by=caller.by, after=after, audience=given.audience)
    return Status(201, _saved(request, unit, description))


@router.post("/units/{id}/move", response=SavedUnit)
def move_unit(request: ApiRequest, id: str, given: Move) -> SavedUnit:
    caller = request.auth
    unit, after = caller.unit(id), caller.unit(given.after) if given.after else None
    move_units([unit], caller.unit(given.parent), by=caller.by, after=after, first=given.first)
    return _saved(request, unit, {})


def _page(request: ApiRequest, siblings: UnitQuerySet, paging: Paging) -> UnitPage:
    pks = siblings.values_list("pk", flat=True)
    return UnitPage(count=pks.count(), items=_shown(request, pks[paging.window]))


def _one(request: ApiRequest, unit: Unit) -> UnitOut:
    return _shown(request, [unit.pk])[0]


def _saved(request: ApiRequest, unit: Unit, sent: Description) -> SavedUnit:
    return SavedUnit(**dict(_one(request, unit)), warnings=[*cautions(), *rejected_terms_in(sent, request.auth.by)])


def _shown(request: ApiRequest, pks: Iterable[int]) -> list[UnitOut]:
    wanted = list(pks)
    # Versions first: if someone saves in between, the caller's next write is refused instead of overwriting theirs.
    versions = dict(Unit.objects.filter(pk__in=wanted).values_list("pk", "version")) if request.auth.user else {}
    own = request.auth.own_version()
    edits = {pk: one.proposal.edits for pk, one in own.proposed(wanted).items()}
    barred = gate.not_to_be_issued(dict(Unit.objects.filter(pk__in=wanted).values_list("pk", "path")))
    return [
        UnitOut(
            id=unit.identifier,
            level=Level(unit.level),
            parent=unit.parent.identifier if unit.parent else None,
            collection=unit.collection.identifier,
            institution=unit.institution.isil,
            holder=unit.holder.isil,
            audience=Audience(unit.audience),
            is_public=gate.is_public(unit.hidden_until),
            title=unit.title,
            shelfmark=unit.shelfmark,
            url=unit_url(site_url(request), unit.identifier),
            version=versions[unit.pk] + edits.get(unit.pk, 0) if unit.pk in versions else None,
            awaits_review=unit.pk in edits,
            description={name: [_named(unit, s) for s in statements] for name, statements in unit.description.items()},
            related=[
                RelatedUnit(relation=relation, unit=other.identifier, title=other.title, shelfmark=other.shelfmark)
                for relation, other, *_marks in unit.related
            ],
            is_not_to_be_issued=unit.pk in barred,
            has_files=unit.has_files,
            public_files=_links_to_files(unit, site_url(request)),
        )
        for unit in (describe_own(wanted, own) if own.reviewed_at else describe(wanted, request.auth.edition))
    ]


def _links_to_files(unit: UnitInContext, base: str) -> OwnCopyOut | None:
    if not (own := own_copy_of(unit, base)):
        return None
    return OwnCopyOut(
        viewer=own.viewer, manifest=own.manifest, mets=own.mets or None, preview=own.preview or None, rights=own.rights
    )


def _named(unit: UnitInContext, statement: Statement) -> dict[str, Any]:
    if heading := unit.headings.get(statement.get("record", 0)):
        return {**statement, "record": heading.identifier, "heading": str(heading)}
    return dict(statement)
