"""Cleans, reads and writes prose, which is stored as a canonical subset of HTML.

Blocks are `p`, and `ul` or `ol` with `li`. Inline there are `br`, `em`, `strong` and `a`. Equal prose is equal text.
"""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from html import escape, unescape
from itertools import groupby

import nh3
from django.utils.translation import gettext as _

from core.errors import Refused
from core.text.folding import clean_characters

DEEPEST_LIST = 8
"""Lists below this depth become lines of the item that holds them."""
DEEPEST_MARKUP = 500
"""HTML that nests deeper is refused: the time to parse it grows with the square of its depth."""
LONGEST_LINK = 4000
"""A longer target is dropped and its text stays: a link round many paragraphs is repeated in each."""


@dataclass(frozen=True, slots=True)
class TextRun:
    """Text in one style. A line break is `\\n`."""

    text: str
    emphasis: bool = False
    strong: bool = False
    href: str = ""


@dataclass(frozen=True, slots=True)
class Paragraph:
    runs: Sequence[TextRun]


@dataclass(frozen=True, slots=True)
class Bullets:
    """Each item is a list of blocks: usually one paragraph, and perhaps a nested list."""

    items: Sequence[Sequence["Block"]]
    ordered: bool = False


Block = Paragraph | Bullets

_EMPHASIS, _STRONG, _LISTS = {"em", "i", "cite"}, {"strong", "b"}, {"ul", "ol"}
_STYLES = {"a", *_EMPHASIS, *_STRONG}
_GAPS = {"br": "\n", "td": " ", "th": " "}
_BREAKS = {
    *("p", "div", "h1", "h2", "h3", "h4", "h5", "h6", "blockquote", "pre", "hr", "table", "caption", "tr", "dl", "dt"),
    *("dd", "section", "article", "aside", "header", "footer", "main", "nav", "address", "figure", "figcaption"),
    *("details", "summary", "center", "fieldset", "legend", "form", "option", "textarea", "menu"),
}
_NEVER_NESTED = {
    *("p", "li", "dt", "dd", "tr", "td", "th", "tbody", "thead", "option", "br", "hr", "img", "col", "meta", "link"),
    *("input", "wbr"),
}
_SCHEMES = {"http", "https", "mailto"}
_SANITISER = nh3.Cleaner(
    tags={"li", *_STYLES, *_GAPS, *_LISTS, *_BREAKS},
    attributes={"a": {"href"}, "*": set()},
    url_schemes=_SCHEMES,
    link_rel=None,
    attribute_filter=lambda _tag, _name, href: href if len(href) <= LONGEST_LINK else None,
)
_MARKUP = re.compile(r'<(/?)(\w+)(?: href="([^"]*)")?[^>]*>|([^<]+)')
_ANY_TAG = re.compile(r"<(/?)([a-zA-Z][^\s/<>]*)")
_TAG = re.compile(r"<[^>]*>")
_LIST_TAGS = re.compile(r"(?:</?(?:ul|ol|li)>)+")
_BLANKS = re.compile(r"[^\S\n\xa0\u202f]+")
_NEWLINE = re.compile(r"\r\n?|[\x0b\x0c\x85\u2028]")
_SURROGATE = re.compile("[\ud800-\udfff]")
_SCHEME = re.compile(r"([^/?#:]*):")


def clean_prose(html: str) -> str:
    """Any HTML as canonical prose, or `""` if it has no text. Refuses markup deeper than `DEEPEST_MARKUP`."""
    _check_depth(html)
    return prose_from_blocks(_read(_SANITISER.clean(_SURROGATE.sub("", html))))


def prose_from_text(text: str) -> str:
    """Plain text as prose: a blank line starts a paragraph, a newline is a line break."""
    text = clean_characters(text)
    if text.isprintable():
        return f"<p>{escape(line, quote=False)}</p>" if (line := " ".join(text.split())) else ""
    lines = _NEWLINE.sub("\n", text).replace("\u2029", "\n\n").split("\n")
    tidy = (escape(_BLANKS.sub(" ", line).strip(), quote=False) for line in lines)
    return "".join(f"<p>{'<br>'.join(group)}</p>" for filled, group in groupby(tidy, bool) if filled)


