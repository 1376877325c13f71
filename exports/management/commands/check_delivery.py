import tempfile
from collections.abc import Iterator
from itertools import chain, pairwise

from django.core.management.base import CommandError, CommandParser
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from cataloguing.search.by_identifier import find_unit
from core.management import base
from exports.deliveries.pipeline import make_into
from exports.deliveries.report import Readiness, ReadinessReport, TargetReadiness, report_on
from exports.deliveries.targets import TARGETS
from exports.formats.common.source import Source


class Command(base.Command):
    help = gettext_lazy("List what stands in the way of a delivery. The exit status is 1 if there are errors.")

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("id", metavar="ID", help=_("a unit's identifier, or a collection's shelfmark"))
        parser.add_argument(
            "--profile", choices=[*TARGETS, "all"], default="kalliope", help=_("the target; without it, Kalliope")
        )

    def handle(self, id: str, profile: str, **_options: object) -> None:
        targets = [target for name, target in TARGETS.items() if profile in (name, "all")]
        report = report_on(Source.of(find_unit(id)), targets)
        rows = [row for card in report.cards for row in card.rows]
        for row in rows:
            if row.is_ready and row.target.name in ("kalliope", "full"):
                with tempfile.TemporaryFile() as file:  # so that the check refuses whatever the delivery would
                    make_into(file, row.target, row.source)
        for line, following in pairwise(chain(_lines(report), [None])):
            if line or following is not None:  # the report does not end with an empty line
                self.stdout.write(f"{line}\n")
        if blocked := [row for row in rows if not row.is_ready]:
            names = ", ".join(str(row.target.label) for row in blocked)
            raise CommandError(_("Not ready: %(targets)s") % {"targets": names})


def _lines(report: ReadinessReport) -> Iterator[str]:
    for card in report.cards:
        yield from _card_lines(card)
    for group in report.general:
        yield from (*group.lines(), "")
    if held := report.held_back:
        yield _("Held back as internal:")
        if held.units:
            yield f"  {_('Internal units')}: {held.units}"
        yield from (f"    {unit.identifier} {unit}" for unit in held.branches)
        yield from (f"  {label}: {count}" for label, count in held.elements)
        if held.records:
            yield f"  {_('Unpublished authority records')}: {'; '.join(map(str, held.records))}"


def _card_lines(card: Readiness) -> Iterator[str]:
    yield from map(_state, card.rows)
    for _target, group in card.groups:
        yield from group.lines()
    if card.without_place:
        yield f"{card.no_place_note} {', '.join(f'{label} ({count})' for label, count in card.without_place)}"
    yield ""


def _state(row: TargetReadiness) -> str:
    return f"{row.target.label}: {_('ready') if row.is_ready else _('not ready')}"
