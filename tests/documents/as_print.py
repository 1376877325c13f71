"""Writes paragraphs as a PDF, or as the pages of a text file."""

import json
from dataclasses import asdict

import typst

from tests.documents.typescript import WIDTH

_TEMPLATE = b"""
#let data = json(bytes(sys.inputs.data))
#set document(date: none)
#set text(lang: "de", font: data.font, size: 10pt, hyphenate: not data.is_typewritten, overhang: false)
#set par(leading: 0.6em, spacing: 0pt, justify: data.is_justified)
#set page(paper: "a4", margin: (x: 71pt, top: 90pt, bottom: 70pt),
  header: context if here().page() > 1 { text(9pt, data.head.join(linebreak())) },
  footer: context if here().page() > 1 { align(center, data.page_number.replace("#", str(here().page()))) })
#for p in data.paragraphs {
  if p.starts_page { pagebreak(weak: true) }
  set text(size: if data.is_typewritten { 10pt } else { p.size * 1pt }, weight: if p.is_bold { 700 } else { 400 })
  let cells = p.text.split("\\t").map(cell => [#cell])
  if p.is_first_bold { cells.at(0) = strong(cells.at(0)) }
  let body = if p.refers_to != none {
    cells.join() + [ ] + box(width: 1fr, repeat[.]) + [ ] + context locate(label("at" + str(p.refers_to))).page()
  } else if p.is_centred { align(center, cells.join())
  } else if p.text.trim() == "" { hide[x]
  } else if cells.len() == 1 { cells.at(0) } else {
    let edges = (p.left, ..p.stops.slice(0, cells.len() - 1), data.width)
    grid(columns: edges.windows(2).map(((a, b)) => (b - a) * 1pt), ..cells.enumerate().map(((i, cell)) => {
      set par(justify: data.is_justified and i == 1)
      pad(right: if i + 1 < cells.len() { 9pt } else { 0pt }, cell)
    }))
  }
  block(above: 0.6em + p.space_before * 1pt, inset: (left: p.left * 1pt), width: 100%, sticky: p.is_bold, {
    if p.label != none [#metadata(none)#label("at" + str(p.label))]
    body
  })
}
"""
_LETTER_WIDTH, _LINES_OF_A_PAGE = 6, 56


def as_pdf(paragraphs, running_head, chance, *, is_typewritten=False):
    data = {
        "paragraphs": [asdict(paragraph) for paragraph in paragraphs],
        "head": running_head,
        "width": WIDTH,
        "is_typewritten": is_typewritten,
        "is_justified": not is_typewritten and chance.random() < 0.5,
        "font": "DejaVu Sans Mono" if is_typewritten else chance.choice(("Libertinus Serif", "New Computer Modern")),
        "page_number": chance.choice(("#", "- # -", "Seite #")),
    }
    return typst.compile(_TEMPLATE, sys_inputs={"data": json.dumps(data)}, ignore_system_fonts=True, pdf_tags=False)


def as_text(paragraphs, running_head):
    """As an old word processor prints to a file. The paragraphs must be wrapped already."""
    pages = [[]]
    for paragraph in paragraphs:
        if paragraph.starts_page or len(pages[-1]) == _LINES_OF_A_PAGE:
            pages.append([])
        pages[-1].append(paragraph)
    page_of = {paragraph.label: number for number, page in enumerate(pages, 1) for paragraph in page}
    texts = []
    for number, page in enumerate(pages, 1):
        head = [*running_head, f"- {number} -".center(WIDTH // _LETTER_WIDTH), ""] if number > 1 else []
        texts.append("\r\n".join([*head, *(_line(paragraph, page_of) for paragraph in page), ""]))
    return "\f".join(texts).encode("cp1252", "replace")


def _line(paragraph, page_of):
    if paragraph.is_centred:
        return paragraph.text.center(WIDTH // _LETTER_WIDTH)
    line = ""
    for left, text in zip((paragraph.left, *paragraph.stops), paragraph.text.split("\t"), strict=False):
        line = line.ljust(int(left) // _LETTER_WIDTH) + text
    return line if paragraph.refers_to is None else f"{line} ".ljust(70, ".") + f" {page_of[paragraph.refers_to]}"
