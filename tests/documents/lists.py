"""The made lists by name: a sample, in a layout, in a format."""

import random
from functools import lru_cache
from typing import NamedTuple

from exports.formats.documents.reading import read_document
from tests.documents import layouts, sources
from tests.documents.as_print import as_pdf, as_text
from tests.documents.as_word import as_word
from tests.documents.book import ARCHIVE, bound
from tests.documents.typescript import Keyed, Typist

LISTS = {
    "margin.pdf": (sources.koch, layouts.margin),
    "decimal.pdf": (sources.koch, layouts.decimal),
    "decimal.docx": (sources.koch, layouts.decimal),
    "letter-and-number.pdf": (sources.koch, layouts.letter_and_number),
    "full-shelfmarks.docx": (sources.koch, layouts.full_shelfmarks),
    "full-shelfmarks.pdf": (sources.koch, layouts.full_shelfmarks),
    "styles.docx": (sources.koch, layouts.styles),
    "outline.docx": (sources.koch, layouts.outline),
    "outline.pdf": (sources.koch, layouts.outline),
    "typewriter.pdf": (sources.koch, layouts.typewriter),
    "typewriter.docx": (sources.koch, layouts.typewriter),
    "typewriter.txt": (sources.koch, layouts.typewriter),
    "no-numbers.docx": (sources.koch, layouts.no_numbers),
    "letter-columns.pdf": (sources.gerhard, layouts.letter_columns),
    "letter-columns.docx": (sources.welcker, layouts.letter_columns),
    "letter-blocks.docx": (sources.chapiro, layouts.letter_blocks),
    "letter-blocks.pdf": (sources.chapiro, layouts.letter_blocks),
}


class Made(NamedTuple):
    name: str
    content: bytes
    key: list[Keyed]

    def read(self):
        return read_document(self.content, self.name)


@lru_cache(len(LISTS))
def made_list(shared, name, *, seed=1, entries=None):
    """`shared` is the folder with the samples. Another `seed` gives other slips and type; `entries` another length."""
    source, layout = LISTS[name]
    top = sources.scaled(source(shared), entries) if entries else source(shared)
    typist = Typist(top.title, random.Random(f"{name} {seed}"))
    layout(typist, top)
    is_typewritten = layout is layouts.typewriter
    book = bound(typist, has_styles=layout is layouts.styles, is_typewritten=is_typewritten)
    head = [f"{ARCHIVE}, Bestand N 12", f"{top.title} (Stand: 12.03.1987)"][: typist.chance.randint(1, 2)]
    if name.endswith(".pdf"):
        return Made(name, as_pdf(book, head, typist.chance, is_typewritten=is_typewritten), typist.key)
    if name.endswith(".docx"):
        return Made(name, as_word(book, head, typist.chance), typist.key)
    key = [entry._replace(title=entry.title.encode("cp1252", "replace").decode("cp1252")) for entry in typist.key]
    return Made(name, as_text(book, head), key)


def made_list_of_pages(shared, name, pages, *, seed=1):
    """With about so many pages."""
    few, more = (made_list(shared, name, seed=seed, entries=count).read().lines[-1].page for count in (300, 900))
    return made_list(shared, name, seed=seed, entries=max(300 + round((pages - few) * 600 / (more - few)), 1))
