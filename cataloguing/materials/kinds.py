"""The kinds of material, each with the resource types that mean it and the layout of its form."""

from dataclasses import dataclass

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from cataloguing.description.letter_types import LETTER_TYPES
from cataloguing.description.levels import Level
from core.elements.declaration import Layout


@dataclass(frozen=True, eq=False)
class Material:
    name: str
    """Addresses and an institution's adjustments hold it."""
    label: StrOrPromise
    icon: str
    rows: tuple[Layout, ...]
    resource_types: tuple[str, ...] = ()
    """By the names of their records."""

    @property
    def layout(self) -> Layout:
        return {name: width for row in self.rows for name, width in row.items()}


_NAMED = {"title": 9, "shelfmark": 3}
_KEPT = {"box": 2, "folder": 2}

LETTER = Material(
    "letter",
    _("Letter"),
    "letter",
    (
        _NAMED,
        {"writers": 6, "addressees": 6},
        {"origins": 4, "dates": 5, "extent": 3},
        {"languages": 4, "technique": 4, "resource_types": 4},
        {"contents": 12},
        {"enclosure_notes": 8, **_KEPT},
        {"notes": 12},
    ),
    (*LETTER_TYPES, "Briefumschlag"),  # an envelope has the same fields, but is not counted as a letter
)
MANUSCRIPT = Material(
    "manuscript",
    _("Work manuscript"),
    "manuscript",
    (
        _NAMED,
        {"writers": 4, "origins": 4, "dates": 4},
        {"works": 12},
        {"stage": 3, "technique": 3, "resource_types": 3, "extent": 3},
        {"genres": 4, "languages": 4, **_KEPT},
        {"contents": 12},
        {"notes": 12},
    ),
    ("Manuskript", "Werkmanuskript", "Typoskript", "Handschrift", "Abschrift", "Rezension", "Partitur"),
)
PERSONAL_DOCUMENT = Material(
    "personal_document",
    _("Personal document"),
    "personal-document",
    (
        _NAMED,
        {"actors": 12},
        {"origins": 4, "dates": 5, "extent": 3},
        {"languages": 4, "technique": 4, "resource_types": 4},
        {"contents": 12},
        {"enclosure_notes": 8, **_KEPT},
        {"notes": 12},
    ),
    ("Lebensdokument", "Tagebuch", "Notizbuch", "Urkunde", "Vertrag", "Ausweis", "Zeugnis", "Kalender"),
)
PHOTOGRAPH = Material(
    "photograph",
    _("Photograph"),
    "photograph",
    (
        _NAMED,
        {"photographers": 6, "depicted": 6},
        {"origins": 4, "dates": 5, "extent": 3},
        {"dimensions": 4, "technique": 4, "resource_types": 4},
        {"contents": 12},
        {"use_conditions": 8, **_KEPT},
        {"notes": 12},
    ),
    ("Fotografie", "Photographie", "Foto", "Fotoalbum", "Bildkonvolut"),
)
RECORDING = Material(
    "recording",
    _("Sound or film"),
    "recording",
    (
        _NAMED,
        {"actors": 12},
        {"origins": 4, "dates": 5, "extent": 3},
        {"languages": 4, "carrier_types": 4, "resource_types": 4},
        {"contents": 12},
        {"technical_requirements": 8, **_KEPT},
        {"notes": 12},
    ),
    ("Tonaufnahme", "Tonträger", "Film", "DVD-Video", "Video"),
)
DIGITAL_FILE = Material(
    "digital_file",
    _("Digital document"),
    "digital-file",
    (
        _NAMED,
        {"actors": 12},
        {"dates": 5, "extent": 3, "resource_types": 4},
        {"languages": 4, "carrier_types": 4, "origins": 4},
        {"contents": 12},
        {"technical_requirements": 12},
        {"digital_copies": 12},
        {"notes": 12},
    ),
    ("Datei", "Website"),
)
DOCUMENT = Material(
    "document",
    _("Other document"),
    "file",
    (
        _NAMED,
        {"actors": 12},
        {"dates": 5, "places": 7},
        {"extent": 4, "resource_types": 4, "languages": 4},
        {"contents": 12},
        {"subjects": 8, **_KEPT},
        {"notes": 12},
    ),
)
BUNDLE = Material(
    "bundle",
    Level.FILE.label,
    "folder",
    (
        _NAMED,
        {"actors": 12},
        {"dates": 5, "places": 7},
        {"extent": 4, "resource_types": 4, "languages": 4},
        {"contents": 12},
        {"enclosure_notes": 8, **_KEPT},
        {"notes": 12},
    ),
)
COLLECTION = Material(
    "collection",
    Level.COLLECTION.label,
    "",
    (
        _NAMED,
        {"actors": 12},
        {"dates": 8, "holding_type": 4},
        {"extent": 4, "resource_types": 4, "languages": 4},
        {"contents": 12},
        {"subjects": 12},
        {"biography": 12},
        {"acquisition": 12},
        {"closure": 12},
        {"notes": 12},
    ),
)
HEADING = Material("heading", Level.CLASS.label, "", ({"title": 12},))

MATERIALS = {
    material.name: material
    for material in (
        *(LETTER, MANUSCRIPT, PERSONAL_DOCUMENT, PHOTOGRAPH, RECORDING, DIGITAL_FILE),
        *(DOCUMENT, BUNDLE, COLLECTION, HEADING),
    )
}
BY_LEVEL = {
    Level.COLLECTION.value: COLLECTION,
    Level.FONDS.value: COLLECTION,
    Level.CLASS.value: HEADING,
    Level.FILE.value: BUNDLE,
    Level.ITEM.value: DOCUMENT,
}
"""Where no resource type decides."""
NEW_DOCUMENTS = {
    "Manuskript": MANUSCRIPT.label,
    "Lebensdokument": PERSONAL_DOCUMENT.label,
    "Fotografie": PHOTOGRAPH.label,
    "Tonaufnahme": _("Sound recording"),
    "Film": _("Film"),
    "Datei": DIGITAL_FILE.label,
}
"""What the menu “Add” offers besides letters, by the resource type that it presets."""
