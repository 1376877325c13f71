"""Checks the source, writes a target's file and validates it, before the file is handed out."""

import io
from itertools import chain
from typing import IO

from django.utils.translation import gettext as _

from cataloguing.visibility.reading import Edition, UnitInContext
from core.errors import Refused
from exports.deliveries.targets import DDB, KALLIOPE, TARGETS, Scope, Target
from exports.formats.common import rules
from exports.formats.common.findings import Finding, FindingGroup, Obstructed, grouped
from exports.formats.common.source import Source
from exports.formats.ddb.frame import collection_id, id_of
from exports.formats.ddb.tektonik import tektonik_id
from exports.formats.ead.mapping import Profile
from exports.formats.ead.validation import faults_of, record_faults
from exports.formats.ead.writing.document import unit_document, write_finding_aid
from exports.formats.xml import Node


def check(target: Target, source: Source) -> list[FindingGroup]:
    """Errors first, then all advice."""
    if target.is_of_units:
        source.units(target.edition)  # read once, for all rules
    return grouped(_out_of_reach(target, source) or chain(target.check(source), target.advise(source)))


def _out_of_reach(target: Target, source: Source) -> list[Finding]:
    if target.is_of_units and not source.first(target.edition):
        return [Finding(rules.NOT_PUBLIC, source.first(Edition.FULL))]
    if target.scope is Scope.COLLECTION and source.top and source.top.parent_id:
        return [Finding(rules.NOT_A_COLLECTION, source.first(Edition.FULL))]
    return []


def make(target: Target, source: Source) -> bytes:
    make_into(file := io.BytesIO(), target, source)
    return file.getvalue()


def make_into(file: IO[bytes], target: Target, source: Source) -> list[FindingGroup]:
    """Gives the advice that came up on the way. If this refuses, the file, which must be seekable, is not to be used.

    Raises `Obstructed` if the check finds errors.
    """
    if target.is_of_units and not isinstance(target.write, Profile):
        source.units(target.edition)  # check and writer are to see the same
    groups = grouped(_out_of_reach(target, source) or target.check(source))
    _refuse_errors(groups, target, source.top or source.institution)
    if isinstance(target.write, Profile):
        write_finding_aid(source.stream(target.edition), file, target.write, source.base_url)
        _refuse_invalid(faults_of(file, target.write))
    else:
        content = target.write(source)
        _refuse_invalid(target.validate(content) if target.validate else [])
        file.write(content)
    return groups


def kalliope_record(unit: UnitInContext, base_url: str) -> Node:
    """One public unit alone, as OAI-PMH and SRU hand it out: under the same rules as a file for Kalliope."""
    target = TARGETS["kalliope"]
    _refuse_errors(grouped(target.check(Source(None, unit.institution, base_url))), target, unit)
    root = unit_document(unit, base_url)
    _refuse_invalid(record_faults(root))
    return root


def _refuse_errors(groups: list[FindingGroup], target: Target, name: object) -> None:
    if errors := [group for group in groups if group.rule.is_error]:
        heading = _("%(target)s cannot be made of “%(name)s”.")
        raise Obstructed(heading % {"target": target.label, "name": name}, errors)


def _refuse_invalid(faults: list[str]) -> None:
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
