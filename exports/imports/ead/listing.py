"""The entries, the report and the summary of an EAD import's plan."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache, partial

from django.utils.formats import number_format
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from cataloguing.description.levels import Level
from cataloguing.description.links import linked_records
from cataloguing.models import Unit, UnitDraft
from cataloguing.store.units import load_units
from core.db.bulk import chunks
from core.elements.declaration import first_text
from exports.formats.ead.reading.outline import FileUnit, FindingAid
from exports.formats.ead.reading.report import CLOSURE_REWORDED, OF_NAMES, ROUTINE, Place, Repair
from exports.imports.disclosure import Forecast
from exports.imports.ead.comparison import updated
from exports.imports.ead.names import FileNames
from exports.imports.ead.plan import EadPlan, audience_of
from exports.imports.ead.topics import TOPICS, WARNING_TOPICS
from exports.imports.entries import unit_entry
from exports.imports.namesakes import withheld_lines
from exports.imports.plan import Effect, Entry
from exports.imports.report import ReportLine

_SHOWN_BY_THE_ENTRIES = ("added", "changed", "moved", "removed")
"""Topics that need no line, since the list of changes says more."""


class Keys:
    """The keys of the entries. A unit of the file has its place in it; any other has its primary key."""

    def __init__(self, aid: FindingAid, plans: Sequence[EadPlan]) -> None:
        self.of_entry = {entry: str(number) for number, entry in enumerate(aid.entries)}
        self._of_pk = {pk: self.of_entry[entry] for plan in plans for entry, pk in plan.pks.items()}

    def of_pk(self, pk: int) -> str:
        return self._of_pk.get(pk, f"unit-{pk}")


def entries_of(plan: EadPlan, keys: Keys) -> Iterator[Entry]:
    added, resolver = set(plan.added), plan.names.resolver
    above: dict[FileUnit | None, tuple[int, str]] = {None: (-1, "")}
    for chunk in chunks(plan.aid.entries, 1000):
        units = load_units(plan.pks[entry] for entry in chunk if entry in plan.pks)
        resolver.load(linked_records(unit.description for unit in units.values()))
        parents = load_units(units[plan.pks[e]].parent_id or 0 for e in chunk if e in plan.pks and e in plan.positions)
        for entry in chunk:
            unit, (depth, within) = units.get(plan.pks.get(entry, 0)), above[entry.parent]
            draft = _draft(plan, entry, unit)
            above[entry] = (depth + 1, first_text(draft.description, "title")[:80])
            if unit or entry in added:
                moves = (
                    [_move(plan, entry, parents[unit.parent_id or 0], within)]
                    if unit and entry in plan.positions
                    else []
                )
                resolver.load(linked_records([draft.description]))
                place = _("Line %(line)s") % {"line": entry.line}
                shown = {"depth": depth + 1, "within": within, "place": place, "other_changes": moves}
                yield unit_entry(keys.of_entry[entry], draft, unit, resolver.headings, **shown)
    yield from _not_in_the_file(plan, keys)


def forecast_of(plans: Sequence[EadPlan], keys: Keys) -> Forecast:
    forecast = Forecast()
    for plan in (plan for plan in plans if plan.earlier):
        pks = plan.pks | {entry: -1 - int(keys.of_entry[entry]) for entry in plan.added}
        touched = [entry for entry in plan.pks if entry in plan.edited or entry in plan.positions]
        for chunk in chunks([*touched, *(plan.added if touched else ())], 1000):
            units = load_units(pks[entry] for entry in chunk)
            for entry in chunk:
                draft = _draft(plan, entry, unit := units.get(pks[entry]))
                draft.pk = pks[entry]
                if entry.parent and (entry in plan.positions or not unit):
                    draft.parent_id = pks[entry.parent]
                if unit:
                    forecast.change(unit, draft, ReportLine("", line=entry.line, entry=keys.of_entry[entry]))
                else:
                    forecast.add(draft)
    return forecast


def _draft(plan: EadPlan, entry: FileUnit, unit: Unit | None) -> UnitDraft:
    if unit and entry not in plan.edited:
        return unit.draft()
    description = plan.resolve(plan.aid.description_of(entry))
    if unit:
        return updated(plan, entry, unit, plan.edited[entry], description)
    return UnitDraft(0, "", entry.level, audience=audience_of(entry), description=description)


def _move(plan: EadPlan, entry: FileUnit, parent: Unit, within: str) -> tuple[str, str, str]:
    if entry.parent and plan.pks.get(entry.parent) == parent.pk:
        return _("Order"), "", _("As in the file")
    return _("Lies in"), str(parent), within or _("[untitled]")


def _not_in_the_file(plan: EadPlan, keys: Keys) -> Iterator[Entry]:
    """Those that go to the trash, and those of which the report says why they stay."""
    remarked = {listed.pk for remarks in plan.remarks.values() for listed in remarks if listed.pk}
    resolver = plan.names.resolver
    for chunk in chunks(sorted((plan.removed | remarked) - set(plan.pks.values())), 1000):
        units = load_units(chunk)
        parents = load_units(unit.parent_id or 0 for unit in units.values())
        resolver.load(linked_records(unit.description for unit in units.values()))
        for pk in filter(units.__contains__, chunk):
            unit = units[pk]
            within = str(parents.get(unit.parent_id or 0, ""))[:80]
            entry = unit_entry(keys.of_pk(pk), unit.draft(), unit, resolver.headings, within=within)
            entry.effect = Effect.REMOVED if pk in plan.removed else Effect.UNCHANGED
            yield entry


def report_of(aid: FindingAid, plans: Sequence[EadPlan], keys: Keys, names: FileNames) -> Iterator[ReportLine]:
    """Of an update, only what the reader noticed in the units that are written."""
    written = {entry for plan in plans for entry in (*plan.added, *plan.edited)}
    title_of = cache(partial(_name_of, aid))
    for repair in aid.context.report.repairs.values():
        message, is_doubt = _(repair.label), repair.label not in ROUTINE
        for unit, line, value in _places_to_show(repair, written, names):
            key, title = (keys.of_entry.get(unit, ""), title_of(unit)) if unit else ("", "")
            yield ReportLine(message, line=line, value=value, entry=key, subject=title, is_doubt=is_doubt)
        if written and repair.count > len(repair.places):
            yield ReportLine(message, value=str(repair.count), is_doubt=False)
    for unit in (unit for unit in aid.entries if unit in written) if names.resolver.withheld else ():
        records = [pk for identity in names.named_in(aid.description_of(unit)) for pk in names.records[identity]]
        place = ReportLine("", line=unit.line, entry=keys.of_entry[unit], subject=title_of(unit))
        yield from withheld_lines(names.resolver, records, place)
    doubts = names.doubts()
    for unit in (unit for unit in aid.entries if unit in written) if doubts else ():
        for message in filter(None, (doubts.pop(key, "") for key in linked_records([aid.description_of(unit)]))):
            yield ReportLine(message, line=unit.line, entry=keys.of_entry[unit], subject=title_of(unit))
    for topic in (topic for topic in TOPICS if topic not in _SHOWN_BY_THE_ENTRIES):
        message, is_doubt = _(TOPICS[topic]), topic in WARNING_TOPICS
        for listed in (listed for plan in plans for listed in plan.remarks.get(topic, ())):
            key = keys.of_pk(listed.pk) if listed.pk else ""
            yield ReportLine(message, value=listed.elements, entry=key, subject=listed.title[:60], is_doubt=is_doubt)


def _places_to_show(repair: Repair, written: set[FileUnit], names: FileNames) -> list[Place]:
    """A doubt about a name stands with the first unit that has it."""
    is_always_shown = repair.label == CLOSURE_REWORDED
    places = [p for p in repair.places if is_always_shown or p.unit is None or p.unit in written or not p.unit.level]
    if repair.label not in OF_NAMES:
        return places
    times, first = Counter(place.value for place in places), {place.value: place for place in reversed(places)}
    return [
        first[value]._replace(value=f"{value} ({count} ×)" if count > 1 else value)
        for value, count in times.items()
        if not names.is_decided(value)
    ]


def _name_of(aid: FindingAid, unit: FileUnit) -> str:
    """Many files are one long line, so its number is not enough."""
    description = aid.description_of(unit)
    return (first_text(description, "title") or first_text(description, "shelfmark") or unit.source_id)[:60]


def summary_of(aid: FindingAid, names: int, new_records: int) -> list[str]:
    notes = aid.context.report
    levels = Counter(entry.level for entry in aid.entries if entry.level)
    by_level = ", ".join(f"{level.label}: {levels[level]}" for level in Level if levels[level])
    units, internal, unmapped = levels.total(), sum(entry.is_hidden for entry in aid.entries), notes.unmapped.total()
    lines = [ngettext("%(count)s unit read", "%(count)s units read", units) % {"count": units} + f" ({by_level})"]
    if internal:
        lines.append(_("Internal units: %(count)s") % {"count": internal})
    if names:
        lines.append(_("Names and terms: %(count)s, of which new: %(new)s") % {"count": names, "new": new_records})
    share = number_format(round(100 * unmapped / max(notes.statements, 1), 1), 1)
    pattern = _("Statements: %(count)s, of which unmapped: %(unmapped)s (%(share)s %%)")
    lines.append(pattern % {"count": notes.statements, "unmapped": unmapped, "share": share})
    if kinds := ", ".join(f"{kind} ({count})" for kind, count in notes.unmapped.most_common(200) if count):
        kept = _("These fit no element of the RNAB. They are kept with their unit, but are never public: %(kinds)s")
        lines.append(kept % {"kinds": kinds})
    return lines
