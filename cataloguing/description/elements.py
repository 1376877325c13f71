"""The table of elements: each descriptive element of the RNAB, declared once and in the order of the rules.

D-2, the level, is a column of the unit.
"""

from dataclasses import replace
from functools import partial

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from authority.description.kinds import ACTORS, RecordKind
from authority.gnd.numbers import clean_number
from cataloguing.description.levels import DOCUMENT_LEVELS, Level
from cataloguing.description.references import CHOOSABLE
from cataloguing.description.works import clean_author
from cataloguing.visibility.closure import CLOSURE_PARTS
from core.administration.isil import clean_isil
from core.elements import parts
from core.elements.declaration import Element, Part, SearchField, Status, Value, table

_CORE = (Status.CORE, Status.CORE)
_IF_APPLICABLE = (Status.CORE_IF_APPLICABLE, Status.CORE_IF_APPLICABLE)
_CORE_AT_TOP = (Status.CORE, Status.ADDITIONAL)
_AS_FOUND = Part("as_found", _("Name as found"), minor=True)
_EXPLAINED = (replace(parts.NOTE, label=_("Explanation")), replace(parts.DATES, label=_("Period")))
_ASSIGNED = (
    Part("source_id", _("Number in the source system"), minor=True),
    Part("isil", _("Assigned by another institution (ISIL)"), minor=True, check=clean_isil),
)


def _link(label: StrOrPromise, roles: Part | None = None) -> tuple[Part, ...]:
    record = Part("record", label, Value.RECORD, essential=True)
    roles = roles or Part("roles", _("Roles"), Value.TERMS, minor=True)
    return (record, roles, _AS_FOUND, parts.REMARK, *_EXPLAINED)


_rare = partial(Element, repeatable=True, rare=True)
_prose = partial(_rare, parts=parts.PROSE)
_text = partial(_rare, parts=(parts.TEXT,))


def _term(name: str, number: str, label: StrOrPromise, help: StrOrPromise, vocabulary: str) -> Element:
    return _rare(name, number, label, help, (parts.term(vocabulary),))


ASKED_FOR = {"actors": _("Actors"), "places": _("Places"), "languages": _("Languages")}
"""Core elements where they apply. A file or an item has each, or says that it does not apply."""

AREAS = {
    "D-1": _("Identifier"),
    "D-2": _("Level of description"),
    "D-3": _("Actors"),
    "D-4": _("Title"),
    "D-5": _("Dates"),
    "D-6": _("Places"),
    "D-7": _("Extent and resource type"),
    "D-8": _("Content, media and carrier type"),
    "D-9": _("Language"),
    "D-10": _("Script"),
    "D-11": _("Materiality"),
    "D-12": _("Stage of creation"),
    "D-13": _("Arrangement and classification"),
    "D-14": _("Contents"),
    "D-15": _("Subjects"),
    "D-16": _("Biography or corporate history"),
    "D-17": _("Provenance and history"),
    "D-18": _("Restrictions on access and use"),
    "D-19": _("Literature"),
    "D-20": _("Editions"),
    "D-21": _("Notes"),
    "": _("From imports"),
}

