"""Reads an EAD file unit by unit. The descriptions go to a temporary file, and only an outline stays in memory."""

import re
from collections.abc import Callable
from typing import IO

from django.utils.translation import gettext as _
from lxml import etree

from cataloguing.description.elements import ELEMENTS
from cataloguing.store.inherited import DEEPEST
from core.administration.isil import valid_isil
from core.elements.cleaning import clean_statements
from core.elements.declaration import INTERNAL, Description, Statement, first_text
from core.elements.statements import filled
from core.errors import Refused
from core.vocabularies.actor_roles import role_key
from core.vocabularies.lists import terms_of
from exports.formats.ead.mapping import ENCLOSED_IN
from exports.formats.ead.reading import outline, relations, report, unmapped
from exports.formats.ead.reading.dialects import PUBLISHED, ROLES
from exports.formats.ead.reading.header import Header
from exports.formats.ead.reading.nodes import COMPONENTS, has_words, target_of
from exports.formats.ead.reading.outline import FileUnit, FindingAid, Marks
from exports.formats.ead.reading.partial import Context, PartialUnit, StatedHolder
from exports.formats.ead.reading.unit import note_no_title, read_unit, without_repeats
from exports.formats.ead.values import extras_of
from exports.formats.xml import Node, attribute, is_internal, local_name
from exports.formats.xml.holding import Extent
from exports.formats.xml.reading import MEGABYTE, TooMuchHeld, XmlSource

MOST_UNITS = 1_000_000
LARGEST_UNIT = Extent(500_000, 30 * MEGABYTE)
"""With the units above it and the header, which are held while it is read."""

_LOOK_AHEAD_AT = 10_000
_NONE = report.Repair("")
_ENTITY = re.compile(r"&([^\s&;]+);")
_TAGS = [f"{{*}}{name}" for name in COMPONENTS]
_POINTERS = ("{*}ref", "{*}ptr")


def read_finding_aids(
    file: IO[bytes], spool: IO[bytes], on_progress: Callable[[int], None] | None = None, encoding: str = ""
) -> list[FindingAid]:
    """Every finding aid in a file, at whatever depth. They keep their descriptions in `spool`."""
    attributes = unmapped.Attributes()
    source = XmlSource(
        file,
        encoding=encoding,
        with_comments=True,
        most_held=LARGEST_UNIT,
        on_progress=on_progress,
        on_markup=attributes.count_in,
    )
    roles, listed_roles = _role_names(), {role_key(term.label) for term in terms_of("roles")}
    aids: list[FindingAid] = []
    reader, count = None, 0
    try:
        for event, node in source.events(("start", "end"), _TAGS):
            if reader is None:
                if event == "end" or local_name(node) != "archdesc":
                    continue
                reader = _Reader(node, Context(roles, listed_roles), spool, attributes, source.entities)
            if event == "start":
                _check_count(count := count + 1, source, node)
                reader.open(node)
            elif reader.close(node):
                aids.append(reader.finished())
                reader = None
    except TooMuchHeld as error:
        raise _too_large(reader.line[-1][0].line if reader else error.line) from error
    if not aids:
        raise _no_finding_aid(source.root)
    first = aids[0].context
    if source.has_notable_encoding:
        first.report.repaired(report.ENCODING, None, source.encoding_label)
    placed = {place.value for aid in aids for place in aid.context.report.repairs.get(report.ENTITY, _NONE).places}
    for entity in sorted(name for name in source.entities if f"&{name};" not in placed):
        first.report.repaired(report.ENTITY, None, f"&{entity};")
    for name, times in () if first.is_ours or aids[0].is_delivery else attributes.unread():
        first.report.repaired(report.ATTRIBUTES, None, f"{name} ({times})")
    return aids


def _check_count(count: int, source: XmlSource, node: Node) -> None:
    """Counting the tags of a long file takes a moment, and reading a million units most of a minute."""
    line = (node.sourceline or 1) if count > MOST_UNITS else None
    if count == _LOOK_AHEAD_AT:
        prefix = f"{node.prefix}:" if node.prefix else ""
        line = source.line_of_start_tag([f"{prefix}{name}" for name in COMPONENTS], MOST_UNITS + 1)
    if line:
        message = _("Line %(line)s: the file holds more than %(limit)s units. Split it.")
        raise Refused(message % {"line": line, "limit": MOST_UNITS})


