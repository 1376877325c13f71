"""Writes down a plan for its page: a summary for the job's result, and the long lists as files in the job's folder."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypedDict

import orjson
from django.db import models
from django.utils.translation import gettext_lazy as _

from authority.description.kinds import interchangeable
from authority.resolving.resolver import NewName, Resolver
from core.elements.declaration import first_text
from core.jobs import Progress
from core.text.checksums import short_checksum
from core.text.folding import sort_key, words
from core.text.shortening import shortened
from exports.imports.plan import Effect, Entry, Plan
from exports.imports.report import ReportLine
from exports.imports.seal import Seal

DOUBTS, TOUCHED = "doubts", "touched"
"""Tags of entries, besides their effect and the keys of their topics."""
_MOST_TOPICS, _MOST_PLACES, _MOST_ALIKE = 300, 12, 3


class PartState(models.TextChoices):
    PLANNED = "planned", _("Can be imported")
    OFFERED = "offered", _("Already imported, can be updated")
    UNCHANGED = "unchanged", _("Already imported, nothing to change")
    REFUSED = "refused", _("Not imported")
    IMPORTED = "imported", _("Imported")
    UPDATED = "updated", _("Updated")
    LEFT = "left", _("Not imported, nothing saved")

    @classmethod
    def of(cls, plan: Plan) -> "PartState":
        if plan.change_set:
            return cls.UPDATED if plan.is_update else cls.IMPORTED
        if plan.errors:
            return cls.REFUSED
        if not plan.changes_anything:
            return cls.UNCHANGED
        return cls.OFFERED if plan.is_update else cls.PLANNED


OPEN = (PartState.PLANNED, PartState.OFFERED)
DONE = (PartState.IMPORTED, PartState.UPDATED)


class Topic(TypedDict):
    """The lines of a report that differ only in their place."""

    key: str
    message: str
    sheet: str
    column: str
    is_error: bool
    is_doubt: bool
    count: int
    places: list[str]
    has_entries: bool


class Part(TypedDict, total=False):
    """One plan, as a job keeps it. While the job runs, and if it is cancelled, only the first five keys are there."""

    key: str
    file: str
    title: str
    state: str
    change_set: int | None
    seal: str
    of_records: bool
    counts: dict[str, int]
    """Of the entries with each effect, and with doubts."""
    new_names: int
    summary: list[str]
    cautions: list[str]
    topics: list[Topic]
    more_topics: int
    links: list[tuple[str, str]]
    controls: dict[str, Any]


class ListedName(TypedDict):
    key: str
    text: str
    fields: list[str]
    kind: str
    kinds: list[str]
    uses: int
    first_use: str
    alike: list[str]
    """The keys of other new names that have the same words."""
    is_decided: bool
    is_withheld: bool


@dataclass
class Lists:
    """The files with one plan's entries and new names. They are kept as long as the upload."""

    job_folder: Path
    key: str

    def path(self, name: str) -> Path:
        return self.job_folder / "plans" / f"{short_checksum(self.key)}-{name}"

    def exists(self) -> bool:
        return self.path("entries").exists()

    def entries(self, tag: str) -> "Lines":
        return Lines(self.path("entries"), f" {tag} ".encode() if tag else b"")

    def names(self) -> list[ListedName]:
        return list(orjson.loads(self.path("names").read_bytes()))

    def changed_pks(self) -> list[int]:
        """Of the units or records that exist, and that the plan changes or removes."""
        return list(orjson.loads(self.path("changed").read_bytes())) if self.path("changed").exists() else []

    def saved_keys(self) -> dict[str, int]:
        return dict(orjson.loads(self.path("keys").read_bytes())) if self.path("keys").exists() else {}


@dataclass
class Lines:
    """The entries with a tag, each with its lines of the report, for a paginator. Only a page of them is parsed."""

    path: Path
    tag: bytes
    _starts: list[int] = field(init=False)

    def __post_init__(self) -> None:
        self._starts, start = [], 0
        with self.path.open("rb") as file:
            for line in file:
                if self.tag in line[: line.index(b"\t")]:
                    self._starts.append(start)
                start += len(line)

    def __len__(self) -> int:
        return len(self._starts)

    def __getitem__(self, wanted: slice) -> list[tuple[Entry, list[ReportLine]]]:
        found = []
        with self.path.open("rb") as file:
            for start in self._starts[wanted]:
                file.seek(start)
                entry, lines = orjson.loads(file.readline().partition(b"\t")[2])
                found.append((Entry(**entry), [ReportLine(*line) for line in lines]))
        return found


