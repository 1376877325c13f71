"""Where each element stands in EAD 2002. The reader and the writer both go by these tables.

An element of plain lines needs one entry: a labelled `unitid` in `IN_DID` or a labelled `physfacet` in `IN_PHYSDESC`.
One of prose needs one in `PROSE`; where several share a tag, the head tells them apart and the first is the default.

Labels and heads are German whatever the language of the interface, since they are part of the format.
"""

from enum import StrEnum
from typing import NamedTuple

from authority.description.kinds import RecordKind
from cataloguing.description.elements import PRIVATE_ELEMENTS

NAMESPACE = "urn:isbn:1-931666-22-9"
SCHEMA = "http://www.loc.gov/ead/ead.xsd"
ENCODINGS = {
    "langencoding": "iso639-2b",
    "scriptencoding": "iso15924",
    "dateencoding": "iso8601",
    "countryencoding": "iso3166-1",
    "repositoryencoding": "iso15511",
}
MAKER = "Konvolut"
"""Signs a full export in `creation`, and is the `source` of our own numbers for authority records."""
DELIVERED_BY = f"Erstellt mit {MAKER}"


class Profile(StrEnum):
    KALLIOPE = "kalliope"
    FULL = "full"


class EadPlace(NamedTuple):
    tag: str
    label: str = ""
    """The `@label` or the `head`. A statement's kind or heading takes its place."""


IN_DID = {
    "shelfmark": EadPlace("unitid", "Signatur"),
    "identifiers": EadPlace("unitid", "weitere Signaturen"),
    "notation": EadPlace("unitid", "Notation"),
    "containers": EadPlace("container"),
    "location": EadPlace("physloc", "Standort"),
    "title": EadPlace("unittitle", "Titel"),
    "further_titles": EadPlace("unittitle", "Weitere Titel"),
}
IN_PHYSDESC = {
    "extent": EadPlace("extent", "Umfang"),
    "dimensions": EadPlace("dimensions", "Format"),
    "stage": EadPlace("physfacet", "Ausreifungsgrad"),
    "illustrations": EadPlace("physfacet", "Illustrationen"),
    "material": EadPlace("physfacet", "Material"),
    "binding": EadPlace("physfacet", "Einband"),
    "writing_substance": EadPlace("physfacet", "Schreibstoff"),
    "condition": EadPlace("physfacet", "Erhaltungszustand"),
    "restoration": EadPlace("physfacet", "Restaurierung"),
    "technique": EadPlace("physfacet", "Herstellungstechnik"),
    "content_types": EadPlace("physfacet", "Inhaltstyp"),
    "media_types": EadPlace("physfacet", "Medientyp"),
    "carrier_types": EadPlace("physfacet", "Datenträgertyp"),
    "holding_type": EadPlace("physfacet", "Bestandsart"),
    "scripts": EadPlace("physfacet", "Schrift"),
    "not_applicable": EadPlace("physfacet", "Trifft nicht zu"),
    "physical_details": EadPlace("physfacet"),
}
PROSE = {
    "notes": EadPlace("note", "Bemerkung"),
    "biography": EadPlace("bioghist", "Biografische Angaben"),
    "contents": EadPlace("scopecontent", "Inhalt"),
    "arrangement": EadPlace("arrangement", "Ordnungszustand"),
    "custody": EadPlace("custodhist", "Bestandsgeschichte"),
    "acquisition": EadPlace("acqinfo", "Erwerbung"),
    "access": EadPlace("accessrestrict", "Sperrvermerk"),
    "use_conditions": EadPlace("userestrict", "Benutzung"),
    "technical_requirements": EadPlace("phystech", "Technische Anforderungen"),
    "finding_aids": EadPlace("otherfindaid", "weitere Findmittel"),
    "related_material": EadPlace("relatedmaterial", "Verwandtes Material"),
    "literature": EadPlace("bibliography", "Bibliography"),
    "editions": EadPlace("bibliography", "Editionshinweise"),
}
LINKS = {
    "actors": EadPlace("persname", "Personen"),
    "subjects": EadPlace("subject", "Sachschlagwörter"),
    "places": EadPlace("geogname", "Orte"),
    "resource_types": EadPlace("genreform", "Gattungen"),
    "genres": EadPlace("genreform", "Gattungen"),
    "works": EadPlace("title", "Werktitel"),
}
OWN_FORM = {
    "holder": EadPlace("repository", "Bestandshaltende Institution"),
    "dates": EadPlace("unitdate"),
    "languages": EadPlace("langmaterial"),
    "enclosure_notes": EadPlace("abstract", "Darin"),
    "enclosures": EadPlace("abstract", "Darin"),
    "related_units": EadPlace("relatedmaterial"),
    "digital_copies": EadPlace("dao"),
    "closure": EadPlace("accessrestrict", "Sperrvermerk"),
    "bookkeeping": EadPlace("odd", "Administrative Daten"),
    "tectonics": EadPlace("odd", "Tektonik"),
    "unmapped": EadPlace("odd"),
    "as_imported": EadPlace("c"),
}
IN_HEADER = {
    "finding_aid_title": EadPlace("titleproper", "Titel des Findbuchs"),
    "finding_aid_authors": EadPlace("author", "Bearbeitung des Findbuchs"),
    "finding_aid_languages": EadPlace("langusage", "Sprachen des Findbuchs"),
}
"""In a delivery. The full profile has an `odd` with this head for each statement, so that it can mark internal ones."""

