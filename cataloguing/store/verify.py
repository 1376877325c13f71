"""Compares all that is derived (the tree's paths, the links, the indexes) with what was entered, and mends it."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from django.db import transaction
from django.utils.translation import gettext as _
from pyroaring import BitMap

from authority.description.headings import headings_of
from authority.search import name_index, text_index
from cataloguing.models import Enclosure, Link, Unit
from cataloguing.models.search import Posting
from cataloguing.search import index, postings
from cataloguing.search.terms import terms_of
from cataloguing.store import rows
from cataloguing.store.inherited import Inheritance, OwnValues, check_level, inheritance_under, own_values_of
from cataloguing.store.units import inheritance_of, load_units
from core.db.bulk import among, chunks, delete_rows, insert_rows, update_rows
from core.db.locks import lock_for_writing
from core.errors import Refused
from core.fields import dump

_DERIVED_ROWS = ((Link, rows.LINK_COLUMNS, rows.link_rows), (Enclosure, rows.ENCLOSURE_COLUMNS, rows.enclosure_rows))


@dataclass(frozen=True)
class Damage:
    message: str
    is_derivable: bool = True


def find_damage() -> list[Damage]:
    """Writers wait meanwhile, so that work in progress is not taken for damage."""
    with transaction.atomic():
        lock_for_writing()
        return [*_check_units(mend=False), *_check_tree(mend=False), *_check_indexes()]


def repair() -> list[Damage]:
    """Mend what can be derived, and give what is left."""
    with transaction.atomic():
        lock_for_writing()
        list(_check_units(mend=True))
        list(_check_tree(mend=True))
        index.rebuild()
        name_index.rebuild()
        text_index.rebuild()
        return find_damage()


def _check_units(*, mend: bool) -> Iterator[Damage]:
    for pks in chunks(sorted(Unit.stored.values_list("pk", flat=True))):
        units = load_units(pks)
        yield from _check_columns(units, mend)
        yield from _check_links(units, mend)
    for model, _columns, _derive in _DERIVED_ROWS:
        if strays := list(model.objects.exclude(unit__in=Unit.stored.values("pk")).values_list("pk", flat=True)):
            yield Damage(_("%(count)s links belong to no unit.") % {"count": len(strays)})
            delete_rows(model, "id", strays if mend else ())


def _check_columns(units: dict[int, Unit], mend: bool) -> Iterator[Damage]:
    for unit in units.values():
        draft = unit.draft()
        derived = rows.content_row(draft, own_values_of(draft))
        stored = (dump(unit.description) if c == "description" else getattr(unit, c) for c in rows.CONTENT_COLUMNS)
        if derived != tuple(stored):
            yield Damage(
                _("%(unit)s: its title, shelfmark, dates or closure differ from its description.") % _named(unit)
            )
            update_rows(Unit, rows.CONTENT_COLUMNS, [(*derived, unit.pk)] if mend else [])


def _check_links(units: dict[int, Unit], mend: bool) -> Iterator[Damage]:
    linked = set(rows.linked_records(unit.description for unit in units.values()))
    lost = linked - headings_of(linked).keys()
    for model, columns, derive in _DERIVED_ROWS:
        stored = defaultdict(list)
        for row in model.objects.filter(unit__in=among(list(units))).values_list(*columns):
            stored[row[0]].append(row)
        for pk, unit in units.items():
            derived = [row for row in derive(pk, unit.description) if row[1] not in lost]
            if sorted(derived) != sorted(stored[pk]):
                yield Damage(_("%(unit)s: its links differ from its description.") % _named(unit))
                if mend:
                    delete_rows(model, "unit_id", [pk])
                    insert_rows(model, columns, derived)
    for unit in units.values():
        if lost.intersection(rows.linked_records([unit.description])):
            yield Damage(_("%(unit)s: it links to an authority record that is gone.") % _named(unit), False)


def _check_tree(*, mend: bool) -> Iterator[Damage]:
    children: dict[int | None, list[tuple[OwnValues, Inheritance]]] = defaultdict(list)
    columns = (*OwnValues._fields[:-1], "identifier", "path", "collection_id", "hidden_until", "closed_until")
    for row in Unit.stored.values_list(*columns).iterator():
        children[row[1]].append((OwnValues(*row[:7]), Inheritance(row[7], row[8], row[3], row[9], row[10])))
    waiting: list[tuple[int | None, Inheritance | None, str | None]] = [(None, None, None)]
    mended = []
    while waiting:
        parent, above, level = waiting.pop()
        for node, stored in children.pop(parent, ()):
            inheritance = stored
            try:
                inheritance = inheritance_under(above, node)
                check_level(node, level)
            except Refused as refusal:
                yield Damage(str(refusal), False)
            if inheritance != stored:
                yield Damage(
                    _("%(unit)s: its path or visibility differs from its place in the tree.") % {"unit": node.title}
                )
                mended.append((*inheritance, node.pk))
            waiting.append((node.pk, inheritance, node.level))
    update_rows(Unit, Inheritance._fields, mended if mend else [])
    for node, _stored in (child for siblings in children.values() for child in siblings):
        yield Damage(_("%(unit)s: no collection lies above it.") % {"unit": node.title}, False)


def _check_indexes() -> Iterator[Damage]:
    pks = BitMap(Unit.stored.values_list("pk", flat=True))
    blocks = {*map(postings.block_of, pks), *Posting.objects.values_list("block", flat=True).distinct()}
    for block in sorted(blocks):
        expected: dict[str, BitMap] = defaultdict(BitMap)
        wrong = BitMap()
        for chunk in chunks(pks & BitMap(postings.keys_in(block))):
            units, stored = load_units(chunk), index.stored_entries(chunk)
            for pk, entry in index.entries_of([unit.draft() for unit in units.values()]).items():
                wrong.update([pk] if entry != stored.get(pk) else [])
                for term in terms_of(entry) | index.place_terms(inheritance_of(units[pk]), units[pk].staged_in):
                    expected[term].add(pk)
        found = postings.in_block(block)
        wrong |= postings.union(
            expected.get(t, BitMap()) ^ found.get(t, BitMap()) for t in expected.keys() | found.keys()
        )
        if wrong:
            yield Damage(_("The search index is wrong for %(count)s units.") % {"count": len(wrong)})
    if stale := name_index.stale_records():
        yield Damage(_("The index of names is wrong for %(count)s authority records.") % {"count": len(stale)})


def _named(unit: Unit) -> dict[str, str]:
    return {"unit": unit.identifier}