def _too_large(line: int) -> Refused:
    message = _("Line %(line)s: a unit or a header has more than %(limit)s elements or %(size)s MB. Split it.")
    return Refused(message % {"line": line, "limit": LARGEST_UNIT.elements, "size": LARGEST_UNIT.size // MEGABYTE})


def _no_finding_aid(root: Node | None) -> Refused:
    assert root is not None
    values = {"name": local_name(root), "line": root.sourceline}
    if next(root.iter("{*}ead"), None) is not None:
        return Refused(_("Line %(line)s: the EAD describes no collection, as it has no “archdesc”.") % values)
    return Refused(_("Line %(line)s: this is no EAD finding aid. It starts with the element “%(name)s”.") % values)


def _role_names() -> dict[str, str]:
    terms = terms_of("roles")
    names = {name.lower(): term.label for term in reversed(terms) for name in (term.english, term.code) if name}
    own = {term.label.lower() for term in terms}
    return {name: label for name, label in (names | ROLES).items() if name not in own}


class _Reader:
    def __init__(
        self, archdesc: Node, context: Context, spool: IO[bytes], attributes: unmapped.Attributes, entities: set[str]
    ) -> None:
        """`attributes` and `entities` tell what the file has had so far, so that units are searched only if need be."""
        self.attributes, self.entities = attributes, entities
        self.opening_comments = unmapped.comments_above(archdesc)
        self.header, self.context = Header(archdesc), context
        context.is_ours = self.header.is_ours
        self.aid = FindingAid(context, spool, is_tectonics=attribute(archdesc, "type").lower() == "tektonik")
        self.aid.is_findbuch = attribute(archdesc, "type").lower() == "findbuch"
        self.extras = extras_of(archdesc)
        self.line: list[tuple[FileUnit, Node]] = []
        """The units that are open, from the top down."""
        self.waiting: list[tuple[FileUnit, bytes]] = []

    def open(self, node: Node) -> None:
        if len(self.line) >= DEEPEST:
            message = _("Line %(line)s: the units are nested more than %(limit)s levels deep.")
            raise Refused(message % {"line": node.sourceline, "limit": DEEPEST})
        parent = self.line[-1][0] if self.line else None
        if parent and parent is self.aid.entries[-1]:
            self._hide_draft(*self.line[-1])
        internal = is_internal(node) or _lies_in_internal_part(node)
        level = attribute(node, "level")
        if level in ("otherlevel", ""):
            level = attribute(node, "otherlevel")
        hidden = internal or (parent is not None and parent.is_hidden)
        entry = FileUnit(parent, node.sourceline or 0, attribute(node, "id"), level, internal, hidden)
        if entry.source_id:
            self.context.by_id.setdefault(entry.source_id, entry)
        if self.context.is_ours:
            for kind, text in extras_of(node).items():
                if kind in ("id", "level"):
                    entry.add("as_imported", {"kind": kind, "text": text})
        self.line.append((entry, node))
        self.aid.entries.append(entry)

    def close(self, node: Node) -> bool:
        """Whether that was the end of the finding aid. A unit with references waits until all targets are known."""
        entry, _node = self.line.pop()
        is_plain = next(node.iter(etree.Comment, *_POINTERS), None) is None
        before = unmapped.comments_before(node) if self.line else self.opening_comments
        if comments := before if is_plain else before + unmapped.comments_within(node):
            self._keep_comments(entry, comments)
        self._hide_draft(entry, node)
        self._note_oddities(entry, node)
        if is_plain or next(node.iter(*_POINTERS), None) is None:
            self._read(entry, node)
        else:
            self.waiting.append((entry, etree.tostring(node, encoding="utf-8", with_tail=False)))
        node.clear(keep_tail=True)
        # The parser may still be writing behind this element, so it is the one before that goes.
        previous, parent = node.getprevious(), node.getparent()
        is_spent = previous is not None and local_name(previous) in COMPONENTS and not has_words(previous.tail)
        if is_spent and previous is not None and parent is not None:
            parent.remove(previous)
        return not self.line

    def finished(self) -> FindingAid:
        aid = self.aid
        for entry, content in self.waiting:
            node = etree.fromstring(content, etree.XMLParser(resolve_entities=False))
            entry.line_shift = entry.line - 1
            self._hide_references(entry, node)
            self._read(entry, node)
        self._finish_root()
        for part in self.header.parts:  # a harvest has thousands of them
            part.clear()
        if not aid.is_tectonics:
            outline.choose_levels(aid)
            outline.choose_keys(aid)
            if aid.owner:  # otherwise the import settles who that is
                outline.note_other_holders(aid, aid.owner)
        return aid

    def _keep_comments(self, entry: FileUnit, comments: list[Statement]) -> None:
        distinct = list({comment["text"]: comment for comment in comments}.values())
        self.context.report.count({"unmapped": distinct})
        for comment in distinct:
            entry.add("unmapped", comment)
            self.context.report.repaired(report.KEPT_ASIDE, entry.line, f"<!-- {comment['text']} -->", entry)

    def _note_oddities(self, entry: FileUnit, node: Node) -> None:
        for part in node.iter("*") if self.attributes.has_odd_audience else ():
            if is_internal(part) and (audience := attribute(part, "audience")).lower() not in ("internal", "intern"):
                self.context.report.repaired(report.UNKNOWN_AUDIENCE, entry.line_of(part), audience, entry)
        if self.entities:
            for name in sorted(self.entities.intersection(_ENTITY.findall(" ".join(node.itertext())))):
                self.context.report.repaired(report.ENTITY, entry.line, f"&{name};", entry)

    def _hide_draft(self, entry: FileUnit, node: Node) -> None:
        """AtoM shows its drafts to nobody, and says so in a note rather than by `@audience`."""
        for note in () if entry.is_internal else node.iterchildren("{*}odd"):
            if note.get("type") == "publicationStatus":
                status = str(note.xpath("normalize-space()"))
                if status and not PUBLISHED.match(status):
                    entry.is_internal = entry.is_hidden = True
                    self.context.report.repaired(report.DRAFT, note.sourceline, status, entry)

    def _read(self, entry: FileUnit, node: Node) -> None:
        unit = PartialUnit(self.context, entry)
        description = read_unit(unit, node)
        for holder, internal in unit.enclosed_in:
            if self.context.by_id.get(entry.source_id) is not entry:
                entry.source_id = f"{entry.source_id} ({entry.line}/{len(self.context.by_id)})".strip()
                self.context.by_id[entry.source_id] = entry
            enclosure = filled({"unit": entry.source_id, INTERNAL: internal})
            self.context.by_id[holder].add("enclosures", enclosure)
        if self.context.by_id.get(entry.source_id) is not entry:
            entry.name = first_text(description, "shelfmark") or f" {first_text(description, 'title')}"
            title = unit.first_written.get("title") or first_text(description, "title")
            former = unit.first_written.get("shelfmark") or f" {title}"
            entry.former_name = entry.name if former == entry.name or self.context.is_ours else former
        self.aid.store(entry, description)

    def _hide_references(self, entry: FileUnit, node: Node) -> None:
        """The text of a reference names its target. That of enclosures and relations is not kept: the gate decides."""
        for pointer in node.iter(*_POINTERS):
            if self.context.is_ours and any(map(relations.is_relation, pointer.iterancestors("{*}relatedmaterial"))):
                continue
            href, around = target_of(pointer), pointer.getparent()
            target = self.context.by_id.get(href[1:]) if href.startswith("#") else None
            kind = attribute(around, "type") if around is not None and local_name(around) == "abstract" else ""
            is_enclosure = kind == ENCLOSED_IN or kind.lower().startswith("darin")
            if target and target.is_hidden and not entry.is_hidden and not is_enclosure and not is_internal(pointer):
                pointer.set("audience", "internal")
                self.context.report.repaired(report.HIDDEN_REFERENCE, entry.line_of(pointer), href, entry)

    def _finish_root(self) -> None:
        aid, header, root = self.aid, self.header, self.aid.root
        unit = PartialUnit(self.context, root)
        unit.description = aid.take(root)
        tops = [entry for entry in aid.entries if entry.parent is root]
        if len(tops) == 1 and tops[0].source_level == "collection" and not self.context.is_ours:
            unit.description = self._unwrapped(unit.description, tops[0])
        if "title" not in unit.description and not self.context.is_ours:
            unit.add_texts("title", header.titles())
            if "title" in unit.description:
                unit.repaired(report.TITLE_FROM_HEADER, None, first_text(unit.description, "title"))
        self.context.report.withdraw(report.NO_TITLE, root)
        if "title" not in unit.description:
            note_no_title(unit)
        title, shelfmark = (first_text(unit.description, name) for name in ("title", "shelfmark"))
        aid.marks = Marks(root.source_id, header.eadid, title, shelfmark)
        header.read(unit, {title, root.source_id}, is_tectonics=aid.is_tectonics)
        aid.store(root, unit.description)
        aid.agency, aid.is_delivery = header.agency, header.is_delivery
        aid.owner, aid.inherited_closures = self._owner(), self._inherited_closures()
        root.holder = root.holder or (StatedHolder("", header.agency_name) if header.agency_name else None)

    def _inherited_closures(self) -> list[Statement]:
        if not (until := self.extras.get("closed")):
            return []
        return clean_statements(ELEMENTS["closure"], [{"until": until, "hides": "hidden" in self.extras}])

    def _owner(self) -> StatedHolder | None:
        """The holder that the top names with an ISIL, or else all units right below it. One loan does not decide."""
        root = self.aid.root
        if isil := valid_isil(self.extras.get("isil", "")):
            return StatedHolder(isil, self.extras.get("institution", ""))
        if root.holder and root.holder.isil:
            return root.holder
        below = [entry.holder for entry in self.aid.entries if entry.parent is root]
        isils = {holder.isil if holder else "" for holder in below}
        return below[0] if len(isils) == 1 and all(isils) else None

    def _unwrapped(self, outer: Description, inner: FileUnit) -> Description:
        """In the DDB's files `archdesc` only wraps the collection: the two are one unit."""
        aid, root = self.aid, self.aid.root
        description = aid.take(inner)
        for name, statements in (inner.added or {}).items():
            for statement in statements:
                root.add(name, statement)
        self.context.report.transfer(inner, root)
        self.context.report.repaired(report.UNWRAPPED, inner.line, first_text(description, "title"), root)
        if "shelfmark" in outer or "shelfmark" in description:
            self.context.report.withdraw(report.NO_SHELFMARK, root)
        for name, other in (("title", "further_titles"), ("shelfmark", "identifiers")):
            if name in description and name in outer:
                known = first_text(description, name)
                outer.setdefault(other, []).extend(s for s in outer.pop(name) if s["text"] != known)
        for name, statements in outer.items():
            if statements:
                description.setdefault(name, []).extend(statements)
        aid.entries.remove(inner)
        for entry in aid.entries:
            entry.parent = root if entry.parent is inner else entry.parent
        if inner.source_id:
            root.source_id, self.context.by_id[inner.source_id] = inner.source_id, root
        root.source_level, root.is_internal, root.is_hidden = inner.source_level, inner.is_hidden, inner.is_hidden
        if inner.holder and root.holder and (inner.holder.isil or inner.holder.name) not in root.holder[:2]:
            both = " | ".join(holder.name or holder.isil for holder in (root.holder, inner.holder))
            self.context.report.repaired(report.HOLDER_CHOSEN, inner.line, both, root)
        if inner.holder and (inner.holder.isil or not (root.holder and root.holder.isil)):
            root.holder = inner.holder
        return without_repeats(description)


def _lies_in_internal_part(node: Node) -> bool:
    """Between it and its parent stands an internal `dsc`, or around the top an internal `ead`."""
    above = node.getparent()
    while above is not None and local_name(above) not in COMPONENTS:
        if is_internal(above):
            return True
        above = above.getparent()
    return False
