"""Reading XML from anywhere without trusting it.

Nothing is fetched and no entity is expanded: a reference to one stays as text, unless it is the common name of a
character, such as `&auml;`. Processing instructions are left out, and so are comments unless they are asked for.
"""

import codecs
import re
from collections.abc import Callable, Iterator, Sequence
from html.entities import html5
from typing import IO, Any

from django.utils.translation import gettext as _
from lxml import etree

from core.errors import Refused
from exports.formats.xml.nodes import Node

MEGABYTE = 1 << 20
LARGEST_FILE = 1000 * MEGABYTE
"""For a reader that streams. One that holds the whole tree takes `LARGEST_TREE`."""
LARGEST_TREE = 100 * MEGABYTE
DEEPEST, LONGEST_TEXT = 256, 10_000_000
"""The limits that libxml2 sets."""

_CHUNK = 1 << 18
SAFE: dict[str, Any] = {"resolve_entities": False, "no_network": True, "load_dtd": False}
_SIGNATURES = (
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (b"<\0", "utf-16-le"),
    (b"\0<", "utf-16-be"),
)
_DECLARED = re.compile(rb"""\s*<\?xml[^>]*?encoding\s*=\s*["']([\w.:-]{1,40})["']""")
_DECLARATION = re.compile(rb"\A(?:\xef\xbb\xbf)*\s*(?:<\?xml\s[^>]*>)?")
_REFERENCE = re.compile(rb"""&(?!(?:amp|lt|gt|quot|apos);)([^\s&;<>#"']+);""")
_TOKEN = re.compile(rb"<!\[CDATA\[|<!--|\]\]>|-->|" + _REFERENCE.pattern)
_CLOSERS = {b"<![CDATA[": b"]]>", b"<!--": b"-->"}
_PLACE = re.compile(r",? line \d+, column \d+$")


def _as_latin_1(error: Any) -> tuple[str, int]:
    return error.object[error.start : error.end].decode("latin-1"), error.end


codecs.register_error("as_latin_1", _as_latin_1)


class _Nothing(etree.Resolver):
    """Whatever the parser's options come to mean in another release, it gets an empty text for any outer file."""

    def resolve(self, _url: str, _public_id: str, context: Any) -> Any:  # type: ignore[override]
        return self.resolve_string("", context)


class XmlSource:
    """A file on its way to the parser. Afterwards, `entities` names the references that were left as text."""

    def __init__(
        self,
        file: IO[bytes],
        largest: int = LARGEST_FILE,
        *,
        with_comments: bool = False,
        on_progress: Callable[[int], None] | None = None,
        on_markup: Callable[[bytes], None] | None = None,
    ) -> None:
        """`on_progress` is told the bytes read so far; `on_markup` sees each piece as the parser gets it."""
        self.file, self.largest, self.with_comments = file, largest, with_comments
        self.on_progress, self.on_markup = on_progress, on_markup
        self.entities: set[str] = set()
        self.root: Node | None = None
        self._closer = b""

    def events(self, events: Sequence[str] = ("end",), tags: Sequence[str] | None = None) -> Iterator[tuple[str, Node]]:
        """Like `iterparse`; write a tag as `{*}name` to take it in any namespace. Raises `Refused` with the line."""
        parser: Any = etree.XMLPullParser(
            events,  # type: ignore[arg-type]
            tag=tags,
            encoding="utf-8",
            remove_comments=not self.with_comments,
            remove_pis=True,
            **SAFE,
        )
        parser.resolvers.add(_Nothing())
        is_at_end = False
        try:
            for chunk in self._chunks():
                parser.feed(chunk)
                if self.on_markup:
                    self.on_markup(chunk)
                yield from parser.read_events()
            is_at_end = True
            self.root = parser.close()
            yield from parser.read_events()
        except etree.XMLSyntaxError as error:
            raise Refused(_explained(error, is_at_end)) from error

    def _chunks(self) -> Iterator[bytes]:
        """UTF-8 without a declaration, each piece ending with a tag so that no reference is cut in two."""
        waiting, is_first = b"", True
        for chunk in self._decoded():
            if is_first:
                chunk, is_first = _opening(chunk), False
            whole, end, rest = chunk.rpartition(b">")
            if end:
                yield self._without_entities(waiting + whole + end)
                waiting = b""
            waiting += rest
            if len(waiting) > LONGEST_TEXT:
                raise Refused(_too_long())
        yield self._without_entities(waiting)

    def _decoded(self) -> Iterator[bytes]:
        chunk, size = self.file.read(_CHUNK), 0
        if not chunk.strip():
            raise Refused(_("The file is empty."))
        encoding = _encoding_of(chunk)
        decoder = codecs.getincrementaldecoder(encoding)("as_latin_1" if encoding == "cp1252" else "strict")
        while chunk:
            check_size(size := size + len(chunk), self.largest)
            try:
                yield chunk if encoding == "utf-8" else decoder.decode(chunk).encode()
            except UnicodeError as error:
                message = _("The file says that it is encoded as %(encoding)s, but it is not. Save it as UTF-8.")
                raise Refused(message % {"encoding": encoding}) from error
            if self.on_progress:
                self.on_progress(size)
            chunk = self.file.read(_CHUNK)

    def _without_entities(self, chunk: bytes) -> bytes:
        if self._closer or b"<!" in chunk or _REFERENCE.search(chunk):
            return _TOKEN.sub(self._replaced, chunk)
        return chunk

    def _replaced(self, token: re.Match[bytes]) -> bytes:
        if self._closer:
            self._closer = b"" if token[0] == self._closer else self._closer
        elif token[1] is None:
            self._closer = _CLOSERS.get(token[0], b"")
        elif characters := html5.get((name := token[1].decode(errors="replace")) + ";"):
            return b"".join(b"&#%d;" % ord(character) for character in characters)
        else:
            self.entities.add(name)
            return b"&amp;" + token[1] + b";"
        return token[0]


