"""The table of elements for authority records. Numbers are those of ISAAR(CPF)."""

from contextlib import suppress
from functools import partial

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from authority.description.kinds import ACTORS, TERMS, RecordKind
from core.elements import parts
from core.elements.declaration import Element, Part, Status, Value, table
from core.errors import Refused


def degrees_text(degrees: float) -> str:
    """A latitude or longitude as it is stored."""
    return f"{degrees:.6f}".rstrip("0").rstrip(".")


def _degrees(name: str, label: StrOrPromise, limit: int) -> Part:
    def check(typed: str) -> str:
        with suppress(ValueError):
            degrees = float(typed.replace(",", ".").rstrip("° "))
            if abs(degrees) <= limit:
                return degrees_text(degrees)
        raise Refused(gettext("Type decimal degrees between -%(limit)s and %(limit)s.") % {"limit": limit})

    return Part(name, label, essential=True, check=check)


_CORE = (Status.CORE, Status.CORE)
_NAME = Part("text", _("Name"), essential=True)
_LANGUAGE = Part("language", _("Language"), Value.TERM, "languages")
_ADDRESS = Part("url", _("Address"), Value.LINK, minor=True)
_DATED_TERM = (parts.TEXT, parts.DATES, parts.NOTE)
_STATUSES = (("draft", _("Draft")), ("approved", _("Approved")), ("published", _("Published")))
_DETAIL_LEVELS = (("minimal", _("minimal")), ("partial", _("partial")), ("full", _("full")))

_WITH_A_PAST = tuple(kind for kind in RecordKind.values if kind not in (RecordKind.SUBJECT, RecordKind.GENRE))

_repeatable = partial(Element, repeatable=True)
_rare = partial(Element, repeatable=True, rare=True)