def prose_text(html: str) -> str:
    """The plain text of canonical prose."""
    text = html[3:-4]
    if "<" in text or not html.startswith("<p>"):
        text = html.replace("<br>", "\n").replace("</p>", "\n\n")
        if "<li>" in text:
            text = _LIST_TAGS.sub(_list_break, text)
        text = _TAG.sub("", text).strip()
    return text.replace("&lt;", "<").replace("&gt;", ">").replace("&amp;", "&") if "&" in text else text


def _list_break(tags: re.Match[str]) -> str:
    """Items go on lines of their own, and a blank line follows the list."""
    if tags.start() == 0 or tags.string[tags.start() - 1] == "\n":
        return ""
    return "\n\n" if tags.string.startswith("<p>", tags.end()) else "\n"


def prose_blocks(html: str) -> list[Block]:
    """Canonical prose as a tree, for the writers of other formats."""
    if html.startswith("<p>") and html.count("<") == 2:
        return [Paragraph([TextRun(prose_text(html))])]
    return _tidy_blocks(_read(html), 0)


def prose_from_blocks(blocks: Iterable[Block]) -> str:
    """Canonical prose from a tree, which need not be tidy."""
    return "".join(
        f"<p>{_inline(block.runs)}</p>" if isinstance(block, Paragraph) else _list(block)
        for block in _tidy_blocks(blocks, 0)
    )


def replace_in_prose(html: str, replace: Callable[[str], str]) -> str:
    """Passes each run of text through `replace`. Markup and link targets stay, and the result stays text."""

    def rewrite(block: Block) -> Block:
        if isinstance(block, Bullets):
            return Bullets([[rewrite(inner) for inner in item] for item in block.items], block.ordered)
        return Paragraph([TextRun(replace(run.text), run.emphasis, run.strong, run.href) for run in block.runs])

    return prose_from_blocks(map(rewrite, prose_blocks(html)))


def is_safe_link(url: str) -> bool:
    """Whether following the address cannot run code: http, https, mailto, ftp, or relative."""
    return bool(url.strip()) and _scheme(url) in (None, "ftp", *_SCHEMES)


def _scheme(url: str) -> str | None:
    match = _SCHEME.match(url)
    return match[1].strip().lower() if match else None


def _check_depth(html: str) -> None:
    if html.count("<") <= DEEPEST_MARKUP:
        return
    open_tags: list[str] = []
    for closes, name in _ANY_TAG.findall(html.lower()):
        if closes and open_tags and open_tags[-1] == name:
            open_tags.pop()
        elif not closes and name not in _NEVER_NESTED:
            open_tags.append(name)
        if len(open_tags) > DEEPEST_MARKUP:
            raise Refused(
                _("The formatting of this text is nested more than %(limit)s levels deep. Paste it as plain text.")
                % {"limit": DEEPEST_MARKUP}
            )


def _read(html: str) -> list[Block]:
    """Untidy blocks from the well-formed HTML that the sanitiser writes. Any tag of a block starts a paragraph."""
    runs: list[TextRun] = []
    blocks: list[Block] = [Paragraph(runs)]
    lists = [[blocks]]  # the items of each open list; the outermost stands for the whole text
    styles, preformatted = [TextRun("")], 0
    for closes, tag, href, text in _MARKUP.findall(html):
        style = styles[-1]
        if text or tag in _GAPS:
            text = _GAPS.get(tag) or unescape(text if preformatted else text.replace("\n", " "))
            runs.append(TextRun(text, style.emphasis, style.strong, style.href))
        elif tag in _STYLES and closes:
            styles = styles[:-1] or styles
        elif tag in _STYLES:
            emphasis, strong = style.emphasis or tag in _EMPHASIS, style.strong or tag in _STRONG
            styles.append(TextRun("", emphasis, strong, unescape(href) or style.href))
        else:
            if tag == "pre":
                preformatted += -1 if closes else 1
            elif tag in _LISTS and not closes:
                lists.append([[]])
                lists[-2][-1].append(Bullets(lists[-1], tag == "ol"))
            elif tag in _LISTS and len(lists) > 1:
                lists.pop()
            elif tag == "li" and len(lists) > 1 and not closes:
                # What stands between two items, such as a nested list, joins the item before it.
                lists[-1].append([])
            runs = []
            lists[-1][-1].append(Paragraph(runs))
    return blocks


