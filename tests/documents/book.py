"""What stands around the list: title page, contents, preface, closing note and index. The compiler is fictional."""

import re
from dataclasses import replace

from tests.documents.typescript import Paragraph, wrapped

ARCHIVE = "Stadtarchiv Musterstadt"
PREFACE = (
    "Der Nachlass gelangte am 19. Juni 1947 als Geschenk der Familie in das Archiv. Er war in 14 Kartons verpackt und "
    "ließ keine ursprüngliche Ordnung mehr erkennen. Ergänzungen kamen 1952 und 1961-1963 aus Nord- und "
    "Süddeutschland hinzu, zuletzt durch Vermittlung von Frau Müller-Lüdenscheid.",
    "Bei der Verzeichnung wurden Werke, Korrespondenzen und Lebensdokumente voneinander getrennt. Kassiert wurden "
    "lediglich Doppelstücke. Erschlossene Angaben stehen in eckigen Klammern. Für die Benutzung gilt:",
    "1. Die Stücke sind mit ihrer vollständigen Signatur zu bestellen.",
    "2. Veröffentlichungen bedürfen der Genehmigung des Archivs.",
    "Der Bestand umfasst 2,5 laufende Meter.",
)
CLOSING_NOTE = ("Musterstadt, den 12. März 1987", "A. Beispiel, Archivamtfrau")
_PREFACE_LABEL = -1


def bound(typist, *, has_styles, is_typewritten):
    """The typist's paragraphs, with the rest of the book around them."""

    def chapter(title, **setting):
        look = {} if is_typewritten else {"is_bold": True, "size": 16 if has_styles else 14}
        return [Paragraph(title, starts_page=True, style="heading 1" * has_styles, **look, **setting), Paragraph()]

    def prose(text):
        return [*map(Paragraph, wrapped(text, 70) if is_typewritten else [text]), Paragraph()]

    look = {} if is_typewritten else {"is_bold": True, "size": 22}
    book = [
        Paragraph(ARCHIVE, is_centred=True),
        Paragraph(typist.title, is_centred=True, space_before=150, style="Title" * has_styles, **look),
        Paragraph("Findbuch", is_centred=True, space_before=24),
        Paragraph("bearbeitet von A. Beispiel", is_centred=True, space_before=100),
        Paragraph("Musterstadt 1987", is_centred=True),
    ]
    if headings := [paragraph.label for paragraph in typist.paragraphs if paragraph.label is not None]:
        book += chapter("Inhaltsverzeichnis")
        book.append(Paragraph("Vorwort", refers_to=_PREFACE_LABEL, style="toc 1" * has_styles))
        for label in headings:
            heading, depth = typist.key[label], _depth(typist.key, label)
            text, style = f"{heading.shelfmark} {heading.title}".strip(), f"toc {depth + 1}" * has_styles
            book.append(Paragraph(text, left=12 * depth, refers_to=label, style=style))
    book += chapter("Vorwort", label=_PREFACE_LABEL)
    book += [paragraph for text in PREFACE for paragraph in prose(text)]
    book += [replace(typist.paragraphs[0], starts_page=True), *typist.paragraphs[1:], Paragraph(), Paragraph()]
    book += map(Paragraph, CLOSING_NOTE)
    if index := _index(typist.key):
        book += chapter("Personenregister")
        book += [Paragraph(line) for text in index for line in (wrapped(text, 70) if is_typewritten else [text])]
    return book


def _depth(key, index):
    return 0 if key[index].parent is None else 1 + _depth(key, key[index].parent)


def _index(key):
    numbers = {}
    for entry in key:
        names = re.findall(r"\b[A-Z][a-zäöü]+, [A-Z][a-zäöü]+(?=,)", entry.title)
        names += [f"{last}, {first}" for first, last in re.findall(r"von (\w+) (\w+) an ", entry.title)]
        for name in names if entry.shelfmark and not entry.is_heading else []:
            numbers.setdefault(name, []).append(entry.shelfmark.split()[-1].rstrip("."))
    return [f"{name}  {', '.join(found[:12])}" for name, found in sorted(numbers.items())]
