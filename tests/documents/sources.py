"""What the lists say: the groups and items of the EAD samples."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import cycle, groupby, islice

from lxml import etree


@dataclass
class Item:
    shelfmark: str
    title: str
    date: str
    extent: str
    place: str
    writer: str
    summary: str
    notes: list[tuple[str, list[str]]]
    """Enthält or Darin, with its lines."""


@dataclass
class Group:
    title: str
    items: list[Item] = field(default_factory=list)
    groups: list["Group"] = field(default_factory=list)

    def all_items(self) -> Iterator[Item]:
        yield from self.items
        for group in self.groups:
            yield from group.all_items()


def koch(shared):
    """Papers of all kinds, under four levels of headings."""
    top = _group(_root(shared, "ddb/hu-berlin-nachlass-koch").find(".//{*}c"))
    return _without_empty(replace(top, title="Nachlass Robert Koch"))


def chapiro(shared):
    """Letters with long summaries, by folder."""
    top = _group(_root(shared, "kalliope/ead_DE-1a_997").find(".//{*}dsc"))
    folders = [folder for box in top.groups for folder in box.groups]
    groups = [Group(f"Briefe, {number}. Folge", folder.items) for number, folder in enumerate(folders, 1)]
    return _without_empty(Group("Nachlass Joseph Chapiro", groups=groups))


def gerhard(shared):
    """Letters, under the names of their writers."""
    items = sorted(_group(_root(shared, "kalliope/ead_DE-2322_10285").find(".//{*}dsc")).items, key=_writer)
    return Group("Nachlass Eduard Gerhard", groups=[Group(name, list(of)) for name, of in groupby(items, _writer)])


def welcker(shared):
    """Letters without headings."""
    items = _group(_root(shared, "kalliope/ead_DE-2322_4685").find(".//{*}dsc")).items
    return Group("Nachlass Friedrich Gottlieb Welcker", items)


def scaled(top, entries):
    """With about so many items: each group gives up its last ones, or says its own again."""
    factor, owed = entries / len(list(top.all_items())), 0.0

    def resized(group):
        nonlocal owed
        owed += len(group.items) * factor
        count = round(owed) if group.items else 0
        owed -= count
        items = list(islice(cycle(group.items), max(count, 0)))
        return Group(group.title, items, [resized(inner) for inner in group.groups])

    return _without_empty(resized(top))


def _writer(item):
    return item.writer or "Unbekannt"


def _root(shared, name):
    return etree.parse(shared / f"samples/ead/{name}.xml").getroot()


def _without_empty(group):
    return replace(group, groups=[_without_empty(inner) for inner in group.groups if any(inner.all_items())])


def _text(node, path):
    found = node.find(path)
    return "" if found is None else " ".join("".join(found.itertext()).replace("<lb/>", " ").split())


def _group(node):
    group = Group(_text(node, "{*}did/{*}unittitle").lstrip("0123456789. "))
    for child in node.iterfind("{*}c"):
        if child.get("level") == "class":
            group.groups.append(_group(child))
        else:
            group.items += map(_item, child.iter("{*}c"))
    return group


def _item(node):
    notes = [
        (note.get("type"), [" ".join(line.split()) for line in "".join(note.itertext()).split("<lb/>") if line.strip()])
        for note in node.iterfind("{*}did/{*}abstract")
        if note.get("type") in ("Enthält", "Darin")
    ]
    summaries = [_text(part, "{*}p") for part in node.iterfind("{*}scopecontent")]
    return Item(
        _text(node, "{*}did/{*}unitid"),
        _text(node, "{*}did/{*}unittitle"),
        _text(node, "{*}did/{*}unitdate"),
        _text(node, "{*}did/{*}physdesc/{*}extent"),
        _text(node, "{*}controlaccess/{*}geogname"),
        _text(node, "{*}controlaccess/{*}persname[@role='Verfasser']"),
        next(filter(None, summaries), ""),
        [note for note in notes if note[1]],
    )
