"""The one place that decides what the public may see.

A unit is public if it and all its ancestors are and no closure period hides it, less its private elements, its
internal statements, its links to unpublished records and its references to hidden units. Everything that leaves the
house reads descriptions through `cataloguing.visibility.reading`, and selects and counts through the query sets here.
"""

from collections.abc import Container, Iterable, Mapping, Sequence

from django.db.models import Exists, OuterRef, Q, QuerySet
from django.db.models.expressions import RawSQL

from authority.description.headings import Heading, headings_of
from authority.models import Record, Relation
from authority.sharing.ownership import public_part
from cataloguing.description.elements import LINK_ELEMENTS, PRIVATE_ELEMENTS
from cataloguing.description.links import linked_records
from cataloguing.description.references import REFERENCE_ELEMENTS, referenced_units
from cataloguing.description.works import authors_of, with_authors
from cataloguing.models import Link, Unit, UnitReference, Veil
from cataloguing.models.unit import PENDING_CHANGE_SETS, UnitQuerySet
from cataloguing.visibility.closure import today
from core.db.bulk import among
from core.db.prepared import Prepared
from core.elements.declaration import INTERNAL, ORIGIN, Description, Statement
from core.elements.statements import without

_LINKS = frozenset(LINK_ELEMENTS)


def is_public(hidden_until: int) -> bool:
    return hidden_until < today()


def linkable_in_public() -> QuerySet[Record]:
    """The records whose links a public unit shows."""
    return Record.objects.filter(is_publishable=True)


def public_units() -> UnitQuerySet:
    """For selecting and counting. Their columns and `description` still hold internal text: do not show those."""
    return Unit.objects.all().filter(~_is_veiled("pk"), hidden_until__lt=today())


def public_links() -> QuerySet[Link]:
    return links_of_public_units().filter(record__is_publishable=True)


def public_references() -> QuerySet[UnitReference]:
    """Those that public units state in public. Their targets may be hidden."""
    return UnitReference.objects.filter(_of_public_unit(), is_internal=False)


def public_records() -> QuerySet[Record]:
    return Record.objects.filter(record_is_public())


def record_is_public() -> Q:
    """A name that was only entered for a link is public no sooner than a unit that links to it."""
    stands_alone = Q(is_incidental=False) | Q(is_controlled=True)
    linked = Exists(links_of_public_units().filter(record=OuterRef("pk")))
    return (stands_alone | linked) & Q(is_publishable=True)


def public_relations() -> QuerySet[Relation]:
    """Those between public records, and from a public record to a party outside the system."""
    source, target = (Exists(public_records().filter(pk=OuterRef(side))) for side in ("source", "target"))
    return Relation.objects.filter(source, Q(target=None) | target)


def unpublished_authors(descriptions: Iterable[Description]) -> set[str | None]:
    """A link to a work names its author as text. These are the GND numbers of those whose record is unpublished."""
    links = (link for description in descriptions for link in description.get("works", ()))
    numbers = {author.gnd_id for link in links for author in authors_of(link) if author.gnd_id}
    if not numbers:
        return set()
    return set(Record.objects.filter(gnd_id__in=among(numbers), is_publishable=False).values_list("gnd_id", flat=True))


def public_description(
    description: Description, headings: Mapping[int, Heading], targets: Container[str], authors: Container[str | None]
) -> Description:
    """`headings` holds the linked records, `targets` the identifiers of the referenced units that are public, and
    `authors` the `unpublished_authors`."""
    shown = {}
    for name, statements in description.items():
        if name in PRIVATE_ELEMENTS:
            continue
        for statement in statements:
            if INTERNAL in statement or ORIGIN in statement:
                statements = [without(s, ORIGIN) for s in statements if INTERNAL not in s]
                break
        if name in _LINKS:
            statements = [s for s in statements if (heading := headings.get(s["record"])) and heading.is_publishable]
            if name == "works":
                statements = [_without_authors(authors, link) for link in statements]
        elif name in REFERENCE_ELEMENTS:
            statements = [reference for reference in statements if reference["unit"] in targets]
        if statements:
            shown[name] = statements
    return shown


def public_descriptions(descriptions: Sequence[Description]) -> list[Description]:
    """What a public unit would show of each, for those who derive something from descriptions that they hold."""
    headings = headings_of(linked_records(descriptions))
    referenced = list(referenced_units(descriptions))
    shown, authors = set(_public_identifiers(referenced)), unpublished_authors(descriptions)
    return [public_description(description, headings, shown, authors) for description in descriptions]


_public_identifiers = Prepared(
    lambda wanted: public_units().filter(identifier__in=wanted).values_list("identifier", flat=True)
)


def public_record_description(description: Description) -> Description:
    """What may be shown of a public record; pass its `combined` description."""
    return public_part(description)


def _without_authors(numbers: Container[str | None], link: Statement) -> Statement:
    return with_authors(link, [author for author in authors_of(link) if author.gnd_id not in numbers])


def links_of_public_units() -> QuerySet[Link]:
    """Also those to records that are withheld."""
    return Link.objects.filter(_of_public_unit(), is_internal=False)


def _of_public_unit() -> Q:
    is_staged = Q(unit__staged_in__in=RawSQL(PENDING_CHANGE_SETS, ()))
    return Q(unit__hidden_until__lt=today()) & ~is_staged & ~_is_veiled("unit")


def _is_veiled(unit: str) -> Q:
    return Q(Exists(Veil.objects.filter(pk=OuterRef(unit))))
