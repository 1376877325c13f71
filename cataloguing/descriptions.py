"""A typed description on its way into a unit."""

from collections.abc import Mapping, Sequence
from typing import TypeAlias

from django.utils.translation import gettext as _

from authority.headings import Heading, headings_of
from cataloguing.closure import with_computed_ends
from cataloguing.elements import ELEMENTS, LINK_ELEMENTS
from cataloguing.models import Unit, UnitDraft
from cataloguing.store.rows import linked_records
from core.elements.cleaning import amended, clean_description
from core.elements.declaration import Description, Statement
from core.errors import Invalid, Problem
from core.rights import By

Typed: TypeAlias = Mapping[str, Sequence[Statement]]
"""Elements as a form, a table or the API sends them. Those that it leaves out stay; an empty list removes one."""


def describe_draft(draft: UnitDraft, typed: Typed, *, by: By) -> None:
    """Clean what was typed and put it into the draft. Raises `Invalid` with the place of each problem."""
    cleaned = clean_description(ELEMENTS, typed, draft.description)
    if problems := [*_link_problems(cleaned, draft.description), *_enclosure_problems(cleaned, draft, by)]:
        raise Invalid(problems)
    draft.description = with_computed_ends(amended(draft.description, cleaned))


def link_problem(name: str, heading: Heading) -> str:
    """Why this element cannot link to this record, if there is a reason."""
    values = {"name": heading, "element": ELEMENTS[name].label}
    if heading.kind not in ELEMENTS[name].record_kinds:
        return _("“%(name)s” is not of a kind that belongs under %(element)s.") % values
    if not heading.is_linkable:
        return _("“%(name)s” is a mere heading of its thesaurus. Choose a narrower term.") % values
    return ""


def _link_problems(cleaned: Description, known: Description) -> list[Problem]:
    fresh = [
        (name, index, link["record"])
        for name in LINK_ELEMENTS
        for index, link in enumerate(cleaned.get(name, ()))
        if link["record"] not in linked_records([{name: known.get(name, [])}])
    ]
    headings = headings_of(pk for _name, _index, pk in fresh)
    return [
        Problem(message, name, index, "record")
        for name, index, pk in fresh
        if pk in headings and (message := link_problem(name, headings[pk]))
    ]


def _enclosure_problems(cleaned: Description, draft: UnitDraft, by: By) -> list[Problem]:
    known = {reference["unit"] for reference in draft.description.get("enclosures", ())}
    problems = []
    for index, reference in enumerate(cleaned.get("enclosures", ())):
        if (target := reference["unit"]) == draft.identifier:
            problems.append(Problem(_("A unit cannot enclose itself."), "enclosures", index, "unit"))
        elif target not in known and not Unit.objects.readable_by(by).filter(identifier=target).exists():
            message = _("There is no unit with the identifier %(identifier)s.") % {"identifier": target}
            problems.append(Problem(message, "enclosures", index, "unit"))
    return problems
