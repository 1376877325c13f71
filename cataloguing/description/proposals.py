"""Proposes values for a form. Nothing here writes: a proposal is saved like anything typed."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator

from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _

from authority.description.headings import Heading, current_keys, headings_of
from authority.sharing.access import as_read_by, records_for
from cataloguing.description.cleaning import creators_above
from cataloguing.description.elements import ELEMENTS, LINK_ELEMENTS
from cataloguing.description.extents import sum_of
from cataloguing.description.links import linked_records
from cataloguing.description.references import REFERENCE_ELEMENTS
from cataloguing.models import Unit
from cataloguing.visibility import gate
from cataloguing.visibility.closure import creators_in
from core.accounts.rights import By
from core.dates import Span
from core.dates.span import attested
from core.db.prepared import Prepared, Slot
from core.elements.declaration import INTERNAL, ORIGIN, Description, Statement
from core.elements.parts import spans_of
from core.elements.statements import without
from core.errors import Refused
from core.models import Term
from core.vocabularies.languages import language_name
from core.web.http import whole_number

_RDA_LISTS = {"content_types": "content_type", "media_types": "media_type", "carrier_types": "carrier_type"}
_UNIQUE = ("shelfmark", "identifiers", *REFERENCE_ELEMENTS, "digital_copies")
MOST_EXTENTS = 30


def copy_of(description: Description, names: Collection[str]) -> Description:
    """These elements for another unit, without what only tells how they were imported."""
    return {
        name: [without(statement, ORIGIN) for statement in statements]
        for name, statements in description.items()
        if name in names and name in ELEMENTS and not ELEMENTS[name].read_only
    }


def duplicate_of(description: Description) -> Description:
    """All but what can be true of one unit only."""
    return copy_of(description, description.keys() - _UNIQUE)


def with_current_links(descriptions: list[Description]) -> Iterator[Description]:
    """For those that were kept from earlier: links follow merged records, and those to deleted records go."""
    current = current_keys(linked_records(descriptions))
    for description in descriptions:
        yield description | {
            name: [s | {"record": current[s["record"]]} for s in description[name] if s["record"] in current]
            for name in description.keys() & LINK_ELEMENTS
        }


def proposal(what: str, typed: Description, unit: Unit, by: By) -> Description:
    """`what` is `types`, `history`, `sums`, or one of the elements that can be summed up. Refuses if there is none."""
    if what == "types":
        found = rda_types(headings_of(_records(typed.get("resource_types", []))).values())
        lack = _("The vocabulary proposes nothing for these resource types.")
    elif what == "history":
        found = creators_history(typed, unit.parent_id, by)
        lack = _("The creator's record has no biography or history.")
        found = {name: [*typed.get(name, []), *new] for name, new in found.items()}
    else:
        found = {name: statements for name, statements in sums_from_below(unit).items() if what in (name, "sums")}
        left_out = _("Internal and hidden units below, and internal statements, are left out.")
        nothing = _("The units below state nothing to sum up.")
        lack = f"{nothing} {left_out}"
    if not found:
        raise Refused(lack)
    return found


def rda_types(headings: Collection[Heading]) -> Description:
    """D-8, as the vocabulary gives it for these resource types."""
    if not headings:
        return {}
    known = {key for heading in headings for key in (heading.name, heading.gnd_id) if key}
    types, terms = _resource_types(known), _rda_terms()
    proposed = {}
    for name, detail in _RDA_LISTS.items():
        codes = {term.details.get(detail) for term in types}
        if found := [
            Statement(text=label) for vocabulary, code, label in terms if vocabulary == name and code in codes
        ]:
            proposed[name] = found
    return proposed


@Prepared
def _resource_types(known: Slot) -> QuerySet[Term]:
    return Term.objects.filter(Q(label__in=known) | Q(code__in=known), vocabulary="resource_types")


@Prepared
def _rda_terms() -> QuerySet[Term, tuple[str, str, str]]:
    return Term.objects.filter(vocabulary__in=_RDA_LISTS).values_list("vocabulary", "code", "label")


def creators_history(description: Description, parent_id: int | None, by: By) -> Description:
    """D-16 from the records of the creators named here or above. An unpublished record's text stays internal."""
    creators = _records(creators_in(description) or creators_above(parent_id))
    records = [as_read_by(by, record) for record in records_for(by).filter(pk__in=creators).order_by("name_key")]
    statements = [
        statement if record.is_publishable else statement | {INTERNAL: True}
        for record in records
        for statement in copy_of({"biography": record.combined.get("history", [])}, ["biography"])["biography"]
    ]
    return {"biography": statements} if statements else {}


def sums_from_below(top: Unit) -> Description:
    """Dates, extent and languages of a branch, less all that would stay hidden if `top` were public."""
    children: dict[int | None, list[tuple[int, list[str]]]] = defaultdict(list)
    spans, languages = set(), Counter[str]()
    below, shown = Unit.objects.branch(top).exclude(pk=top.pk).order_by("path"), {top.pk}
    rows = below.values_list("pk", "parent", "own_hidden_until", "description")
    for pk, parent, hidden_until, description in rows.iterator(2000):
        if parent not in shown or not gate.is_public(hidden_until):
            continue
        shown.add(pk)
        spans.update(spans_of(_public(description, "dates")))
        languages.update(language["code"] for language in _public(description, "languages") if "code" in language)
        children[parent].append((pk, [extent["text"] for extent in _public(description, "extent") if "text" in extent]))
    span, extents = attested(spans), sum_of(_topmost_extents(top.pk, children))
    if span and span.is_closed and span.start[:4] != span.end[:4]:  # a Laufzeit is given in years
        span = Span(span.start[:4], span.end[:4])
    if len(extents) > MOST_EXTENTS:
        extents[MOST_EXTENTS - 1 :] = ["; ".join(extents[MOST_EXTENTS - 1 :])]
    sums: Description = {
        "dates": [{"text": span.display(), "normal": span.normal, "kind": "Laufzeit"}] if span else [],
        "extent": [{"text": text} for text in extents],
        "languages": [{"text": language_name(code), "code": code} for code, _count in languages.most_common()],
    }
    return {name: statements for name, statements in sums.items() if statements}


def _topmost_extents(pk: int, children: dict[int | None, list[tuple[int, list[str]]]]) -> Iterator[str]:
    """A unit's extent covers all below it, which must not be counted again."""
    for child, extents in children.get(pk, ()):
        yield from extents or _topmost_extents(child, children)


def _public(description: Description, name: str) -> list[Statement]:
    return [statement for statement in description.get(name, ()) if INTERNAL not in statement]


def _records(links: list[Statement]) -> list[int]:
    """A form may still hold text where a record is to be."""
    return [key for link in links if (key := whole_number(link.get("record")))]
