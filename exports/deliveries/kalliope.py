"""Checks a branch before it is delivered to Kalliope."""

from collections.abc import Iterator
from functools import partial

from django.utils.translation import gettext_lazy as _

from cataloguing.description.elements import LINK_ELEMENTS
from cataloguing.description.levels import DOCUMENT_LEVELS, Level
from cataloguing.visibility.reading import UnitInContext
from core.administration.isil import valid_isil
from core.elements.parts import spans_of
from core.vocabularies.actor_roles import CREATORS
from exports.formats.common import rules
from exports.formats.common.findings import Finding, Rule
from exports.formats.common.inspection import Step, Verdict
from exports.formats.common.source import Source
from exports.formats.common.wording import actors_as, date_of
from exports.formats.ead import kalliope_profile as profile
from exports.formats.ead.values import agency_codes

ISIL_RESPELT = Rule(
    "isil_respelt",
    _("The EAD schema does not take this ISIL in the file's header, which gets a stand-in. The records have the ISIL."),
    _("Tell Kalliope so with your first delivery."),
    setting="isil",
)
NAMELESS = Rule(
    "nameless",
    _("An import gave this entry a number but no name. Only a GND number is delivered."),
    _("Update its record from the GND, or enter the name there."),
)
NO_GND = Rule(
    "no_gnd",
    _("This name has no GND number, so Kalliope cannot join it with the same name elsewhere."),
    _("Match the name with the GND."),
    "actors",
)
CREATOR_WITHOUT_GND = Rule(
    "creator_without_gnd",
    _("The creator has no GND number. You get the file all the same, but Kalliope expects one here."),
    _("Match the name with the GND."),
    "actors",
)
NO_CREATOR = Rule(
    "no_creator",
    _("The collection names no creator, so Kalliope cannot list it under that name."),
    _("Link the creator, with the role Bestandsbildner, Nachlasser or Sammler."),
    "actors",
)
EMPTY_HEADING = Rule(
    "empty_heading",
    _("Nothing public stands under this heading. It is delivered empty."),
    _("Delete it or make it internal, if it is to stay empty."),
)
NO_ROLE = Rule(
    "no_role",
    _("This name or place has no role, so Kalliope cannot show it as a writer, an addressee or a place of origin."),
    _("Enter the name's role, or the kind of the place."),
)
UNLISTED_ROLE = Rule(
    "unlisted_role",
    _("This role is not on Kalliope's list. It is delivered as it stands."),
    _("If one of Kalliope's roles fits too, add it."),
    "actors",
)
HOLDER_WITHOUT_ISIL = Rule(
    "holder_without_isil",
    _("Kalliope knows a holding institution by its ISIL, and this one has none. Yours is delivered in its place."),
    _("Enter its ISIL, or remove the entry if it means your own institution."),
    "holder",
)
LINK_WITHOUT_KIND = Rule(
    "link_without_kind",
    _("This link has no kind. It is delivered as a digital copy."),
    _("Say whether it is a digital copy, a transcript or something else."),
    "digital_copies",
)
COPY_NOT_OFFERED = Rule(
    "copy_not_offered",
    _("Kalliope offers a copy only if its kind is exactly Digitalisat or Transkript. This goes out as a mere link."),
    _("If it is one of the two, choose that kind and put the rest into the description."),
    "digital_copies",
)
OTHER_CONTAINER = Rule(
    "other_container",
    _("Kalliope knows only boxes, folders and leaves. This entry is delivered in the note."),
    _("Choose one of these three kinds if it fits."),
    "containers",
)
NO_DATE_OF_CREATION = Rule(
    "no_date_of_creation",
    _("Kalliope dates a unit by its creation. This date is delivered in the note, so a search by date will miss it."),
    _("Add a date of creation, even if it is an estimate."),
    "dates",
)


def check_kalliope(source: Source) -> Iterator[Finding]:
    """Whatever a description says, the writer finds a valid form for it. So only settings can stand in the way."""
    assert source.institution
    isil = source.institution.isil
    if not isil or valid_isil(isil) != isil:
        yield Finding(rules.BAD_ISIL, detail=isil)
    elif (codes := agency_codes(isil))["mainagencycode"] != isil:
        yield Finding(ISIL_RESPELT, detail=f"{isil} → {codes['mainagencycode']} ({codes['countrycode']})")


