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


class Place(NamedTuple):
    tag: str
    label: str = ""
    """The `@label` or the `head`. A statement's kind or heading takes its place."""


IN_DID = {
    "shelfmark": Place("unitid", "Signatur"),
    "identifiers": Place("unitid", "weitere Signaturen"),
    "notation": Place("unitid", "Notation"),
    "containers": Place("container"),
    "location": Place("physloc", "Standort"),
    "title": Place("unittitle", "Titel"),
    "further_titles": Place("unittitle", "Weitere Titel"),
}
IN_PHYSDESC = {
    "extent": Place("extent", "Umfang"),
    "dimensions": Place("dimensions", "Format"),
    "stage": Place("physfacet", "Ausreifungsgrad"),
    "illustrations": Place("physfacet", "Illustrationen"),
    "material": Place("physfacet", "Material"),
    "binding": Place("physfacet", "Einband"),
    "writing_substance": Place("physfacet", "Schreibstoff"),
    "condition": Place("physfacet", "Erhaltungszustand"),
    "restoration": Place("physfacet", "Restaurierung"),
    "technique": Place("physfacet", "Herstellungstechnik"),
    "content_types": Place("physfacet", "Inhaltstyp"),
    "media_types": Place("physfacet", "Medientyp"),
    "carrier_types": Place("physfacet", "Datenträgertyp"),
    "holding_type": Place("physfacet", "Bestandsart"),
    "scripts": Place("physfacet", "Schrift"),
    "physical_details": Place("physfacet"),
}
PROSE = {
    "notes": Place("note", "Bemerkung"),
    "biography": Place("bioghist", "Biografische Angaben"),
    "contents": Place("scopecontent", "Inhalt"),
    "arrangement": Place("arrangement", "Ordnungszustand"),
    "custody": Place("custodhist", "Bestandsgeschichte"),
    "acquisition": Place("acqinfo", "Erwerbung"),
    "access": Place("accessrestrict", "Sperrvermerk"),
    "use_conditions": Place("userestrict", "Benutzung"),
    "technical_requirements": Place("phystech", "Technische Anforderungen"),
    "finding_aids": Place("otherfindaid", "weitere Findmittel"),
    "related_material": Place("relatedmaterial", "Verwandtes Material"),
    "literature": Place("bibliography", "Bibliography"),
    "editions": Place("bibliography", "Editionshinweise"),
}
LINKS = {
    "actors": Place("persname", "Personen"),
    "subjects": Place("subject", "Sachschlagwörter"),
    "places": Place("geogname", "Orte"),
    "resource_types": Place("genreform", "Gattungen"),
    "genres": Place("genreform", "Gattungen"),
    "works": Place("title", "Werktitel"),
}
OWN_FORM = {
    "holder": Place("repository", "Bestandshaltende Institution"),
    "dates": Place("unitdate"),
    "languages": Place("langmaterial"),
    "enclosure_notes": Place("abstract", "Darin"),
    "enclosures": Place("abstract", "Darin"),
    "digital_copies": Place("dao"),
    "closure": Place("accessrestrict", "Sperrvermerk"),
    "bookkeeping": Place("odd", "Administrative Daten"),
    "tectonics": Place("odd", "Tektonik"),
    "unmapped": Place("odd"),
    "as_imported": Place("c"),
}
IN_HEADER = {
    "finding_aid_title": Place("titleproper", "Titel des Findbuchs"),
    "finding_aid_authors": Place("author", "Bearbeitung des Findbuchs"),
    "finding_aid_languages": Place("langusage", "Sprachen des Findbuchs"),
}
"""In a delivery. The full profile has an `odd` with this head for each statement, so that it can mark internal ones."""
MAPPING = IN_DID | IN_PHYSDESC | PROSE | LINKS | OWN_FORM | IN_HEADER

NOT_IN_KALLIOPE = PRIVATE_ELEMENTS | {
    *("content_types", "media_types", "carrier_types", "holding_type", "physical_details"),
    *("biography", "related_material", "tectonics"),
}
"""What Kalliope does not read. The delivery carries the public ones as ordinary EAD, but for the tectonics."""

BODIES = Place("corpname", "Körperschaften")
ENCLOSED_IN, AS_FOUND, MATERIAL, GENRE = "In", "Vorliegende Namensform", "Angaben zum Material", "Ausdrucksform"
CREATED, CHANGED, SUPPLIED = "Erfassungsdatum", "Modifikationsdatum", "Lieferdatum"
TECHNIQUE = Place("phystech", "Objekteigenschaften")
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
