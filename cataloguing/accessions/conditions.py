"""What accessions demand of the units that came with them, and whether a unit's D-18 says so."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from django.db.models import BigIntegerField, Exists, Q, QuerySet, TextField, Value
from django.db.models.functions import Coalesce

from cataloguing.accessions.closures import closure_in_words
from cataloguing.models import Unit
from cataloguing.models.accessions import AccessionLink
from cataloguing.tree.walking import pks_on
from cataloguing.visibility.closure import closed_until, today
from core.db.prepared import Prepared, Slot
from core.elements.declaration import INTERNAL, Description, Statement
from core.text.prose import prose_from_text, prose_text

Line = Sequence[Description]
"""The descriptions of a unit and of those above it, the nearest first."""


class Demand(NamedTuple):
    """All that those without the right to accessions learn of one."""

    accession_pk: int
    number: str
    is_of_collection: bool
    use_conditions: str
    closure: str
    lacks_conditions: bool
    lacks_closure: bool
    has_other_closure: bool
    """One that is counted in another way, so that it may or may not be enough."""


def demands_on(unit: Unit) -> list[Demand]:
    """Of the accessions that cover this unit, the nearest first. It takes one query."""
    path = pks_on(unit.path)[::-1]
    rows = sorted(_links_and_line(path, unit.institution_id), key=lambda row: (path.index(row[0]), row[1]))
    above = [document for pk, accession, *_texts, document in rows if not accession and pk != unit.pk]
    line, demands = [unit.description, *above], dict[int, Demand]()
    for pk, accession, number, conditions, closures in rows:
        if accession and accession not in demands:
            is_open = not all(is_closed_enough(line, closure) for closure in closures)
            has_other = is_open and all(_has_other_closure(line, closure) for closure in closures)
            demands[accession] = Demand(
                accession,
                number,
                is_of_collection=pk == unit.collection_id,
                use_conditions=conditions,
                closure=closure_in_words(closures),
                lacks_conditions=not states_conditions(line, conditions),
                lacks_closure=is_open and not has_other,
                has_other_closure=has_other,
            )
    return list(demands.values())


@Prepared
def _links_and_line(path: Slot, institution: Slot) -> QuerySet[Any, Any]:
    """A row for each link, with the closure; and if there is any, one for each unit, with its description."""
    links = AccessionLink.objects.filter(
        Q(collection_pk__in=path) | Q(branch_pk__in=path), accession__institution=institution
    )
    blank = Value("", TextField())
    line = Unit.stored.filter(Exists(links), pk__in=path).annotate(
        no_accession=Value(0, BigIntegerField()), no_number=blank, no_conditions=blank
    )
    return (
        links.annotate(top=Coalesce("collection_pk", "branch_pk"))
        .values_list("top", "accession", "accession__number", "accession__use_conditions", "accession__closure")
        .union(line.values_list("pk", "no_accession", "no_number", "no_conditions", "description"), all=True)
    )


def public_conditions(description: Description) -> list[Statement]:
    return [statement for statement in description.get("use_conditions", ()) if not statement.get(INTERNAL)]


def states_conditions(line: Line, conditions: str) -> bool:
    """A unit's own public conditions take the place of those above, as on its public page."""
    if not (wanted := _plain(prose_from_text(conditions))):
        return True
    for description in line:
        if any(wanted in _plain(statement.get("text", "")) for statement in description.get("use_conditions", ())):
            return True
        if public_conditions(description):
            break
    return False


def is_closed_enough(line: Line, demanded: Statement) -> bool:
    if closed_until([demanded]) < today():
        return True
    return any(lasts_as_long(closure, demanded) for closure in _as_strict(line, demanded))


def lasts_as_long(closure: Statement, other: Statement) -> bool:
    """As far as is known today. A closure without a known end outlasts any day."""
    if "years" in closure and "years" in other and closure.get("after") == other.get("after"):
        return int(closure["years"]) >= int(other["years"])
    return "until" in other and closed_until([closure]) >= closed_until([other])


def _has_other_closure(line: Line, demanded: Statement) -> bool:
    running = (closure for closure in _as_strict(line, demanded) if closed_until([closure]) >= today())
    return "years" in demanded and any("years" not in c or c.get("after") != demanded.get("after") for c in running)


def _as_strict(line: Line, demanded: Statement) -> list[Statement]:
    closures = (closure for description in line for closure in description.get("closure", ()))
    return [closure for closure in closures if closure.get("hides") or not demanded.get("hides")]


def _plain(prose: str) -> str:
    return " ".join(prose_text(prose).split())
