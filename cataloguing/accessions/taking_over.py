"""Plans how an accession's conditions and closure become D-18. It only ever adds to what units say."""

from dataclasses import dataclass, field

from django.db.models import TextField
from django.db.models.functions import Cast

from cataloguing.accessions.closures import closure_in_words
from cataloguing.accessions.conditions import (
    Line,
    is_closed_enough,
    lasts_as_long,
    public_conditions,
    states_conditions,
)
from cataloguing.accessions.reading import tops_of
from cataloguing.description.cleaning import compute_closure_ends
from cataloguing.models import Unit
from cataloguing.models.accessions import Accession
from cataloguing.tree.walking import pks_on
from cataloguing.visibility import gate
from cataloguing.visibility.closure import closed_until, today
from core.db.bulk import among
from core.elements.declaration import INTERNAL, Description, Statement
from core.elements.statements import without
from core.text.checksums import json_checksum
from core.text.prose import prose_from_text, prose_text


@dataclass
class Step:
    """What becomes of one unit's D-18."""

    unit: Unit
    changes: Description = field(default_factory=dict)
    keeps_closure: bool = False
    """It cannot be told whether its own closure or the accession's lasts longer."""

    @property
    def is_public(self) -> bool:
        return gate.is_public(self.unit.hidden_until)

    def conditions(self) -> list[str]:
        """The texts as they will stand. The last is the accession's; the others hold for the unit already."""
        return [prose_text(statement.get("text", "")) for statement in self.changes.get("use_conditions", ())]

    def closure_before(self) -> str:
        return closure_in_words(self.unit.description.get("closure", ()))

    def closure_after(self) -> str:
        return closure_in_words(self.changes.get("closure", ()))


def plan_for(accession: Accession) -> list[Step]:
    """For the units that it is linked to, and those below whose own conditions would cover up the new ones."""
    tops = tops_of(accession)
    units = {unit.pk: unit for top in tops for unit in _with_own_conditions(top)} if accession.use_conditions else {}
    units |= Unit.objects.in_bulk([top.pk for top in tops])
    on_paths = {pk for unit in units.values() for pk in pks_on(unit.path)}
    descriptions = dict(Unit.stored.filter(pk__in=among(on_paths)).values_list("pk", "description"))
    steps, top_pks = [], {top.pk for top in tops}
    for unit in sorted(units.values(), key=lambda unit: unit.path):
        step, line = Step(unit), [descriptions[pk] for pk in reversed(pks_on(unit.path))]
        _add_conditions(step, line, accession.use_conditions)
        for closure in accession.closure if unit.pk in top_pks else ():
            _add_closure(step, line, closure)
        descriptions[unit.pk] = unit.description | step.changes
        if step.changes or step.keeps_closure:
            steps.append(step)
    return steps


def seal_of(steps: list[Step]) -> str:
    """Tells whether a plan is still the one that was shown."""
    return json_checksum([[step.unit.pk, step.changes, step.unit.description.get("closure")] for step in steps])


def _with_own_conditions(top: Unit) -> list[Unit]:
    branch = Unit.objects.branch(top).alias(stored=Cast("description", TextField()))
    return [unit for unit in branch.filter(stored__contains='"use_conditions"') if public_conditions(unit.description)]


def _add_conditions(step: Step, line: Line, conditions: str) -> None:
    """What the unit has inherited so far comes along, since its own text takes the place of that."""
    if not states_conditions(line, conditions):
        own, *above = line
        inherited = [] if public_conditions(own) else next(filter(None, map(public_conditions, above)), [])
        copied = [Statement(text=statement["text"]) for statement in inherited if "text" in statement]
        new = Statement(text=prose_from_text(conditions))
        step.changes["use_conditions"] = [*own.get("use_conditions", ()), *copied, new]


def _add_closure(step: Step, line: Line, demanded: Statement) -> None:
    """A unit takes one closure, so it gets the longer of the two, which hides if either does."""
    if is_closed_enough(line, demanded):
        return
    draft = step.unit.draft()
    draft.description["closure"] = [demanded]
    compute_closure_ends(draft)
    (wanted,), own = draft.description["closure"], step.unit.description.get("closure", [])
    if closed_until(own) < today():
        step.changes["closure"] = [wanted]
    elif len(own) == 1 and (longer := _longer(own[0], wanted)):
        joined = without(longer, INTERNAL)
        if own[0].get("hides") or wanted.get("hides"):
            joined["hides"] = True
        if own[0].get(INTERNAL):
            joined["internal"] = True
        if joined != own[0]:
            step.changes["closure"] = [joined]
    else:
        step.keeps_closure = True


def _longer(own: Statement, wanted: Statement) -> Statement | None:
    """A computed end can move, so it takes the place of no closure but a shorter one by the same rule."""
    if lasts_as_long(own, wanted):
        return own
    is_same_rule = "years" in own and own.get("after") == wanted.get("after")
    return wanted if "years" not in wanted or is_same_rule else None