ELEMENTS = table(
    [
        Element(
            "name",
            "5.1.2",
            _("Authorised name"),
            _("Persons as “Surname, Forename”, without their dates. Left empty, the name from the GND applies."),
            (_NAME,),
            status=_CORE,
        ),
        _repeatable(
            "work_forms",
            "",
            _("Form of the work"),
            _("A novel, a poem, a composition."),
            (parts.term("work_forms"),),
            applies_to=(RecordKind.WORK,),
        ),
        _repeatable(
            "work_languages",
            "",
            _("Language of the work"),
            _("The language of the original."),
            parts.LANGUAGE,
            applies_to=(RecordKind.WORK,),
        ),
        _rare(
            "parallel_names",
            "5.1.3",
            _("Names in other languages"),
            _("The authorised name or preferred term in another language or script."),
            (_NAME, _LANGUAGE),
        ),
        _rare(
            "standardised_names",
            "5.1.4",
            _("Names under other rules"),
            _("The name as another set of cataloguing rules forms it."),
            (_NAME, Part("rules", _("Rules"))),
            applies_to=ACTORS,
        ),
        _repeatable(
            "variant_names",
            "5.1.5",
            _("Other names"),
            _("Birth names, pseudonyms, abbreviations, rejected terms. The search finds the record under each."),
            (_NAME, parts.kind("name_kinds", minor=True), parts.DATES),
        ),
        _rare(
            "codes",
            "5.1.6",
            _("Identification codes"),
            _("Numbers that identify the entity itself, such as one in a commercial register."),
            (parts.TEXT, parts.kind()),
            applies_to=ACTORS,
        ),
        _repeatable(
            "existence",
            "5.2.1",
            _("Dates of existence"),
            _("Birth and death, or foundation and dissolution: 1877-1959, 10.4.1877-20.8.1959, ab 1950."),
            (*parts.DATE, parts.kind("existence_kinds", minor=True), parts.NOTE),
            applies_to=_WITH_A_PAST,
        ),
        _repeatable(
            "history",
            "5.2.2",
            _("Biography or history"),
            _("The life of a person, or the history of a family, body or place."),
            parts.PROSE,
            applies_to=_WITH_A_PAST,
        ),
        _repeatable(
            "places",
            "5.2.3",
            _("Places"),
            _("Places of birth, death, residence or business. To link a place's record, add a relation."),
            (parts.TEXT, Part("kind", _("Role"), Value.TERM, "place_roles"), parts.DATES, parts.NOTE),
            applies_to=(*ACTORS, RecordKind.EVENT, RecordKind.OBJECT),
        ),
        _repeatable(
            "legal_status",
            "5.2.4",
            _("Legal status"),
            _("The legal form, such as a registered association."),
            _DATED_TERM,
            applies_to=(RecordKind.BODY,),
        ),
        _repeatable(
            "occupations",
            "5.2.5",
            _("Occupations"),
            _("Professions and activities."),
            _DATED_TERM,
            applies_to=(RecordKind.PERSON, RecordKind.FAMILY),
        ),
        _repeatable(
            "functions",
            "5.2.5",
            _("Functions"),
            _("Tasks and offices."),
            _DATED_TERM,
            applies_to=ACTORS,
        ),
        _rare(
            "mandates",
            "5.2.6",
            _("Mandates and legal basis"),
            _("The law, charter or order under which the entity acts."),
            _DATED_TERM,
            applies_to=(*ACTORS, RecordKind.FUNCTION),
        ),
        _rare(
            "structure",
            "5.2.7",
            _("Internal structure or genealogy"),
            _("How a body is organised, or how the members of a family are related."),
            parts.PROSE,
            applies_to=ACTORS,
        ),
        _rare(
            "context",
            "5.2.8",
            _("General context"),
            _("The social, cultural, economic or political setting."),
            parts.PROSE,
            applies_to=ACTORS,
        ),
        _rare(
            "characteristics",
            "",
            _("Further characteristics"),
            _("Nationality, gender, titles or languages used."),
            (parts.TEXT, parts.kind(), parts.DATES, parts.NOTE),
            applies_to=ACTORS,
        ),
        _rare(
            "resources",
            "6.1",
            _("Resources held elsewhere"),
            _("Papers and publications that are not catalogued here."),
            (parts.TEXT, Part("kind", _("Role")), _ADDRESS, parts.DATES, parts.NOTE),
            applies_to=ACTORS,
        ),
        _repeatable(
            "scope_note",
            "",
            _("Scope note"),
            _("What the term means here, and when to use it."),
            parts.PROSE,
            applies_to=TERMS,
        ),
        Element(
            "coordinates",
            "",
            _("Coordinates"),
            _("Decimal degrees; south and west are negative."),
            (_degrees("latitude", _("Latitude"), 90), _degrees("longitude", _("Longitude"), 180)),
            applies_to=(RecordKind.PLACE, RecordKind.OBJECT),
        ),
        _rare(
            "identifiers",
            "",
            _("Identifiers in other files"),
            _("VIAF, Wikidata, ISNI, LC, GeoNames, or the number in a former system."),
            (
                Part("text", _("Identifier"), essential=True),
                Part("kind", _("Authority file")),
                _ADDRESS,
            ),
        ),
        _rare(
            "web_links",
            "",
            _("Web links"),
            _("A home page, or an article in an encyclopaedia."),
            (parts.URL, Part("text", _("Title"))),
        ),
        _rare(
            "rules",
            "5.4.3",
            _("Rules and conventions"),
            _("The rules that this record follows."),
            (parts.TEXT, Part("abbreviation", _("Abbreviation")), _ADDRESS, parts.NOTE),
        ),
        Element(
            "status",
            "5.4.4",
            _("State of work"),
            _("How far work on this record has come."),
            (Part("text", _("State of work"), Value.CHOICE, choices=_STATUSES, essential=True),),
            rare=True,
        ),
        Element(
            "detail_level",
            "5.4.5",
            _("Level of detail"),
            _("How fully the entity is described."),
            (Part("text", _("Level of detail"), Value.CHOICE, choices=_DETAIL_LEVELS, essential=True),),
            rare=True,
        ),
        _rare(
            "languages",
            "5.4.7",
            _("Language of the record"),
            _("The language that this record is written in."),
            parts.LANGUAGE,
        ),
        _rare(
            "scripts",
            "5.4.7",
            _("Script of the record"),
            _("The script that this record is written in."),
            parts.SCRIPT,
        ),
        _repeatable(
            "sources",
            "5.4.8",
            _("Sources"),
            _("What this record is based on."),
            (parts.TEXT, Part("url", _("Address"), Value.LINK, essential=True, minor=True), parts.NOTE),
        ),
        _rare(
            "maintenance_notes",
            "5.4.9",
            _("Maintenance notes"),
            _("Notes on the making and revision of this record. The public catalogue does not show them."),
            (parts.TEXT, parts.DATES),
            private=True,
        ),
        _repeatable(
            "unmapped",
            "",
            _("Kept from an import"),
            _("What an imported file said that fits no element."),
            parts.UNMAPPED,
            private=True,
            read_only=True,
        ),
    ]
)
NAME_ELEMENTS = ("name", "parallel_names", "standardised_names", "variant_names")