def _tidy_blocks(blocks: Iterable[Block], depth: int) -> list[Block]:
    tidy: list[Block] = []
    if depth == DEEPEST_LIST:
        blocks = _paragraphs(blocks)
    for is_text, group in groupby(_filled(blocks, depth), lambda block: isinstance(block, Paragraph)):
        if is_text and depth:
            lines = [run for block in _paragraphs(group) for run in (*block.runs, TextRun("\n"))]
            tidy.append(Paragraph(_tidy_runs(lines)))
        else:
            tidy.extend(group)
    return tidy


def _filled(blocks: Iterable[Block], depth: int) -> Iterator[Block]:
    for block in blocks:
        if isinstance(block, Paragraph):
            if runs := _tidy_runs(block.runs):
                yield Paragraph(runs)
        elif items := [tidy for item in block.items if (tidy := _tidy_blocks(item, depth + 1))]:
            yield Bullets(items, block.ordered)


def _paragraphs(blocks: Iterable[Block]) -> Iterator[Paragraph]:
    waiting = list(blocks)[::-1]
    while waiting:
        block = waiting.pop()
        if isinstance(block, Paragraph):
            yield block
        else:
            waiting.extend(inner for item in reversed(block.items) for inner in reversed(item))


def _tidy_runs(runs: Iterable[TextRun]) -> list[TextRun]:
    """Collapses white space across runs. Between two styles it keeps only what they share."""
    pieces: list[TextRun] = []
    gap = ""
    for run in runs:
        text = _BLANKS.sub(" ", _NEWLINE.sub("\n", clean_characters(run.text)))
        if not (words := text.strip()):
            gap += text
            continue
        gap += text[: len(text) - len(text.lstrip())]
        piece = TextRun(words, run.emphasis, run.strong, _link(run.href))
        if gap and pieces:
            last = pieces[-1]
            shared_link = piece.href if piece.href == last.href else ""
            pieces.append(TextRun(gap, last.emphasis and piece.emphasis, last.strong and piece.strong, shared_link))
        pieces.append(piece)
        gap = text[len(text.rstrip()) :]
    styled = groupby(pieces, lambda piece: (piece.emphasis, piece.strong, piece.href))
    return [TextRun(_collapse("".join(piece.text for piece in group)), *style) for style, group in styled]


def _collapse(text: str) -> str:
    return re.sub(r"\s{2,}", _one_gap, clean_characters(text))


def _one_gap(blanks: re.Match[str]) -> str:
    return "\n" * min(blanks[0].count("\n"), 2) or _BLANKS.sub(" ", blanks[0])


def _link(href: str) -> str:
    """The target if prose may link to it. The sanitiser has the last word, so cleaning again changes nothing."""
    if not href:
        return ""
    href = "".join(filter(str.isprintable, href)).strip().replace(" ", "%20")
    return href if _scheme(href) in _SCHEMES and "href" in _SANITISER.clean(f'<a href="{escape(href)}">') else ""


def _list(bullets: Bullets) -> str:
    tag = "ol" if bullets.ordered else "ul"
    items = (
        "".join(_inline(block.runs) if isinstance(block, Paragraph) else _list(block) for block in item)
        for item in bullets.items
    )
    return f"<{tag}><li>{'</li><li>'.join(items)}</li></{tag}>"


def _inline(runs: Sequence[TextRun]) -> str:
    """Links enclose strong text, and strong text encloses emphasis."""
    html = []
    for href, linked in groupby(runs, lambda run: run.href):
        inner = []
        for strong, group in groupby(linked, lambda run: run.strong):
            text = "".join(_wrap("em", escape(run.text, quote=False), run.emphasis) for run in group)
            inner.append(_wrap("strong", text, strong))
        html.append(f'<a href="{escape(href)}">{"".join(inner)}</a>' if href else "".join(inner))
    return "".join(html).replace("\n", "<br>")


def _wrap(tag: str, html: str, wanted: bool) -> str:
    return f"<{tag}>{html}</{tag}>" if wanted else html
