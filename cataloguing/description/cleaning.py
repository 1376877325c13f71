"""Checks a typed description and puts it into a unit's draft."""

from collections.abc import Iterator, Mapping, Sequence
from typing import TypeAlias

from django.utils.translation import gettext as _

from authority.description.headings import Heading, headings_of
from authority.gnd.territories import is_territory_for
from authority.sharing.access import linkable_among
from cataloguing.description.completeness import without_outdated_answers
from cataloguing.description.elements import ELEMENTS, LINK_ELEMENTS
from cataloguing.description.references import REFERENCE_ELEMENTS, reference_of
from cataloguing.description.works import authors_of, without_echoes
from cataloguing.models import Unit, UnitDraft
from cataloguing.tree.walking import pks_on
from cataloguing.visibility.closure import creators_in, with_computed_ends
from core.accounts.rights import By
from core.db.bulk import among
from core.elements.cleaning import amended, clean_description
from core.elements.declaration import Description, Statement
from core.errors import Invalid, Problem

Typed: TypeAlias = Mapping[str, Sequence[Statement]]
"""Elements as a form, a table or the API sends them. Those that it leaves out stay; an empty list removes one."""


def describe_draft(draft: UnitDraft, typed: Typed, *, by: By) -> None:
    """Clean what was typed and put it into the draft. Raises `Invalid` with the place of each problem."""
    cleaned = clean_description(ELEMENTS, typed, draft.description)
    if problems := [*_link_problems(cleaned, draft.description, by), *reference_problems(cleaned, draft, by)]:
        raise Invalid(problems)
    if "works" in draft.description and any(map(authors_of, cleaned.get("works", ()))):
        institution_id = Unit.stored.filter(pk=draft.pk).values_list("institution", flat=True).first()
        cleaned["works"] = without_echoes(cleaned["works"], draft.description["works"], institution_id)
    known = draft.description.get("closure", [])
    draft.description = without_outdated_answers(amended(draft.description, cleaned))
    if cleaned.keys() & {"closure", "dates", "actors"}:
        compute_closure_ends(draft)
    if problems := _closure_problems(cleaned.get("closure", []), known, draft.description.get("closure", [])):
        raise Invalid(problems)


def compute_closure_ends(draft: UnitDraft) -> None:
    needs_creator = any(closure.get("after") == "creator_death" for closure in draft.description.get("closure", ()))
    above = creators_above(draft.parent_id) if needs_creator and not creators_in(draft.description) else []
    draft.description = with_computed_ends(draft.description, above)


def creators_above(parent_id: int | None) -> list[Statement]:
    """The links to the creators at the nearest unit, from this one upwards, that names any."""
    path = Unit.stored.filter(pk=parent_id or 0).values_list("path", flat=True).first() or ""
    line = Unit.stored.filter(pk__in=pks_on(path)).order_by("-path").values_list("description", flat=True)
    return next(filter(None, map(creators_in, line)), [])


def link_problem(name: str, heading: Heading) -> str:
    """Why this element cannot link to this record, if there is a reason."""
    values, kinds = {"name": heading, "element": ELEMENTS[name].label}, ELEMENTS[name].record_kinds
    if heading.kind not in kinds and not is_territory_for(heading.pk, kinds):
        return _("“%(name)s” is not of a kind that belongs under %(element)s.") % values
    if not heading.is_linkable:
        return _("“%(name)s” is a placeholder or a mere heading. Choose a narrower term, or link nothing.") % values
    return ""


def reference_problems(cleaned: Description, draft: UnitDraft, by: By) -> list[Problem]:
    """With the enclosures and relations that the draft is to get. One to a unit that has since gone may stay."""
    problems = []
    for name in REFERENCE_ELEMENTS:
        known = {statement["unit"] for statement in draft.description.get(name, ())}
        statements = cleaned.get(name, [])
        readable = _readable({statement["unit"] for statement in statements} - known, by)
        is_enclosure = name == "enclosures"  # programs have always been free to repeat one
        repeats = set() if is_enclosure or statements == draft.description.get(name) else _repeats(name, statements)
        for index, statement in enumerate(statements):
            target, message = statement["unit"], ""
            if index in repeats:
                message = _("This reference is entered twice. Remove one of the two.")
            elif target not in known and target == draft.identifier:
                message = _("A unit cannot enclose itself.") if is_enclosure else _("A unit cannot refer to itself.")
            elif target not in known and target not in readable:
                message = _("Only units of your own institutions can be chosen, and none of them is %(identifier)s.")
                message %= {"identifier": target}
            if message:
                problems.append(Problem(message, name, index, "unit"))
    return problems


def _readable(identifiers: set[str], by: By) -> set[str]:
    if not identifiers:
        return set()
    units = Unit.objects.readable_by(by).filter(identifier__in=among(identifiers))
    return set(units.values_list("identifier", flat=True))


def _repeats(name: str, statements: list[Statement]) -> set[int]:
    """The places of those that say what an earlier one says."""
    firsts = {reference_of(name, s)[:2]: index for index, s in reversed(list(enumerate(statements)))}
    return set(range(len(statements))).difference(firsts.values())


def _link_problems(cleaned: Description, known: Description, by: By) -> Iterator[Problem]:
    linked = {name: {link["record"] for link in known.get(name, ())} for name in cleaned.keys() & LINK_ELEMENTS}
    fresh = [
        (name, index, link["record"])
        for name in LINK_ELEMENTS
        for index, link in enumerate(cleaned.get(name, ()))
        if link["record"] not in linked[name]
    ]
    headings = headings_of(pk for _name, _index, pk in fresh)
    linkable = linkable_among(by, headings) if headings else ()
    for name, index, pk in fresh:
        if pk in linkable:
            if message := link_problem(name, headings[pk]):
                yield Problem(message, name, index, "record")
        elif pk in headings:
            yield Problem(_("This authority record no longer exists. Choose another."), name, index, "record")


def _closure_problems(typed: list[Statement], known: list[Statement], computed: list[Statement]) -> list[Problem]:
    """A typed end must not give way to a computed one without a word."""
    message = _("Give either the end of the closure period or a number of years, not both.")
    return [
        Problem(message, "closure", index, "until")
        for index, (closure, result) in enumerate(zip(typed, computed, strict=False))
        if "until" in closure and closure["until"] not in (c.get("until") for c in (result, *known))
    ]
