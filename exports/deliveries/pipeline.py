"""Checks the source, writes a target's file and validates it, before the file is handed out."""

import io
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import IO

from django.utils.translation import gettext as _

from cataloguing.visibility.reading import Edition, UnitInContext
from core.errors import Refused
from core.history import holds
from exports.deliveries.cards import DDB, KALLIOPE
from exports.deliveries.kalliope import check_kalliope
from exports.deliveries.targets import TARGETS, Scope, Target
from exports.formats.common import rules
from exports.formats.common.findings import Finding, FindingGroup, Obstructed, grouped
from exports.formats.common.inspection import Inspection, Step
from exports.formats.common.source import Source
from exports.formats.ddb.frame import collection_id, id_of
from exports.formats.ddb.tektonik import tektonik_id
from exports.formats.ead.validation import record_faults
from exports.formats.ead.writing.document import unit_document
from exports.formats.xml import Node


def check(target: Target, source: Source) -> list[FindingGroup]:
    """Errors first, then all advice."""
    with source.unchanging():
        inspection = Inspection()
        steps = inspection.add(steps_of(target, source))
        for unit in source.walk(target.edition) if inspection.needs_units else ():
            inspection.visit(unit)
        return inspection.groups(steps)


def steps_of(target: Target, source: Source, *, with_advice: bool = True) -> Iterable[Step]:
    return _out_of_reach(target, source) or chain(target.check(source), target.advise(source) if with_advice else ())


def _out_of_reach(target: Target, source: Source) -> list[Finding]:
    if target.is_of_units and not source.first(target.edition):
        return [Finding(rules.NOT_PUBLIC, source.first(Edition.FULL))]
    if target.scope is Scope.COLLECTION and source.top and source.top.parent_id:
        return [Finding(rules.NOT_A_COLLECTION, source.first(Edition.FULL))]
    return []


def make(target: Target, source: Source) -> bytes:
    make_into(file := io.BytesIO(), target, source)
    return file.getvalue()


def make_into(file: IO[bytes], target: Target, source: Source, *, with_advice: bool = False) -> list[FindingGroup]:
    """Gives the advice that came up on the way. If this refuses, the file, which must be seekable, is not to be used.

    Check and writer share one walk. Raises `Obstructed` if the check finds errors.
    """
    inspection, groups = Inspection(), list[FindingGroup]()

    def checked(units: Iterable[UnitInContext]) -> Iterator[UnitInContext]:
        """The writer gets no unit after the first error, and never comes to its end if there is one."""
        for unit in units:
            inspection.visit(unit)
            if not inspection.has_errors:
                yield unit
        groups.extend(inspection.groups(steps))
        _refuse_errors(groups, target, source.top or source.institution)

    with source.unchanging():
        _refuse_half_written(source)
        steps = inspection.add(steps_of(target, source, with_advice=with_advice))
        if target.is_of_units and not inspection.has_errors:
            units = checked(source.walk(target.edition))
        else:  # the check ends first: it is bound to refuse, or the writer takes no units
            units = iter(list(checked(source.walk(target.edition) if inspection.needs_units else ())))
        target.write(source, units, file)
    file.seek(0)
    refuse_invalid(target.validate(file))
    return groups


def kalliope_record(unit: UnitInContext, base_url: str) -> Node:
    """One public unit alone, as OAI-PMH and SRU hand it out: under the same rules as a file for Kalliope."""
    target = TARGETS["kalliope"]
    _refuse_errors(grouped(check_kalliope(Source(None, unit.institution, base_url))), target, unit)
    root = unit_document(unit, base_url)
    refuse_invalid(record_faults(root))
    return root


def _refuse_half_written(source: Source) -> None:
    if source.top:
        holds.refuse_if_held({holds.REACH: [source.top.collection_id]})
    else:
        holds.refuse_if_anything_is_held()


def _refuse_errors(groups: list[FindingGroup], target: Target, name: object) -> None:
    if errors := [group for group in groups if group.rule.is_error]:
        heading = _("%(target)s cannot be made of “%(name)s”.")
        raise Obstructed(heading % {"target": target.label, "name": name}, errors)


def refuse_invalid(faults: list[str]) -> None:
    if faults:
        heading = _("The file turned out invalid and was not handed out. Please report this fault in Konvolut:")
        raise Refused("\n".join([heading, *faults[:10]]))


def file_name(target: Target, source: Source) -> str:
    """A finding aid for Kalliope or the DDB is named after the id that it has there."""
    if target.card in (KALLIOPE, DDB) and source.top and source.institution:
        return target.file_name.format(collection_id(source.top.identifier, source.institution))
    if target.is_of_units and source.top:
        return target.file_name.format(id_of(source.top.identifier))
    return target.file_name.format(tektonik_id(source.institution) if source.institution else "")
