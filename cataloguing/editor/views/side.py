"""Collects what the right pane shows: warnings about a unit, and what it is linked to."""

from typing import Any

from django.db.models import QuerySet

from authority.description.headings import Heading
from cataloguing.accessions.conditions import demands_on
from cataloguing.arranging.shelfmarks import duplicates_of
from cataloguing.attachments.viewer.staff import scans_of
from cataloguing.conservation.reach import notes_for
from cataloguing.description.completeness import missing_elements
from cataloguing.description.elements import ASKED_FOR, ELEMENTS, LINK_ELEMENTS
from cataloguing.description.levels import DOCUMENT_LEVELS, Level
from cataloguing.description.links import linked_records
from cataloguing.description.proposals import creators_history, rda_types
from cataloguing.description.works import Authorship, authorship_of
from cataloguing.editor.lookups import FormLookups
from cataloguing.editor.references import listed_references
from cataloguing.matching.lifetime import life_date_warnings
from cataloguing.models import Unit
from cataloguing.stacks.whereabouts import whereabouts_of
from cataloguing.visibility.closure import NEVER, as_date, creators_in, today
from cataloguing.visibility.closure_words import unenforced_closure_in
from cataloguing.visibility.restrictions import hiding_reasons
from core.accounts.rights import By
from core.db.prepared import Prepared, Slot
from core.elements.declaration import Description, Element, Statement
from core.elements.display import part_shown
from core.vocabularies.lists import shown_term

MOST_LINKS = 30


def side_of(unit: Unit, lookups: FormLookups) -> dict[str, Any]:
    description = unit.description
    has_descriptions_below = bool(_described_below.first(unit.path, f"{unit.path}~"))
    links = _links(description, lookups)
    types = [heading for name, heading, _link in links if name == "resource_types"]
    authorship = authorship_of(link for name, _heading, link in links if name == "works")
    return {
        "asked_for": ASKED_FOR,
        "is_empty": not (unit.level in DOCUMENT_LEVELS or has_descriptions_below or _children.first(unit.pk)),
        "missing": [ELEMENTS[name] for name in missing_elements(unit.level, description)],
        "duplicates": duplicates_of(unit),
        "conservation": notes_for(unit.path),
        "warnings": life_date_warnings(description, lookups.user),
        "links": [(heading, _about(name, link, authorship, unit)) for name, heading, link in links],
        "references": listed_references(unit, lookups.user),
        "has_descriptions_below": has_descriptions_below,
        "whereabouts": whereabouts_of(unit),
        "scans": scans_of(unit),
        "rda_types": []
        if "content_types" in description
        else [shown_term(name, s["text"]) for name, found in rda_types(types).items() for s in found],
        "offers_history": _lacks_history(unit, lookups.user),
        "closed_until": as_date(unit.closed_until) if today() <= unit.closed_until < NEVER else None,
        "demands": demands_on(unit),
        "hiding_reasons": hiding_reasons(unit),
        "closure_in_words": unenforced_closure_in(description, unit.level, unit.closed_until),
    }


@Prepared
def _described_below(path: Slot, end_of_branch: Slot) -> QuerySet[Unit, int]:
    """Mere headings have nothing that could be summed up."""
    below = Unit.objects.filter(path__gt=path, path__lt=end_of_branch).exclude(level=Level.CLASS)
    return below.values_list("pk", flat=True)


@Prepared
def _children(parent: Slot) -> QuerySet[Unit, int]:
    return Unit.objects.filter(parent=parent).values_list("pk", flat=True)


def _lacks_history(unit: Unit, by: By) -> bool:
    return "biography" not in unit.description and bool(
        creators_in(unit.description) and creators_history(unit.description, None, by)
    )


def _links(description: Description, lookups: FormLookups) -> list[tuple[str, Heading, Statement]]:
    shown = {name: description.get(name, [])[:MOST_LINKS] for name in LINK_ELEMENTS}
    headings = lookups.headings(linked_records([shown]))
    return [
        (name, headings[link["record"]], link)
        for name, links in shown.items()
        for link in links
        if link["record"] in headings
    ]


def _about(name: str, link: Statement, authorship: Authorship, unit: Unit) -> str:
    """A work's authors, then the link's roles."""
    authors = authorship.in_full(link, unit.institution_id) if name == "works" else []
    return " · ".join(filter(None, ["; ".join(author.name for author in authors), _roles_of(ELEMENTS[name], link)]))


def _roles_of(element: Element, link: Statement) -> str:
    return part_shown(element.by_name["roles"], link.get("roles", ()), {}) or str(element.main.label)