def write_down(plan: Plan, lists: Lists, newest_record: int, progress: Progress) -> Part:
    lines_of: dict[str, list[ReportLine]] = defaultdict(list)
    for line in (*plan.disclosures, *plan.report):
        lines_of[line.entry].append(line)
    seal, counts, uses, listed = Seal(plan, newest_record), Counter[str](), _Uses(), set[str]()
    changed = []
    lists.path("entries").parent.mkdir(exist_ok=True)
    with lists.path("entries").open("wb") as file:
        for done, entry in enumerate(plan.entries()):
            progress(done, None, str(_("Listing what would happen")))
            lines = lines_of.get(entry.key, [])
            topics, tags = set(map(_topic_key, lines)), _tags(entry, lines)
            seal.add(entry)
            uses.add(entry)
            counts.update(tags)
            listed |= topics
            if entry.effect in (Effect.CHANGED, Effect.REMOVED):
                changed.append(entry.pk)
            content = orjson.dumps((entry, [tuple(line) for line in lines]))
            file.write(b" %b \t%b\n" % (" ".join([*tags, *topics]).encode(), content))
    names = sorted(_listed_names(plan.names, uses), key=lambda name: sort_key(name["text"]))
    lists.path("names").write_bytes(orjson.dumps(names))
    lists.path("changed").write_bytes(orjson.dumps(changed))
    part = Part(key=plan.key, file=plan.file, seal=str(seal), of_records=plan.of_records, counts=dict(counts))
    part |= {"new_names": len(uses.counts), "controls": plan.controls()}
    return part | _outcome(plan, listed)


def note_applied(plan: Plan, lists: Lists, part: Part) -> Part:
    """The part after its plan has been applied, which may have added to the report."""
    lists.path("keys").write_bytes(orjson.dumps(plan.saved_keys()))
    applied = part | _outcome(plan, {topic["key"] for topic in part["topics"] if topic["has_entries"]})
    applied["links"] = [(link.label, link.url) for link in plan.links()]
    applied["state"] = applied["state"] if plan.change_set else PartState.UNCHANGED.value
    return applied


def _outcome(plan: Plan, listed: set[str]) -> Part:
    topics = topics_of([*plan.disclosures, *plan.report], listed)
    return {
        "title": plan.title,
        "state": PartState.of(plan).value,
        "change_set": plan.change_set,
        "summary": plan.summary(),
        "cautions": list(dict.fromkeys([*(line.message for line in plan.disclosures), *plan.cautions])),
        "topics": topics[:_MOST_TOPICS],
        "more_topics": len(topics[_MOST_TOPICS:]),
    }


def topics_of(report: list[ReportLine], listed: set[str]) -> list[Topic]:
    """Errors come first, then doubts. `listed` has the keys of the topics that some entry is tagged with."""
    topics: dict[str, Topic] = {}
    for line in sorted(report, key=lambda line: (not line.is_error, not line.is_doubt)):
        if (key := _topic_key(line)) not in topics:
            said = {"message": line.message, "sheet": line.sheet, "column": line.column}
            flags = {"is_error": line.is_error, "is_doubt": line.is_doubt, "has_entries": key in listed}
            topics[key] = Topic(key=key, count=0, places=[], **said, **flags)  # type: ignore[typeddict-item]
        topics[key]["count"] += 1
        if len(places := topics[key]["places"]) < _MOST_PLACES:
            places += filter(None, [str(line._replace(message="", sheet="", column=""))])
    return list(topics.values())


def _topic_key(line: ReportLine) -> str:
    return short_checksum(f"{line.message}\n{line.sheet}\n{line.column}\n{line.is_error}", 6)


def _tags(entry: Entry, lines: list[ReportLine]) -> list[str]:
    tags = [str(entry.effect)] if entry.effect == Effect.UNCHANGED else [str(entry.effect), TOUCHED]
    return [*tags, DOUBTS] if any(line.is_doubt for line in lines) else tags


class _Uses:
    """How many entries name each planned record, and the first of them."""

    def __init__(self) -> None:
        self.counts, self.first = Counter[int](), dict[int, str]()

    def add(self, entry: Entry) -> None:
        for pk in (entry.pk, *map(int, entry.names)):
            if pk < 0:
                self.counts[pk] += 1
                if pk not in self.first:
                    title = shortened(first_text(entry.state, "title"), 60)
                    self.first[pk] = ", ".join(filter(None, [entry.place, title]))


def _listed_names(resolver: Resolver, uses: _Uses) -> Iterator[ListedName]:
    """A record that a decision has planned under its name's own key is listed as that decision."""
    names = [new for new in resolver.new_names.values() if new.is_decided or new.records[0] in uses.counts]
    by_words: dict[frozenset[str], list[NewName]] = defaultdict(list)
    for new in names:
        if not new.is_decided:
            by_words[frozenset(words(new.name.text))].append(new)
    for new in names:
        others = by_words[frozenset(words(new.name.text))][: _MOST_ALIKE + 1]
        yield {
            "key": new.key,
            "text": str(new.name),
            "fields": list(new.name),
            "kind": new.kind,
            "kinds": list(new.kinds),
            "uses": uses.counts[new.records[0]],
            "first_use": uses.first.get(new.records[0], ""),
            "alike": [other.key for other in others if other is not new and interchangeable(other.kind, new.kind)],
            "is_decided": new.is_decided,
            "is_withheld": new.records[0] in resolver.withheld,
        }
