"""Kalliope's closed lists and limits on repetition, and what our own kinds and roles are called there.

The writer, the check before a delivery and the validation after it all go by this module.
"""

import re
from collections.abc import Sequence
from functools import lru_cache

from core.administration.isil import valid_isil
from core.elements.declaration import Statement
from core.text.folding import fold
from core.vocabularies.actor_roles import ADDRESSEE, CREATOR, CREATORS, SENDER, WRITER, keys_of, role_key
from exports.formats.common.copies import TRANSCRIPTS
from exports.formats.ead.mapping import AS_FOUND, IN_DID, IN_PHYSDESC, PROSE, TECHNIQUE, EadPlace
from exports.formats.ead.reading.dialects import KINDS
from exports.formats.ead.reading.nodes import label_key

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
_LIKE_A_COPY = re.compile(r"digitalis|\bscan|fa[kc]simile|trans[kc]ri", re.IGNORECASE)

_MATERIAL = {
    **{label_key(place.label): place for place in IN_PHYSDESC.values()},
    label_key(TECHNIQUE.label): IN_PHYSDESC["technique"],
}

CREATION, PERIOD = "Entstehungsdatum", "Laufzeit"
_DATE_LABELS = {
    **dict.fromkeys(("", "entstehung", "entstehungsdatum", "entstehungszeit", "creation"), CREATION),
    **dict.fromkeys(("entstehungsjahr", "entstehungszeitraum", "entstanden", "datierung", "datum"), CREATION),
    **dict.fromkeys(("laufzeit", "period covered"), PERIOD),
}

_ORIGIN = "Entstehungsort"
_ROLES = {
    **dict.fromkeys(CREATORS, CREATOR),
    role_key(SENDER): WRITER,
    role_key("Absendeort"): _ORIGIN,
}
_LISTED_ROLES = (
    *("Adressat", "Bearbeiter", "Beiträger", "Bestandsbildner", "Choreograph", "Drucker", "Fotograf", "Herausgeber"),
    *("Illustrator", "Interviewer", "Korrespondenzpartner", "Mitunterzeichner", "Produzent", "Redakteur", "Rezensent"),
    *("Schauspieler", "Schreiber", "Sprecher", "Tänzer", "Übersetzer", "Unterzeichner", "Veranstalter", "Verfasser"),
    *("Verleger", "Vorbesitzer", "Widmungsempfänger", "Widmungsschreiber", "Zeichner", "Redaktion"),
    *("Behandelte Person", "Dokumentierte Person", "Ausfertigende Person"),
    *("Erwähnt", "Werktitel"),  # not in the profile, but in Kalliope's own records
)
_LISTED_KEYS = keys_of(*_LISTED_ROLES)
_CAPITALISED = {role.lower(): role for role in (*_LISTED_ROLES, _ORIGIN)}


@lru_cache(maxsize=1024)
def label_of(tag: str, kind: str) -> str:
    """The listed label that a kind stands for, however it is spelt; nothing if there is none."""
    key = label_key(KINDS.get(tag, {}).get(label_key(kind), kind))
    return next((label for label in LABELS[tag] if label_key(label) == key), "")


@lru_cache(maxsize=1024)
def role_of(role: str) -> str:
    """A role that Kalliope has under another name gets that name. Any other keeps its spelling, but for its case."""
    if role_key(role) == role_key(ADDRESSEE) and _is_synonym(role):
        return ADDRESSEE
    return _ROLES.get(role_key(role)) or _CAPITALISED.get(role.lower(), role)


@lru_cache(maxsize=1024)
def is_listed_role(role: str) -> bool:
    delivered = role_of(role)
    return role_key(delivered) in _LISTED_KEYS and not _is_synonym(delivered)


def _is_synonym(role: str) -> bool:
    """`Autor` shares its key with `Verfasser`, as `Verfasserin` does, but is another word."""
    return not fold(role).startswith(role_key(role))


def link_title_of(kind: str) -> str:
    return _LINK_TITLES.get(kind.lower().rstrip(":."), kind)


def is_copy_in_other_words(kind: str) -> bool:
    """Such as `Digitalisat (PDF)`. It may as well be `Digitalisat bestellen`, so only the archivist can tell."""
    return link_title_of(kind) not in (DIGITAL_COPY, TRANSCRIPT) and _LIKE_A_COPY.search(kind) is not None


@lru_cache(maxsize=1024)
def material_place_of(kind: str) -> EadPlace:
    """Where a physical detail of this kind goes. One that names an element, however it is spelt, joins that."""
    return _MATERIAL.get(label_key(kind)) or IN_PHYSDESC["physical_details"]._replace(label=kind)


def dating_of(dates: Sequence[Statement]) -> tuple[str, list[Statement]]:
    """The label of the one `unitdate`, and the dates that share it: those of creation, or else the period covered."""
    for label in (CREATION, PERIOD):
        if chosen := [date for date in dates if _date_label_of(date.get("kind", "")) == label]:
            return label, chosen
    return "", []


def is_of_origin(kind: str) -> bool:
    """Whether a date of this kind tells when the papers were made, as one of receipt does not."""
    return bool(_date_label_of(kind))


def _date_label_of(kind: str) -> str:
    return _DATE_LABELS.get(kind.lower().rstrip(":."), "")


def isil_of(holder: Statement) -> str:
    """Kalliope knows a holding institution by its ISIL alone. The first release stored that as it was typed."""
    return valid_isil(holder.get("isil", ""))
