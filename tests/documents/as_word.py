"""Writes paragraphs as Word does: with runs cut anywhere, styles that inherit, and a note where each page began."""

import io
import math
import zipfile
from html import escape

from tests.documents.typescript import WIDTH

_OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
NAMESPACES = f'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main" xmlns:r="{_OFFICE}"'
_ROOTS = {"header": "hdr", "footer": "ftr"}
_LEVELS = (
    ("upperRoman", "%1."),
    ("upperLetter", "%2."),
    ("lowerLetter", "%3)"),
    ("lowerLetter", "(%4)"),
    ("decimal", "%5."),
)
_PAGE_HEIGHT = 700


def docx(body, **parts):
    """A file from the XML within its body, and within parts such as `styles`, `numbering`, `footnotes` or `header`."""
    package = "http://schemas.openxmlformats.org/package/2006"
    kind = "application/vnd.openxmlformats-officedocument.wordprocessingml"
    types = "".join(f'<Override PartName="/word/{name}.xml" ContentType="{kind}.{name}+xml"/>' for name in parts)

    def relationships(targets):
        links = (f'<Relationship Id="{name}" Type="{_OFFICE}/{name}" Target="{to}"/>' for name, to in targets.items())
        return f'<Relationships xmlns="{package}/relationships">{"".join(links)}</Relationships>'

    members = {
        "[Content_Types].xml": f'<Types xmlns="{package}/content-types">'
        '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
        f'<Override PartName="/word/document.xml" ContentType="{kind}.document.main+xml"/>{types}</Types>',
        "_rels/.rels": relationships({"officeDocument": "word/document.xml"}),
        "word/_rels/document.xml.rels": relationships({name: f"{name}.xml" for name in parts}),
        "word/document.xml": f"<w:document {NAMESPACES}><w:body>{body}</w:body></w:document>",
    }
    for name, content in parts.items():
        root = _ROOTS.get(name, name)
        members[f"word/{name}.xml"] = f"<w:{root} {NAMESPACES}>{content}</w:{root}>"
    return zipped(members)


def zipped(members):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name, content in members.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return file.getvalue()


def as_word(paragraphs, running_head, chance):
    pages = list(_pages(paragraphs))
    page_of = {paragraph.label: page for paragraph, page in zip(paragraphs, pages, strict=True)}
    body = "".join(
        _paragraph(paragraph, page_of, chance, is_on_new_page=page > before)
        for paragraph, page, before in zip(paragraphs, pages, [1, *pages], strict=False)
    )
    section = (
        '<w:sectPr><w:headerReference w:type="default" r:id="header"/>'
        '<w:footerReference w:type="default" r:id="footer"/>'
        '<w:pgSz w:w="11906" w:h="16838"/>'
        '<w:pgMar w:top="1417" w:right="1417" w:bottom="1134" w:left="1417"/></w:sectPr>'
    )
    return docx(
        body + section,
        styles=_styles(paragraphs),
        numbering=_numbering(paragraphs),
        header="".join(f"<w:p>{_run(line)}</w:p>" for line in running_head),
        footer=f'<w:p>{_run("Seite ")}<w:fldSimple w:instr="PAGE">{_run("2")}</w:fldSimple></w:p>',
    )


def _pages(paragraphs):
    page, used = 1, 0
    for paragraph in paragraphs:
        per_line = (WIDTH - max((paragraph.left, *(stop for stop in paragraph.stops[:1] if stop < WIDTH / 2)))) / (
            0.48 * paragraph.size
        )
        height = paragraph.space_before + 1.2 * paragraph.size * max(math.ceil(len(paragraph.text) / per_line), 1)
        if paragraph.starts_page or used + height > _PAGE_HEIGHT:
            page, used = page + 1, 0
        used += height
        yield page


def _twips(points):
    return round(points * 20)


def _indent(paragraph):
    if paragraph.stops and paragraph.stops[0] < WIDTH / 2:
        return (
            f'<w:ind w:left="{_twips(paragraph.stops[0])}" w:hanging="{_twips(paragraph.stops[0] - paragraph.left)}"/>'
        )
    return f'<w:ind w:left="{_twips(paragraph.left)}"/>'


