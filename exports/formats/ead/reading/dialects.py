"""Tables that map other systems' heads, labels, roles and levels to ours."""

import re

from cataloguing.cells.words import squeezed
from cataloguing.description.levels import Level
from exports.formats.ead.mapping import OWN_FORM

OTHER_HEADS = {
    "contents": ("inhaltsangabe", "enthält", "abstract"),
    "literature": ("bibliographie", "bibliografie", "literaturhinweise", "literatur"),
    "editions": ("editionen", "editionshinweis"),
    "notes": ("bemerkungen", "anmerkung"),
}
"""Heads that say no more than the element's own."""
BOOKKEEPING_HEADS = ("Steuerfelder", OWN_FORM["bookkeeping"].label)
INTERNAL_HEAD = re.compile(
    r"(?:interne?[rs]?|internal|staff|vertrauliche?[rs]?) (?:bemerk|anmerk|notiz|hinweis|vermerk|kommentar|note)\w*:?"
    r"|(?:nur )?intern:?|internal|vertraulich:?|confidential|geheim|staff only|not (?:public|for publication)"
    r"|nicht ?(?:öffentlich\w*|veröffentlichen|für (?:die )?(?:benutz|öffentlich)\w*)(?: \w+)?:?"
    r"|nur für mitarbeite\w+:?|.* \((?:intern|internal|vertraulich|nicht öffentlich)\):?",
    re.IGNORECASE,
)
"""Some systems export an internal field as a note with no other mark than its name."""
NOTE_TYPES = {
    **dict.fromkeys(("generalNote", "general", "foot", "bas_page", "dao", "ead"), ""),
    "publicationStatus": "Veröffentlichungsstatus",
    "statusDescription": "Bearbeitungsstand",
    "levelOfDetail": "Erschließungstiefe",
    "descriptionIdentifier": "Kennung der Beschreibung",
    "institutionIdentifier": "Kennung der Institution",
    "sourcesDescription": "Quellen",
}
"""The heading for a note that has only a `@type`. Any other type is its own heading."""
PUBLISHED = re.compile(r"publi|pubbli|opubli|gepubli|veröffentlicht", re.IGNORECASE)
"""AtoM names a unit's `publicationStatus` in the language of its site. Whatever else it says is a draft."""

SHELFMARK_LABELS = frozenset(
    {"", "signatur", "bestandssignatur", "call number", "collection no", "collectie no", "collection number"}
    | {"shelfmark", "reference code", "reference", "cote", "archivsignatur", "inventarisnummer"}
    | {"bestellsignatur", "bestellnummer", "referenzcode"}
)
_SHELFMARK_NAMES = (
    "ref code, reference code, ref no, reference number, call number, call no, shelfmark, signature, Sign, "
    "Archivsignatur, Archivaliensignatur, aktuelle Signatur, vollständige Signatur, Archivaliennummer, "
    "cote actuelle, cote de consultation, segnatura, signatura, sygnatura"
)
SHELFMARK_NAMES = frozenset(map(squeezed, _SHELFMARK_NAMES.split(",")))
"""These count only in a unit that has none of the labels above."""
FORMER_SHELFMARK = re.compile(
    r"(?:alte?|frühere|ehemalige|bisherige|vor|former|old|previous) ?\w* ?"
    r"(?:signatur(?:en)?|shelfmark|call ?number|reference(?: code)?|refcode)"
)
DATES_OF_CREATOR = re.compile(
    r"(?:provenienz|\w+bildner)\w* ?(?:laufzeit|zeitraum|daten)|laufzeit de[rs] (?:provenienz|\w+bildner)\w*"
    r"|lebensdaten|lebenszeit|existenz(?:zeitraum|daten)|life dates|dates of existence|existdates"
)
_FILLER = r"(?:[-–—_./…][-–—_./… ]*+|NULL|null|#?N/A|n/a|#NV|\\N|k\. ?A\.|[Kk]eine Angaben?)"
_BRACKETED_FILLER = rf"(?:{_FILLER}|[(\[] ?{_FILLER}? ?[)\]])"
FILLER = re.compile(rf"{_BRACKETED_FILLER}|(?:<p>{_BRACKETED_FILLER}</p>)+")
"""What systems write into a field that is empty, as a line or as prose."""
MATERIAL_LABELS = {
    **dict.fromkeys(("umfang", "laufmeter", "anzahl", "extent", "quantity"), "extent"),
    **dict.fromkeys(("format", "maße", "masse", "größe", "dimensions"), "dimensions"),
}
"""By the first word of the label of a `physdesc`."""
PLAIN_LABELS = frozenset({"titel", "title", "titre", "datum", "date", "dates", "period", "periode", "inclusive"})
"""On a title or a date, these name no kind."""
KINDS = {
    "unitid": {
        **dict.fromkeys(("altsignatur", "alte signatur", "former call number", "ancienne cote"), "Frühere Signatur"),
        **dict.fromkeys(("alte archivsignatur", "frühere signaturen", "vorsignatur"), "Frühere Signatur"),
        **dict.fromkeys(("accession", "accession number", "zugangsnummer"), "Akquisitionsnummer"),
    },
    "container": {
        **dict.fromkeys(("box", "karton", "boîte", "doos"), "Kasten"),
        **dict.fromkeys(("folder", "map"), "Mappe"),
        **dict.fromkeys(("folio", "leaf"), "Blatt"),
    },
    "unitdate": {"entstehungsdatum": "Entstehung", "creation": "Entstehung", "bulk": "Schwerpunkt"},
}
ROLES = {
    **dict.fromkeys(("provenienz", "final", "creator", "cre", "producteur", "archiefvormer"), "Bestandsbildner"),
    **dict.fromkeys(("pre", "vorprovenienz", "source"), "Vorbesitzer"),
    **dict.fromkeys(("author", "auteur"), "Verfasser"),
    **dict.fromkeys(("recipient", "destinataire"), "Adressat"),
    **dict.fromkeys(("subject", "sujet"), "Behandelte Person"),
    "crp": "Korrespondenzpartner",
}
"""Besides these, the English label or the relator code of a listed role stands for that role."""
CREATOR_LABEL = re.compile(r"(?:akten|registratur|bestands|archiv)bildner|provenienzstelle", re.IGNORECASE)
LEVELS = {
    **dict.fromkeys(("subfonds", "recordgrp", "subgrp", "sous-fonds", "bestand"), Level.FONDS.value),
    **dict.fromkeys(("vorgang", "subitem"), Level.ITEM.value),
}
"""Any other level is read as in a spreadsheet."""
