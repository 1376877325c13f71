"""The one place that decides what the public may see.

A unit is public if it and all its ancestors are and no closure period hides it, less its private elements, its
internal statements, its links to unpublished records and its references to hidden units. Everything that leaves the
house reads descriptions through `cataloguing.visibility.reading`, and selects and counts through the query sets here.
"""

from collections.abc import Container, Iterable, Mapping, Sequence

from django.db.models import Count, Exists, F, OuterRef, Q, QuerySet, Subquery
from django.db.models.expressions import RawSQL

from authority.description.headings import Heading, headings_of
from authority.description.kinds import ACTORS
from authority.models import Record, Relation
from authority.models.relation import AUTHOR
from authority.sharing.ownership import public_part
from cataloguing.conservation.reach import barred_among
from cataloguing.description.elements import LINK_ELEMENTS, PRIVATE_ELEMENTS
from cataloguing.description.links import linked_records
from cataloguing.description.references import REFERENCE_ELEMENTS, referenced_units
from cataloguing.description.works import Authorship, authorship_of, cited_in, with_authors, work_links
from cataloguing.models import Attachment, Link, Portrait, Unit, UnitReference, Veil
from cataloguing.models.unit import PENDING_CHANGE_SETS, UnitQuerySet
from cataloguing.visibility.closure import today
from core.db.bulk import among
from core.db.prepared import Prepared
from core.elements.declaration import INTERNAL, ORIGIN, Description
from core.elements.statements import without
from core.models import StoredFile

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


def public_links_after(change_set: int) -> QuerySet[Link]:
    """For the import that is writing it: with the links of the new units that its end will show."""
    arriving = Q(unit__staged_in=change_set, unit__hidden_until__lt=today()) & ~_is_veiled("unit")
    return Link.objects.filter(_of_public_unit() | arriving, is_internal=False, record__is_publishable=True)


def public_attachments() -> QuerySet[Attachment]:
    """The pages and files that were released, of units that are public and not closed. Never show their `name`."""
    return Attachment.objects.filter(_of_public_unit(), is_public=True, unit__closed_until__lt=today())


def shows_files() -> Q:
    """The same rule, as a condition on a unit that is known to be public."""
    return Q(closed_until__lt=today()) & Q(Exists(Attachment.objects.filter(unit=OuterRef("pk"), is_public=True)))


def public_originals() -> QuerySet[Attachment]:
    """Those whose file the public may have as it came: not an image, with its metadata, and a PDF only as a whole."""
    shown = public_attachments().filter(file=OuterRef("file"), unit=OuterRef("unit")).order_by().values("file")
    pages = Subquery(shown.annotate(pages=Count("picture", distinct=True)).values("pages"))
    return public_attachments().filter(Q(picture=None) | Q(file__form=StoredFile.Form.PDF, file__page_count=pages))


def public_downloads(unit_pk: int) -> list[Attachment]:
    """The same for one unit, each file once and in order. It counts the pages of all its files in one pass."""
    shown = public_attachments().filter(unit=unit_pk)
    counted = shown.values("file").annotate(pages=Count("picture", distinct=True))
    whole = counted.filter(Q(pages=0) | Q(file__form=StoredFile.Form.PDF, file__page_count=F("pages")))
    firsts = shown.filter(Q(picture=None) | Q(picture__number=0), file__in=whole.values("file"))
    downloads: dict[int, Attachment] = {}
    for attachment in firsts.select_related("file").order_by("position", "pk"):
        downloads.setdefault(attachment.file_id, attachment)
    return list(downloads.values())


def is_not_to_be_issued(path: str) -> bool:
    return bool(not_to_be_issued({0: path}))


def not_to_be_issued(paths: Mapping[int, str]) -> set[int]:
    """All that the public learns of the conservation list, for the public units with these keys and paths."""
    return barred_among(paths)


def public_references() -> QuerySet[UnitReference]:
    """Those that public units state in public. Their targets may be hidden."""
    return UnitReference.objects.filter(_of_public_unit(), is_internal=False)