def advise_on_kalliope(source: Source) -> Iterator[Step]:
    assert source.top
    yield from (*rules.DESCRIPTIONS, rules.open_dates, rules.unknown_codes)
    yield from rules.files_without_links(source)
    yield partial(_advice_on_unit, top_pk=source.top.pk)
    yield partial(_names_without_gnd, creators=set(), others=set())
    yield partial(_unlisted_roles, seen=set())
    headings = _EmptyHeadings()
    yield from (headings.before, Verdict(lambda: headings.before(None)))


def _advice_on_unit(unit: UnitInContext, *, top_pk: int) -> Iterator[Finding]:
    if _is_ordered(unit) and "shelfmark" not in unit.description:
        yield Finding(rules.NO_SHELFMARK, unit)
    if unit.parent is None and not actors_as(unit, CREATORS):
        yield Finding(NO_CREATOR, unit)
    for above in (unit, *reversed(unit.ancestors)) if unit.pk == top_pk else (unit,):
        if holders := above.get("holder"):
            if not profile.isil_of(holders[0]):
                yield Finding(HOLDER_WITHOUT_ISIL, above, above.holder.name)
            break
    for link in unit.get("digital_copies"):
        if "kind" not in link:
            yield Finding(LINK_WITHOUT_KIND, unit, link["url"])
        elif profile.is_copy_in_other_words(link["kind"]):
            yield Finding(COPY_NOT_OFFERED, unit, link["kind"])
    for name in LINK_ELEMENTS:
        for link in unit.get(name):
            if (heading := unit.headings[link["record"]]).is_nameless:
                yield Finding(NAMELESS, unit, heading.name, name)
            if name in ("actors", "places") and not link.get("roles"):
                yield Finding(NO_ROLE, unit, heading.name, name)
    for container in unit.get("containers"):
        if not profile.label_of("container", kind := container.get("kind", "")):
            yield Finding(OTHER_CONTAINER, unit, f"{kind} {container['text']}".strip())
    _label, delivered = profile.dating_of(dates := unit.get("dates"))
    if (in_the_note := [date for date in dates if date not in delivered]) and not spans_of(delivered):
        yield Finding(NO_DATE_OF_CREATION, unit, f"{in_the_note[0]['kind']}: {date_of(in_the_note[0])}")


def _names_without_gnd(unit: UnitInContext, creators: set[int], others: set[int]) -> Iterator[Finding]:
    """The sets gather the records that have been reported. A creator is not reported again as another name."""
    own_creators = [heading for heading, _link in actors_as(unit, CREATORS)]
    yield from rules.without_gnd(CREATOR_WITHOUT_GND, unit, own_creators, creators)
    names = (heading for heading, _link in unit.links("actors") if heading.pk not in creators)
    yield from rules.without_gnd(NO_GND, unit, names, others)


class _EmptyHeadings:
    """In the order of a finding aid, a heading is empty if the unit after it is not its child."""

    def __init__(self) -> None:
        self._last: UnitInContext | None = None

    def before(self, unit: UnitInContext | None) -> list[Finding]:
        last, self._last = self._last, unit
        if last and last.level == Level.CLASS and not (unit and unit.parent_id == last.pk):
            return [Finding(EMPTY_HEADING, last)]
        return []


def _unlisted_roles(unit: UnitInContext, seen: set[str]) -> Iterator[Finding]:
    """Each role once, with the first unit that has it."""
    for link in unit.get("actors"):
        for role in link.get("roles", ()):
            if role not in seen and not profile.is_listed_role(role):
                yield Finding(UNLISTED_ROLE, unit, role)
            seen.add(role)


def _is_ordered(unit: UnitInContext) -> bool:
    """Readers order a collection, a file or a loose item; what lies in a file comes with it."""
    return unit.parent is None or (unit.level in DOCUMENT_LEVELS and unit.parent.level not in DOCUMENT_LEVELS)
