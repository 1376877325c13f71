"""Lays out a folder of born-digital files as a tree of units, around the units that an earlier run has made."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime

from django.utils import timezone
from django.utils.translation import gettext as _

from cataloguing.attachments.intake.arrivals import Arrival
from cataloguing.attachments.intake.spelling import natural_order, runs_of_path
from cataloguing.description.levels import Level
from cataloguing.models import Attachment, Unit
from cataloguing.store.inherited import DEEPEST
from core.elements.declaration import Description
from core.errors import Refused
from core.models import StoredFile

_LAST_MOMENT = 32_000_000_000


@dataclass(eq=False)
class Node:
    """A folder, or with `arrival` a file."""

    name: str
    parent: "Node | None"
    arrival: Arrival | None = None
    pk: int = 0
    """Of its unit, if that is there."""
    days: list[date] = field(default_factory=list)
    """The first and the last on which anything in it was changed."""
    children: list["Node"] = field(default_factory=list)
    depth: int = 0

    def below(self) -> Iterator["Node"]:
        for child in self.children:
            yield child
            yield from child.below()

    @property
    def steps(self) -> range:
        """How far it is indented."""
        return range(self.depth - 1)

    @property
    def dates(self) -> str:
        return "–".join(dict.fromkeys(f"{day:%d.%m.%Y}" for day in self.days))


def lay_out(top: Unit, arrivals: Sequence[Arrival]) -> list[Node]:
    """From the top down. A folder goes on in a unit of its name, and a file is there if that has it already."""
    root = Node("", None, pk=top.pk)
    folders, files = _present_in(top)
    nodes: dict[tuple[Node, str, str], Node] = {}
    for arrival in sorted(arrivals, key=lambda one: (natural_order(runs_of_path(one.name)), one.name)):
        *names, own = arrival.name.split("/")
        if top.depth + len(names) + 1 >= DEEPEST:
            raise Refused(_("“%(name)s” lies in too many folders for a tree.") % {"name": arrival.name})
        node, day = root, _day_of(arrival)
        for name, checksum in (*((name, "") for name in names), (own, arrival.checksum)):
            if (node, name, checksum) not in nodes:
                pk = files.get((node.pk, name, checksum), 0) if checksum else folders.get((node.pk, name), 0)
                child = Node(name, node, arrival if checksum else None, pk, depth=node.depth + 1)
                node.children.append(nodes.setdefault((node, name, checksum), child))
            node = nodes[node, name, checksum]
            node.days = [min([day, *node.days]), max([day, *node.days])] if day else node.days
    return list(root.below())


def description_of(node: Node, file: StoredFile | None) -> Description:
    """It is German, as descriptions are."""
    description: Description = {"title": [{"text": node.name}], "dates": [{"text": node.dates}] if node.days else []}
    if file:
        size = f"{file.size:,}".replace(",", ".")
        description["extent"] = [{"text": f"1 Datei ({size} Bytes)"}]
        facts = (f"Dateiformat: {file.media_type}", f"Prüfsumme (SHA-256): {file.checksum}")
        description["technical_requirements"] = [{"text": text} for text in facts]
    return description


def _present_in(top: Unit) -> tuple[dict[tuple[int, str], int], dict[tuple[int, str, str], int]]:
    branch = Unit.objects.all().branch(top)
    holders = branch.with_children() if top.level == Level.ITEM else branch.exclude(level=Level.ITEM)
    folders = {(parent or 0, title): pk for parent, title, pk in holders.values_list("parent", "title", "pk")}
    held = Attachment.objects.filter(unit__in=branch).values_list("unit__parent", "name", "file__checksum", "unit")
    return folders, {(parent or 0, name, checksum): pk for parent, name, checksum, pk in held.distinct()}


def _day_of(arrival: Arrival) -> date | None:
    if not 0 < arrival.modified < _LAST_MOMENT:
        return None
    return datetime.fromtimestamp(arrival.modified, timezone.get_current_timezone()).date()