NOT_IN_KALLIOPE = PRIVATE_ELEMENTS | {
    *("content_types", "media_types", "carrier_types", "holding_type", "physical_details"),
    *("biography", "related_material", "tectonics"),
}
"""What Kalliope does not read. The delivery carries the public ones as ordinary EAD, but for the tectonics."""

BODIES = EadPlace("corpname", "Körperschaften")
ENCLOSED_IN, AS_FOUND, MATERIAL, GENRE = "In", "Vorliegende Namensform", "Angaben zum Material", "Ausdrucksform"
STATED_THERE = "related_there"
"""Stands for the element's name where the full profile shows a relation that the other unit states."""
CREATED, CHANGED, SUPPLIED = "Erfassungsdatum", "Modifikationsdatum", "Lieferdatum"
TECHNIQUE = EadPlace("phystech", "Objekteigenschaften")
"""Where Kalliope has the production technique."""

TERMS = {
    "persname": ("actors", RecordKind.PERSON.value),
    "famname": ("actors", RecordKind.FAMILY.value),
    "corpname": ("actors", RecordKind.BODY.value),
    "name": ("actors", ""),
    "geogname": ("places", RecordKind.PLACE.value),
    "subject": ("subjects", RecordKind.SUBJECT.value),
    "occupation": ("subjects", RecordKind.SUBJECT.value),
    "function": ("subjects", RecordKind.FUNCTION.value),
    "genreform": ("resource_types", RecordKind.GENRE.value),
    "title": ("works", RecordKind.WORK.value),
}
WITH_ROLE = frozenset({"persname", "famname", "corpname", "name", "geogname"})

PROSE_BY_TAG = {
    **{place.tag: (name, "") for name, place in reversed(PROSE.items())},
    "abstract": ("contents", ""),
    "fileplan": ("arrangement", "Aktenplan"),
    "accruals": ("acquisition", "Neuzugänge"),
    "appraisal": ("custody", "Bewertung und Kassation"),
    "separatedmaterial": ("related_material", "Entnommenes Material"),
    "originalsloc": ("related_material", "Aufbewahrungsort der Originale"),
    "altformavail": ("related_material", "Kopien und Reproduktionen"),
    "relations": ("related_material", ""),
    "legalstatus": ("access", "Rechtsstatus"),
    "prefercite": ("use_conditions", "Zitierweise"),
    "processinfo": ("notes", "Bearbeitung"),
    **dict.fromkeys(("odd", "didnote", "p", "list", "chronlist", "table", "blockquote", "address"), ("notes", "")),
}
"""For each tag, the element and the heading that a statement gets if it brings none."""
