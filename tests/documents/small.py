"""Small files for one trait each."""

import typst

from tests.documents.as_word import zipped

_NAMESPACES = " ".join(
    f'xmlns:{prefix}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
    for prefix, name in {"fo": "xsl-fo-compatible", "draw": "drawing"}.items()
    | {(name, name) for name in ("office", "text", "style", "table")}
)


def odt(text, automatic="", styles="", **members):
    return zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.text",
            "content.xml": f"<office:document-content {_NAMESPACES}><office:automatic-styles>{automatic}"
            f"</office:automatic-styles><office:body><office:text>{text}</office:text></office:body>"
            "</office:document-content>",
            "styles.xml": f"<office:document-styles {_NAMESPACES}><office:styles>{styles}</office:styles>"
            "</office:document-styles>",
            **members,
        }
    )


def pdf(markup):
    return typst.compile(markup.encode(), ignore_system_fonts=True)


def run(text, look=""):
    return f'<w:r><w:rPr>{look}</w:rPr><w:t xml:space="preserve">{text}</w:t></w:r>'


def paragraph(content, setting=""):
    """Of a Word file. `content` is a text or the XML of runs."""
    return f"<w:p><w:pPr>{setting}</w:pPr>{content if content.startswith('<') else run(content)}</w:p>"


def table(*rows):
    """Of a Word file. A cell is its text, or a pair of that and its properties."""
    cells = ([cell if isinstance(cell, tuple) else (cell, "") for cell in row] for row in rows)
    written = ("".join(f"<w:tc><w:tcPr>{own}</w:tcPr>{paragraph(text)}</w:tc>" for text, own in row) for row in cells)
    return f"<w:tbl>{''.join(f'<w:tr>{row}</w:tr>' for row in written)}</w:tbl>"


def texts(document):
    return [line.text for line in document.lines if not line.furniture]
