"""DOCX."""

from exports.formats.documents.pieces import Run
from exports.formats.documents.word_processing.blocks import Block, Body, Paragraph
from exports.formats.documents.word_processing.package import Package

W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
_SIGNS = {f"{W}tab": "\t", f"{W}br": "\n", f"{W}lastRenderedPageBreak": "\x1c"}


def read_docx(package: Package) -> Body:
    blocks: list[Block] = []
    for node in package.root("word/document.xml").iter(f"{W}p"):
        runs = [
            Run(_SIGNS.get(part.tag) or part.text or "", run.find(f"{W}rPr/{W}b") is not None)
            for run in node.iter(f"{W}r")
            for part in run
        ]
        blocks.append(Paragraph(runs))
    return Body(blocks, 453, [])
