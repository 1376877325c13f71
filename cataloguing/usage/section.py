"""The units of a record as its page lists them: in all and by role, with counts."""

from dataclasses import dataclass

from django.db.models import Count, Min, Q, QuerySet
from django.template.loader import render_to_string

from authority.models import Record
from authority.sharing.access import records_for
from cataloguing.description.elements import ELEMENTS, LINK_ELEMENTS
from cataloguing.models import Unit
from cataloguing.models.links import readable_links
from cataloguing.visibility.restrictions import restrictions_on
from core.accounts.rights import By
from core.elements.declaration import Element, Statement
from core.elements.display import part_shown
from core.vocabularies.actor_roles import role_key, role_terms
from core.web.http import EditorRequest, page_of

_PAGE = 20
_UNLISTED = 10**6


@dataclass(frozen=True)
class RoleCount:
    """Links without a role are counted under their element."""

    key: str
    label: str
    count: int
    sort: int


def roles_of(record: Record, by: By) -> list[RoleCount]:
    links, terms = readable_links(by).filter(record=record), role_terms()
    units = Count("unit", distinct=True)
    counts = [
        RoleCount(key, terms[key].shown, count, terms[key].sort)
        if key in terms
        else RoleCount(key, _spelling(key, Unit.stored.get(pk=sample), record), count, _UNLISTED)
        for key, count, sample in links.exclude(role="").values_list("role").annotate(units=units, sample=Min("unit"))
    ]
    for name, count in links.filter(role="").values_list("element").annotate(units=units):
        counts.append(RoleCount(f"-{name}", str(ELEMENTS[name].label), count, _UNLISTED + 1))
    return sorted(counts, key=lambda role: (role.sort, role.label))


def units_in_role(record: Record, key: str, by: By) -> QuerySet[Unit]:
    """`key` is that of one of its roles, or empty for all."""
    links = readable_links(by).filter(record=record)
    in_role = Q(role="", element=key[1:]) if key.startswith("-") else Q(role=key) if key else Q()
    return Unit.stored.filter(pk__in=links.filter(in_role).values("unit")).order_by("collection", "shelfmark_key", "pk")


def units_section(request: EditorRequest, record: Record) -> str:
    roles = roles_of(record, request.user)
    chosen = next((role.key for role in roles if role.key == request.GET.get("rolle")), "")
    page = page_of(request, units_in_role(record, chosen, request.user).prefetch_related("collection"), _PAGE)
    restrictions = restrictions_on(unit.path for unit in page)
    context = {
        "record": record,
        "roles": roles,
        "chosen": chosen,
        "total": readable_links(request.user).filter(record=record).values("unit").distinct().count(),
        "page": page,
        "rows": [(unit, _links_to(record, unit), restrictions[unit.path]) for unit in page],
        "has_narrower": records_for(request.user).filter(parent=record).exists(),
    }
    return render_to_string("cataloguing/usage/_units.html", context, request)


def _links_to(record: Record, unit: Unit) -> list[tuple[str, Statement]]:
    linked = ((name, link) for name in LINK_ELEMENTS for link in unit.description.get(name, ()))
    return [(_roles_in(ELEMENTS[name], link), link) for name, link in linked if link["record"] == record.pk]


def _roles_in(element: Element, link: Statement) -> str:
    return part_shown(element.by_name["roles"], link["roles"], {}) if link.get("roles") else str(element.label)


def _spelling(key: str, unit: Unit, record: Record) -> str:
    """A role that no list holds is shown as one of the units spells it."""
    roles = (role for _label, link in _links_to(record, unit) for role in link.get("roles", ()))
    return next((role for role in roles if role_key(role) == key), key)
