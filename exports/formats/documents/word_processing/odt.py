"""ODT."""

from exports.formats.documents.pieces import Run
from exports.formats.documents.word_processing.blocks import Block, Body, Paragraph
from exports.formats.documents.word_processing.package import Package
from exports.formats.spreadsheet.opendocument import STYLE, TEXT


def read_odt(package: Package) -> Body:
    root = package.root("content.xml")
    parents = {
        style.get(f"{STYLE}name"): style.get(f"{STYLE}parent-style-name") for style in root.iter(f"{STYLE}style")
    }
    blocks: list[Block] = []
    for node in root.iter(f"{TEXT}p", f"{TEXT}h"):
        style = node.get(f"{TEXT}style-name", "")
        level = int(node.get(f"{TEXT}outline-level", 0))
        blocks.append(Paragraph([Run("".join(node.itertext()))], parents.get(style) or style, level))
    return Body(blocks, 453, [])
