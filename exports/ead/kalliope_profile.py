"""Kalliope's closed lists and limits on repetition, and what our own kinds and roles are called there.

The writer, the check before a delivery and the validation after it all go by this module.
"""

from collections.abc import Sequence
from functools import lru_cache

from core.elements.declaration import Statement
from core.folding import fold
from core.isil import valid_isil
from core.roles import ADDRESSEE, CREATOR, CREATORS, SENDER, WRITER, keys_of, role_key
from exports.ead.mapping import AS_FOUND, IN_DID, PROSE
from exports.ead.reading.dialects import KINDS
from exports.ead.reading.nodes import label_key
from exports.outgoing.copies import TRANSCRIPTS

SHELFMARK, OTHER_IDENTIFIER = IN_DID["shelfmark"].label, IN_DID["identifiers"].label
TITLE, OTHER_TITLE = IN_DID["title"].label, IN_DID["further_titles"].label
LABELS = {
    "unitid": (SHELFMARK, OTHER_IDENTIFIER, "Frühere Signatur", "Akquisitionsnummer", "Inventarnummer"),
    "container": ("Kasten", "Mappe", "Blatt"),
    "note": (PROSE["notes"].label, AS_FOUND),
    "unittitle": (TITLE, OTHER_TITLE, "Manuskripttitel", "Drucktitel", "Einheitssachtitel", "Incipit", "Explicit"),
}
HEADS = {
    "custodhist": (PROSE["custody"].label, PROSE["acquisition"].label),
    **{
        PROSE[name].tag: (PROSE[name].label,)
        for name in ("access", "arrangement", "literature", "finding_aids", "contents", "use_conditions")
    },
}
"""These notes stand once in a record, under one of these heads."""
ONCE = ("unitdate", "physdesc", "extent", "dimensions")
ONCE_A_LABEL = ("note", "container", "physfacet")
SUBHEADS = {"literature": "Literaturhinweise", "editions": PROSE["editions"].label}

DIGITAL_COPY, TRANSCRIPT = "Digitalisat", "Transkript"
_LINK_TITLES = {
    **dict.fromkeys(("", "digitalisat", "digitalisate", "digital copy", "scan", "scans"), DIGITAL_COPY),
    **dict.fromkeys(TRANSCRIPTS, TRANSCRIPT),
}

CREATION, PERIOD = "Entstehungsdatum", "Laufzeit"
_DATE_LABELS = {
    **dict.fromkeys(("", "entstehung", "entstehungsdatum", "entstehungszeit", "creation"), CREATION),
    **dict.fromkeys(("laufzeit", "period covered"), PERIOD),
}

_ROLES = {
    **dict.fromkeys(CREATORS, CREATOR),
    role_key(SENDER): WRITER,
    role_key("Absendeort"): "Entstehungsort",
}
_LISTED_ROLES = keys_of(
    *("Adressat", "Bearbeiter", "Beiträger", "Bestandsbildner", "Choreograph", "Drucker", "Fotograf", "Herausgeber"),
    *("Illustrator", "Interviewer", "Korrespondenzpartner", "Mitunterzeichner", "Produzent", "Redakteur", "Rezensent"),
    *("Schauspieler", "Schreiber", "Sprecher", "Tänzer", "Übersetzer", "Unterzeichner", "Veranstalter", "Verfasser"),
    *("Verleger", "Vorbesitzer", "Widmungsempfänger", "Widmungsschreiber", "Zeichner", "Redaktion"),
    *("Behandelte Person", "Dokumentierte Person", "Ausfertigende Person"),
    *("Erwähnt", "Werktitel"),  # not in the profile, but in Kalliope's own records
)


@lru_cache(maxsize=1024)
def label_of(tag: str, kind: str) -> str:
    """The listed label that a kind stands for, however it is spelt; nothing if there is none."""
    key = label_key(KINDS.get(tag, {}).get(label_key(kind), kind))
    return next((label for label in LABELS[tag] if label_key(label) == key), "")


@lru_cache(maxsize=1024)
def role_of(role: str) -> str:
    """A role that Kalliope has under another name gets that name. Any other keeps its spelling."""
    if role_key(role) == role_key(ADDRESSEE) and not fold(role).startswith(fold(ADDRESSEE)):
        return ADDRESSEE
    return _ROLES.get(role_key(role), role)


def is_listed_role(role: str) -> bool:
    return role_key(role_of(role)) in _LISTED_ROLES


def link_title_of(kind: str) -> str:
    return _LINK_TITLES.get(kind.lower(), kind)


def dating_of(dates: Sequence[Statement]) -> tuple[str, list[Statement]]:
    """The label of the one `unitdate`, and the dates that share it: those of creation, or else the period covered."""
    for label in (CREATION, PERIOD):
        if chosen := [date for date in dates if _DATE_LABELS.get(date.get("kind", "").lower()) == label]:
            return label, chosen
    return "", []


def is_known_holder(holder: Statement) -> bool:
    """Kalliope knows a holding institution by its ISIL alone."""
    return bool(valid_isil(holder.get("isil", "")))