def public_records() -> QuerySet[Record]:
    return Record.objects.filter(record_is_public())


def record_is_public() -> Q:
    """A name that was only entered for a link is public no sooner than a unit that links to it, or its work."""
    linked = Exists(links_of_public_units().filter(record=OuterRef("pk")))
    authorships = open_relations().filter(target=OuterRef("pk"), role=AUTHOR, source__is_publishable=True)
    of_lone_work = Exists(authorships.filter(_stands_alone("source__")))
    of_linked_work = Exists(
        public_links().filter(
            record__relations__target=OuterRef("pk"),
            record__relations__role=AUTHOR,
            record__relations__is_internal=None,
        )
    )
    return (_stands_alone() | linked | of_lone_work | of_linked_work) & Q(is_publishable=True)


def public_portraits() -> QuerySet[Portrait]:
    """Those that were released, of public records. Never show their `name`, or send their originals."""
    return Portrait.objects.filter(portrait_is_public())


def portrait_is_public() -> Q:
    return Q(Exists(public_records().filter(pk=OuterRef("record"), kind__in=ACTORS)), is_public=True)


def _stands_alone(record: str = "") -> Q:
    return Q(**{f"{record}is_incidental": False}) | Q(**{f"{record}is_controlled": True})


def open_relations() -> QuerySet[Relation]:
    """Those that the public may see if it sees their parties."""
    return Relation.objects.filter(is_internal=None)


def public_relations() -> QuerySet[Relation]:
    """Those between public records, and from a public record to a party outside the system."""
    source, target = (Exists(public_records().filter(pk=OuterRef(side))) for side in ("source", "target"))
    return open_relations().filter(source, Q(target=None) | target)


def authorship_in(descriptions: Iterable[Description]) -> Authorship:
    """A link may name by GND number an author whom its work does not have, and who is withdrawn."""
    links = work_links(descriptions)
    numbers = {author.gnd_id for link in links for author in cited_in(link) if author.gnd_id}
    withdrawn = Record.objects.filter(gnd_id__in=among(numbers), is_publishable=False) if numbers else None
    return authorship_of(links)._replace(withdrawn_numbers={record.gnd_id for record in withdrawn or ()})


def public_description(
    description: Description, headings: Mapping[int, Heading], targets: Container[str], authors: Authorship
) -> Description:
    """`headings` holds the linked records, `targets` the identifiers of the referenced units that are public, and
    `authors` the `authorship_in` it."""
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
                statements = [with_authors(link, authors.in_public(link)) for link in statements]
        elif name in REFERENCE_ELEMENTS:
            statements = [reference for reference in statements if reference["unit"] in targets]
        if statements:
            shown[name] = statements
    return shown


def public_descriptions(descriptions: Sequence[Description]) -> list[Description]:
    """What a public unit would show of each, for those who derive something from descriptions that they hold."""
    headings = headings_of(linked_records(descriptions))
    referenced = list(referenced_units(descriptions))
    shown, authors = set(_public_identifiers(referenced)), authorship_in(descriptions)
    return [public_description(description, headings, shown, authors) for description in descriptions]


_public_identifiers = Prepared(
    lambda wanted: public_units().filter(identifier__in=wanted).values_list("identifier", flat=True)
)


def public_record_description(description: Description) -> Description:
    """What may be shown of a public record; pass its `combined` description."""
    return public_part(description)


def links_of_public_units() -> QuerySet[Link]:
    """Also those to records that are withheld."""
    return Link.objects.filter(_of_public_unit(), is_internal=False)


def _of_public_unit() -> Q:
    is_staged = Q(unit__staged_in__in=RawSQL(PENDING_CHANGE_SETS, ()))
    return Q(unit__hidden_until__lt=today()) & ~is_staged & ~_is_veiled("unit")


def _is_veiled(unit: str) -> Q:
    return Q(Exists(Veil.objects.filter(pk=OuterRef(unit))))