def _setting(paragraph):
    stops = [f'<w:tab w:val="left" w:pos="{_twips(stop)}"/>' for stop in paragraph.stops]
    if paragraph.refers_to is not None:
        stops = [f'<w:tab w:val="right" w:leader="dot" w:pos="{_twips(WIDTH)}"/>']
    space = f'<w:spacing w:before="{_twips(paragraph.space_before)}"/>'
    if paragraph.list_level is not None:
        return f'<w:numPr><w:ilvl w:val="{paragraph.list_level}"/><w:numId w:val="1"/></w:numPr>{space}'
    tabs = f"<w:tabs>{''.join(stops)}</w:tabs>" if stops else ""
    return tabs + space + _indent(paragraph) + '<w:jc w:val="center"/>' * paragraph.is_centred


def _look(paragraph, *, is_bold=False):
    return "<w:b/>" * (is_bold or paragraph.is_bold) + f'<w:sz w:val="{round(paragraph.size * 2)}"/>'


def _run(text, look=""):
    return f'<w:r><w:rPr>{look}</w:rPr><w:t xml:space="preserve">{escape(text)}</w:t></w:r>' if text else ""


def _style_id(name):
    return name.replace("heading ", "berschrift").replace("toc ", "Verzeichnis")


def _paragraph(paragraph, page_of, chance, *, is_on_new_page):
    columns = paragraph.text.split("\t")[paragraph.list_level is not None :]
    if paragraph.refers_to is not None:
        columns.append(str(page_of[paragraph.refers_to]))
    runs = []
    for index, text in enumerate(columns):
        look = "" if paragraph.style else _look(paragraph, is_bold=paragraph.is_first_bold and not index)
        cut = chance.randint(0, len(text))
        runs.append(_run(text[:cut], look) + _run(text[cut:], look))
    setting = f'<w:pStyle w:val="{_style_id(paragraph.style)}"/>' if paragraph.style else _setting(paragraph)
    typed_break = '<w:p><w:r><w:br w:type="page"/></w:r></w:p>' * paragraph.starts_page
    rendered_break = "<w:r><w:lastRenderedPageBreak/></w:r>" * is_on_new_page
    return f"{typed_break}<w:p><w:pPr>{setting}</w:pPr>{rendered_break}{'<w:r><w:tab/></w:r>'.join(runs)}</w:p>"


def _styles(paragraphs):
    styles = [
        '<w:style w:type="paragraph" w:default="1" w:styleId="Standard"><w:name w:val="Normal"/>'
        '<w:rPr><w:sz w:val="22"/></w:rPr></w:style>'
    ]
    for name, like in {paragraph.style: paragraph for paragraph in paragraphs if paragraph.style}.items():
        level = f'<w:outlineLvl w:val="{int(name[-1]) - 1}"/>' if name.startswith("heading") else ""
        styles.append(
            f'<w:style w:type="paragraph" w:styleId="{_style_id(name)}"><w:name w:val="{name}"/>'
            f'<w:basedOn w:val="Standard"/><w:pPr>{_setting(like)}{level}</w:pPr><w:rPr>{_look(like)}</w:rPr></w:style>'
        )
    return "".join(styles)


def _numbering(paragraphs):
    like = {paragraph.list_level: paragraph for paragraph in paragraphs}
    never_again = '<w:lvlRestart w:val="0"/>'
    levels = "".join(
        f'<w:lvl w:ilvl="{level}"><w:start w:val="1"/><w:numFmt w:val="{kind}"/>{never_again * (kind == "decimal")}'
        f'<w:lvlText w:val="{text}"/><w:pPr>{_indent(like[level])}</w:pPr></w:lvl>'
        for level, (kind, text) in enumerate(_LEVELS)
        if level in like
    )
    return (
        f'<w:abstractNum w:abstractNumId="0">{levels}</w:abstractNum>'
        '<w:num w:numId="1"><w:abstractNumId w:val="0"/></w:num>'
    )