ELEMENTS = table(
    [
        Element(
            "shelfmark",
            "D-1",
            _("Shelfmark"),
            _("The mark by which the resource is ordered and cited."),
            (parts.TEXT, *_ASSIGNED),
            status=_CORE,
            searched_as=SearchField.SHELFMARK,
        ),
        _rare(
            "identifiers",
            "D-1",
            _("Other identifiers"),
            _("Former and other shelfmarks, accession and inventory numbers, the ISCI."),
            (parts.TEXT, parts.kind("identifier_kinds"), *_ASSIGNED),
            searched_as=SearchField.SHELFMARK,
        ),
        _rare(
            "containers",
            "D-1",
            _("Box, folder, leaf"),
            _("The number of the box, folder or leaf."),
            (parts.TEXT, parts.kind("container_kinds")),
        ),
        _text(
            "location",
            "D-1",
            _("Place in the stacks"),
            _("Always internal: it is never shown to the public or delivered."),
            private=True,
        ),
        Element(
            "holder",
            "D-1",
            _("Other holding institution"),
            _("Only if another institution holds this unit and those below it. Give its ISIL or its GND number."),
            (
                Part("text", _("Name"), essential=True),
                Part("isil", _("ISIL"), essential=True, check=clean_isil),
                Part("gnd_id", _("GND number"), minor=True, check=clean_number),
            ),
            rare=True,
            is_inherited=True,
        ),
        Element(
            "holding_type",
            "D-2",
            _("Type of collection"),
            _("Personal papers, a family or corporate archive, or a collection."),
            (parts.term("holding_types"),),
            applies_to=(Level.COLLECTION, Level.FONDS),
        ),
        Element(
            "actors",
            "D-3",
            _("Actors"),
            _(
                "Persons, families and corporate bodies, also those that the resource is about. "
                "If no whole surname can be read, link nobody and say so in a note."
            ),
            _link(_("Name"), Part("roles", _("Roles"), Value.TERMS, "roles")),
            repeatable=True,
            status=(Status.CORE, Status.CORE_IF_APPLICABLE),
            record_kinds=ACTORS,
        ),
        Element(
            "title",
            "D-4",
            _("Title"),
            _("The title that the resource bears, or one that you form: “3 Briefe von … an …”."),
            (parts.TEXT, parts.kind("title_kinds", minor=True), parts.REMARK),
            status=_CORE,
            searched_as=SearchField.TITLE,
        ),
        _rare(
            "further_titles",
            "D-4",
            _("Further titles"),
            _("A manuscript, printed or uniform title, the first or last words."),
            (parts.TEXT, parts.kind("title_kinds"), parts.REMARK),
            searched_as=SearchField.TITLE,
        ),
        _rare(
            "works",
            "D-4",
            _("Works"),
            _("The work to which the resource belongs, and how: as a version, a translation, a review."),
            (
                *_link(_("Work"), Part("roles", _("Relation to the work"), Value.TERMS, "work_roles")),
                Part("author", _("Author of the work"), is_asked=False),
                Part("author_gnd_id", _("Author's GND number"), is_asked=False, check=clean_number),
                Part("further_authors", _("Further authors"), Value.TERMS, is_asked=False, check=clean_author),
            ),
            record_kinds=(RecordKind.WORK,),
        ),
        Element(
            "dates",
            "D-5",
            _("Dates"),
            _("As you would write it: 3.4.1921, um 1920, Mai–Juli 1933, o. D. Put what you inferred in [brackets]."),
            (*parts.DATE, parts.kind("date_kinds"), parts.REMARK),
            repeatable=True,
            status=_CORE,
        ),
        Element(
            "places",
            "D-6",
            _("Places"),
            _("Where the resource was made, sent from or sent to."),
            _link(_("Place"), Part("roles", _("Kind"), Value.TERMS, "place_kinds")),
            repeatable=True,
            status=_IF_APPLICABLE,
            record_kinds=(RecordKind.PLACE,),
        ),
        Element(
            "extent",
            "D-7",
            _("Extent"),
            _("Number and kind of pieces: “3 Briefe, 5 Bl.”, “12 Kästen”."),
            (parts.TEXT,),
            repeatable=True,
            status=_CORE,
        ),
        Element(
            "resource_types",
            "D-7",
            _("Resource types"),
            _("What kind of document it is: a letter, a diary, a photograph."),
            _link(_("Resource type")),
            repeatable=True,
            status=_CORE,
            record_kinds=(RecordKind.GENRE,),
        ),
        _term("content_types", "D-8", _("Content type"), _("From the RDA list, such as text."), "content_types"),
        _term("media_types", "D-8", _("Media type"), _("From the RDA list: the device it takes."), "media_types"),
        _term("carrier_types", "D-8", _("Carrier type"), _("From the RDA list, such as sheet."), "carrier_types"),
        Element(
            "languages",
            "D-9",
            _("Languages"),
            _("Type a language's name and its ISO 639-2 code follows; anything else is kept as a remark."),
            parts.LANGUAGE,
            repeatable=True,
            status=_IF_APPLICABLE,
        ),
        _rare(
            "scripts",
            "D-10",
            _("Scripts"),
            _("A script with an ISO 15924 code, or a hand such as Kurrent."),
            parts.SCRIPT,
        ),
        _text("dimensions", "D-11", _("Format"), _("Height by width in centimetres, or a name such as 4°.")),
        _text("material", "D-11", _("Material"), _("What it is written on or made of.")),
        _text("writing_substance", "D-11", _("Writing substance"), _("Ink, pencil, crayon.")),
        _text("binding", "D-11", _("Binding"), _("The binding or cover.")),
        _text("illustrations", "D-11", _("Illustrations"), _("Drawings, sketches and other pictures in it.")),
        _term("technique", "D-11", _("Production technique"), _("Handwritten, typed, printed."), "techniques"),
        _text("condition", "D-11", _("Condition"), _("Damage and losses.")),
        _text("restoration", "D-11", _("Restoration"), _("What was done, and when.")),
        _prose("technical_requirements", "D-11", _("Technical requirements"), _("What it takes to use the resource.")),
        _rare(
            "physical_details",
            "D-11",
            _("Other physical details"),
            _("Seals, watermarks and whatever else has no field of its own."),
            (parts.TEXT, parts.kind()),
        ),
        _term("stage", "D-12", _("Stage of creation"), _("From a first note to the proofs."), "stages"),
        _prose("arrangement", "D-13", _("State of arrangement"), _("How, and how far, the material is arranged.")),
        _text("notation", "D-13", _("Notation"), _("The unit's number in a classification.")),
        _rare(
            "tectonics",
            "D-13",
            _("Place in the archive's tectonics"),
            _("The headings under which the collection stands among all holdings, from the top down."),
            (Part("text", _("Heading"), essential=True), Part("id", _("Identifier"), minor=True)),
            applies_to=(Level.COLLECTION,),
        ),
        _prose("finding_aids", "D-13", _("Other finding aids"), _("Lists, card indexes and printed inventories.")),
        Element(
            "finding_aid_title",
            "D-13",
            _("Title of the finding aid"),
            _("Only if it is to differ from the collection's title."),
            (parts.TEXT,),
            rare=True,
            applies_to=(Level.COLLECTION,),
        ),
        _text(
            "finding_aid_authors",
            "D-13",
            _("Authors of the finding aid"),
            _("Who catalogued the collection."),
            applies_to=(Level.COLLECTION,),
        ),
        _rare(
            "finding_aid_languages",
            "D-13",
            _("Languages of the finding aid"),
            _("The language in which the descriptions are written, not that of the papers."),
            (parts.term("languages"),),
            applies_to=(Level.COLLECTION,),
        ),
        Element(
            "contents",
            "D-14",
            _("Contains"),
            _("What the unit holds or is about, beyond what its title says."),
            parts.PROSE,
            repeatable=True,
            status=_CORE_AT_TOP,
            searched_as=SearchField.CONTENTS,
        ),
        _text(
            "enclosure_notes",
            "D-14",
            _("Also includes"),
            _("“Darin”: what one would not expect to find here."),
            searched_as=SearchField.CONTENTS,
        ),
        _rare(
            "enclosures",
            "D-14",
            _("Enclosed units"),
            _("“Darin”: a unit that lies in this one but is described elsewhere. The reference shows on both."),
            (Part("unit", _("Unit"), Value.UNIT, essential=True),),
        ),
        _rare(
            "genres",
            "D-14",
            _("Genre and form of expression"),
            _("The form of the content: a novel, a poem, a speech."),
            _link(_("Genre")),
            record_kinds=(RecordKind.GENRE,),
        ),
        _rare(
            "digital_copies",
            "D-14",
            _("Digital copies and links"),
            _("The lasting address of a digital copy, a transcript or another page."),
            (
                parts.URL,
                parts.kind("link_kinds"),
                Part("text", _("Description"), minor=True),
                Part("rights", _("Rights statement (address)"), Value.LINK, minor=True),
                Part("digitised_by", _("Digitised by"), minor=True),
            ),
            searched_as=SearchField.CONTENTS,
        ),
        Element(
            "subjects",
            "D-15",
            _("Subjects"),
            _("Subjects, events and works that the resource is about. A person belongs under actors."),
            _link(_("Subject")),
            repeatable=True,
            status=_CORE_AT_TOP,
            record_kinds=(
                RecordKind.SUBJECT,
                RecordKind.EVENT,
                RecordKind.WORK,
                RecordKind.FUNCTION,
                RecordKind.OBJECT,
            ),
        ),
        _prose("biography", "D-16", _("Biography or corporate history"), _("The life or history of the creator.")),
        _prose("custody", "D-17", _("Custodial history"), _("Who kept the material before, and what was lost.")),
        _prose(
            "acquisition", "D-17", _("Acquisition"), _("When, how and from whom it came, as far as it may be said.")
        ),
        _prose("related_material", "D-17", _("Related material"), _("Material of the same origin, here or elsewhere.")),
        _rare(
            "related_units",
            "D-17",
            _("Related units"),
            _("A reply, copy, version or accompanying letter, in any collection. The relation shows on both."),
            (
                Part("relation", _("Relation"), Value.CHOICE, choices=tuple((r.value, r.label) for r in CHOOSABLE)),
                Part("unit", _("Unit"), Value.UNIT, essential=True),
            ),
        ),
        Element(
            "closure",
            "D-18",
            _("Closure period"),
            _("Type its last day or year, or have it computed. It applies to all units below, too."),
            CLOSURE_PARTS,
            rare=True,
            status=_IF_APPLICABLE,
        ),
        _prose(
            "access",
            "D-18",
            _("Access note"),
            _("What readers are told about access. Only a closure period closes or hides anything."),
            status=_IF_APPLICABLE,
            is_inherited=True,
        ),
        _prose(
            "use_conditions",
            "D-18",
            _("Conditions of use"),
            _("Copyright and terms for copying and quoting."),
            is_inherited=True,
        ),
        _prose("literature", "D-19", _("Literature"), _("Publications about the resource.")),
        _prose("editions", "D-20", _("Editions"), _("Where the resource has been published.")),
        Element(
            "notes",
            "D-21",
            _("Notes"),
            _("Whatever fits nowhere else. Each note is public or internal."),
            parts.PROSE,
            repeatable=True,
        ),
        _rare(
            "not_applicable",
            "D-21",
            _("Does not apply"),
            _("The checks then stop asking for this element."),
            (Part("text", _("Element"), Value.CHOICE, choices=tuple(ASKED_FOR.items()), essential=True),),
            private=True,
            searched_as=None,
            applies_to=DOCUMENT_LEVELS,
        ),
        Element(
            "bookkeeping",
            "",
            _("Dates from the former system"),
            _("When the description was made and changed before it was imported."),
            (parts.kind(), parts.TEXT, Part("normal", _("Normal form"), minor=True)),
            repeatable=True,
            read_only=True,
            searched_as=None,
        ),
        Element(
            "as_imported",
            "",
            _("Identifier and level in the imported file"),
            _("What the file said where the import had to choose another identifier or level."),
            (parts.kind(), parts.TEXT),
            repeatable=True,
            private=True,
            read_only=True,
        ),
        Element(
            "unmapped",
            "",
            _("Kept from an import"),
            _("What an imported file said that fits no element. Only the full export contains it."),
            parts.UNMAPPED,
            repeatable=True,
            private=True,
            read_only=True,
        ),
    ]
)
LINK_ELEMENTS = tuple(name for name, element in ELEMENTS.items() if element.record_kinds)
PRIVATE_ELEMENTS = frozenset(name for name, element in ELEMENTS.items() if element.private)
INHERITED_ELEMENTS = tuple(name for name, element in ELEMENTS.items() if element.is_inherited)
RESTRICTING_ELEMENTS = ("access", "use_conditions")
"""What a researcher reads as the conditions of access and use."""
