"""Names EAC-CPF's elements as the chosen version does, and gives them only such values as its schema takes."""

import re
from functools import lru_cache

from core.dates.span import normal_span
from core.elements.declaration import ORIGIN, Statement
from exports.formats.common_authority.dates import STANDARD, Period, Point, periods_of
from exports.formats.common_authority.incoming import PARAGRAPHS
from exports.formats.eac.mapping import NAMESPACES, RENAMED, ROOTS, Version
from exports.formats.xml import XLINK, Node, add, new_root
from exports.formats.xml.schemas import as_uri, is_of_type

_LAST_YEAR = "2099"
_NOT_IN_A_TOKEN = re.compile(r"[^A-Za-z0-9_.:À-ÖØ-öø-ÿ-]+")
_ADDRESSES = ("href", "valueURI", "arcrole", "role")
_URIS_IN_2010 = ("localType", "vocabularySource")


class EacBuilder:
    def __init__(self, version: Version) -> None:
        self.is_2010 = version is Version.V2010
        self._prefix = f"{{{NAMESPACES[version]}}}"  # the tree is validated before it is written
        namespaces = {"xlink": XLINK} if self.is_2010 else {}
        self.root = new_root(NAMESPACES[version], ROOTS[version], **namespaces)

    def add(self, parent: Node, name: str, text: str = "", /, **attributes: str) -> Node:
        """Give the name of 2010. Empty attributes are left out."""
        node = add(parent, self._prefix + (name if self.is_2010 else RENAMED.get(name, name)), text or None)
        for key, value in attributes.items():
            if not value:
                continue
            if key in _ADDRESSES and self.is_2010:
                node.set(f"{{{XLINK}}}type", "simple")
                node.set(f"{{{XLINK}}}{key}", as_uri(value))
            else:
                node.set(key, as_uri(value) if key in _ADDRESSES or (key in _URIS_IN_2010 and self.is_2010) else value)
        return node

    def filled(self, parent: Node, name: str, text: str, /, **attributes: str) -> None:
        if text:
            self.add(parent, name, text, **attributes)

    def note(self, parent: Node, *statements: Statement) -> None:
        if paragraphs := [paragraph for statement in statements for paragraph in _paragraphs(statement) if paragraph]:
            note = self.add(parent, "descriptiveNote")
            for paragraph in paragraphs:
                self.add(note, "p", paragraph)

    def dated(self, parent: Node, statement: Statement) -> None:
        self.dates(parent, periods_of(statement.get("dates", ""), statement.get(ORIGIN, {}).get("periods")))

    def dates(self, parent: Node, periods: list[Period]) -> None:
        parent = self.add(parent, "dateSet") if len(periods) > 1 else parent
        for period in periods:
            kind = next(iter(period.values())).get("localType", "")
            if "date" in period:
                self.add(parent, "date", self._text(period["date"]), localType=kind, **self._standard(period["date"]))
                continue
            node = self.add(parent, "dateRange", localType=kind)
            for end in (end for end in ("fromDate", "toDate") if end in period):
                self.add(node, end, self._text(period[end]), **self._standard(period[end]))

    def _text(self, point: Point) -> str:
        unwritten = (point[name] for name in STANDARD if name in point and name not in self._standard(point))
        return point.get("text") or "/".join(unwritten)

    def _standard(self, point: Point) -> dict[str, str]:
        values = {name: point[name] for name in STANDARD if point.get(name)}
        if not self.is_2010:
            return values
        if (span := normal_span(values.get("standardDate", ""))) and not is_date(values["standardDate"]):
            ends = {"notBefore": span.start, "notAfter": span.end}
            values |= {"standardDate": span.start} if span.start == span.end else ends
        return {name: value for name, value in values.items() if is_date(value)}


def _paragraphs(statement: Statement) -> list[str]:
    """Those of its file, until the note is edited."""
    note, kept = statement.get("note", ""), statement.get(ORIGIN, {}).get(PARAGRAPHS, [])
    return list(kept if " ".join(kept) == note else note.split("\n"))


def token(text: str) -> str:
    return _NOT_IN_A_TOKEN.sub("_", text)


def is_date(text: str) -> bool:
    return bool(re.fullmatch(r"-?\d{4}(-\d\d){0,2}", text, re.ASCII)) and is_moment(text)


@lru_cache(maxsize=4096)
def is_moment(text: str) -> bool:
    """The schema of 2010 knows no year after 2099."""
    return text[:4] < _LAST_YEAR and any(is_of_type(kind, text) for kind in ("date", "gYear", "gYearMonth", "dateTime"))
