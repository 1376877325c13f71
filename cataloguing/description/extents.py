"""Reading and adding up extents such as “3 Briefe, 5 Bl.”. They are German, whatever the interface speaks."""

import re
from collections import Counter
from collections.abc import Iterable

_PLURALS = {
    **{noun: f"{noun}e" for noun in ("Brief", "Telegramm", "Heft", "Manuskript", "Typoskript", "Konvolut", "Plakat")},
    **{noun: f"{noun}n" for noun in ("Karte", "Postkarte", "Ansichtskarte", "Briefkarte", "Visitenkarte", "Beilage")},
    **{noun: f"{noun}n" for noun in ("Mappe", "Seite", "Fotografie", "Urkunde", "Schachtel", "Kassette", "Akte")},
    **{noun: f"{noun}s" for noun in ("Foto", "Karton", "Kuvert", "E-Mail")},
    **{"Kasten": "Kästen", "Band": "Bände", "Bd.": "Bde.", "Umschlag": "Umschläge", "Album": "Alben"},
    **{"Buch": "Bücher", "Tagebuch": "Tagebücher", "Notizbuch": "Notizbücher", "Zeichnung": "Zeichnungen"},
    **{noun: f"{noun}n" for noun in ("Ansichtspostkarte", "Bildpostkarte", "Feldpostkarte")},
    "Briefumschlag": "Briefumschläge",
    "Datei": "Dateien",
}
_SINGULARS = {plural: singular for singular, plural in _PLURALS.items()} | {
    **dict.fromkeys(("Bl", "Bll.", "Blatt", "Blätter"), "Bl."),
    **dict.fromkeys(("S", "Seite", "Seiten"), "S."),
    "Br.": "Brief",
    "Briefen": "Brief",
}
NOUNS = frozenset([*_PLURALS, *_SINGULARS, *_SINGULARS.values()])
_SEPARATOR = re.compile(r"(?<!\d),|,(?!\d)|[;+()]|\s(?:und|mit|u\.)\s")
NUMBER = r"(?:ca\.|etwa)? ?(\d{1,3}(?:\.\d{3}){1,2}|\d{1,9})"
_COUNT = re.compile(NUMBER + r" ?([^\W\d]\D{0,60})")


def _counts_in(extent: str) -> Counter[str] | None:
    """The number of pieces by their noun in the singular; None if it says more than numbers of pieces."""
    counts: Counter[str] = Counter()
    for found in map(_COUNT.fullmatch, pieces_of(extent)):
        if not found:
            return None
        counts[_SINGULARS.get(found[2], found[2])] += int(found[1].replace(".", ""))
    return counts


def counted(number: int, noun: str) -> str:
    return f"{number} {noun if number == 1 else _PLURALS.get(noun, noun)}"


def sum_of(extents: Iterable[str]) -> list[str]:
    """The total, followed by each extent that cannot be added up, so that none drops out unseen."""
    total: Counter[str] = Counter()
    others: Counter[str] = Counter()
    is_estimate = False
    for extent in extents:
        if counts := _counts_in(extent):
            total.update(counts)
            is_estimate = is_estimate or "ca." in extent or "etwa" in extent
        else:
            others[extent] += 1
    summed = ", ".join(counted(number, noun) for noun, number in total.items())
    rest = [text if times == 1 else f"{times} × {text}" for text, times in others.items()]
    return [f"ca. {summed}" if is_estimate else summed, *rest] if total else rest


def pieces_of(extent: str) -> list[str]:
    return [piece for text in _SEPARATOR.split(extent) if (piece := text.strip())]