def parse_xml(file: IO[bytes], largest: int = LARGEST_TREE) -> Node:
    """The root of a whole document. Raises `Refused` with the cause and the line."""
    source = XmlSource(file, largest)
    for _event in source.events(()):
        pass
    assert source.root is not None
    return source.root


def check_size(size: int, largest: int = LARGEST_FILE) -> None:
    if size > largest:
        message = _("The file is larger than %(limit)s MB, the most that can be read. Split it.")
        raise Refused(message % {"limit": largest // MEGABYTE})


def _encoding_of(start: bytes) -> str:
    for signature, encoding in _SIGNATURES:
        if start.startswith(signature):
            return encoding
    declared = match[1].decode() if (match := _DECLARED.match(start)) else "utf-8"
    try:
        is_legible = b"<?xml".decode(declared, "ignore") == "<?xml"
    except (LookupError, UnicodeError) as error:
        message = _("The file's encoding, %(encoding)s, is unknown. Save it as UTF-8.")
        raise Refused(message % {"encoding": declared}) from error
    # A declaration that could be read byte by byte is wrong about UTF-16; Latin-1 from Windows has more characters.
    name = codecs.lookup(declared).name if is_legible else "utf-8"
    return {"iso8859-1": "cp1252", "ascii": "utf-8"}.get(name, name)


def _opening(chunk: bytes) -> bytes:
    """Without the declaration, which has served, and what precedes it. Line numbers stay."""
    chunk = _DECLARATION.sub(lambda match: b"\n" * match[0].count(b"\n"), chunk)
    if chunk.lstrip()[:1] not in (b"<", b""):
        raise Refused(_("This is not an XML file: it does not start with “<” (line 1)."))
    return chunk


def _too_long() -> str:
    return _("The file holds a single text of more than %(limit)s MB.") % {"limit": LONGEST_TEXT // 1_000_000}


def _explained(error: etree.XMLSyntaxError, is_at_end: bool) -> str:
    cause = _PLACE.sub("", error.msg or "").strip()
    values = {"line": error.lineno or 1, "cause": cause[:200], "limit": DEEPEST}
    if "depth" in cause:
        return _("Line %(line)s: the elements are nested more than %(limit)s levels deep.") % values
    if "XML_PARSE_HUGE" in cause or "huge text" in cause:
        return _too_long()
    if "encoding" in cause.lower() or "UTF-8" in cause:
        return _("Line %(line)s: the file is not in the encoding that it declares. Save it as UTF-8.") % values
    if is_at_end and "Extra content" not in cause:
        return _("The file is cut off: it ends in line %(line)s, before its last element is closed.") % values
    return _("Line %(line)s: the file is not well-formed XML (%(cause)s).") % values
