"""The indexes for descriptors, which are the published authority records."""

from collections.abc import Callable
from functools import partial

from django.db.models import Q, QuerySet

from authority.models import Record
from cataloguing.visibility import gate
from core.db.bulk import among
from portal.interfaces.sru.dates import days_of
from portal.interfaces.sru.queries import Clause, evaluate
from portal.interfaces.sru.units import named_records


def records_for(query: str) -> QuerySet[Record]:
    return gate.public_records().filter(evaluate(query, INDEXES, _join)).order_by("name_key", "pk")


def _join(operator: str, left: Q, right: Q) -> Q:
    return left | right if operator == "or" else left & (~right if operator == "not" else right)


def _name(clause: Clause) -> Q:
    return Q(pk__in=among(named_records(clause, gate.linkable_in_public())))


def _column(column: str, clause: Clause) -> Q:
    clause.require("=", "==", "exact")
    return Q(**{column: clause.term})


def _dates(clause: Clause) -> Q:
    first, last = days_of(clause)
    return Q(last_day__gte=first, first_day__lte=last)


INDEXES: dict[str, Callable[[Clause], Q]] = {
    "allrecords": lambda clause: Q(pk__gt=0),
    **dict.fromkeys(
        ("serverchoice", "dc.title", "descriptor.name", "descriptor.name.index", "descriptor.name.gnd"), _name
    ),
    "descriptor.id": partial(_column, "identifier"),
    "descriptor.kind": partial(_column, "kind"),
    "descriptor.date": _dates,
}
