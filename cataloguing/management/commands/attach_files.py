from collections.abc import Sequence
from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from cataloguing.attachments.copyright import warning_of_protection
from cataloguing.attachments.intake.arrivals import Arrival, look_at, refuse_if_any_is, store
from cataloguing.attachments.intake.folders import gather
from cataloguing.attachments.intake.plan import Plan
from cataloguing.attachments.intake.tree import lay_out
from cataloguing.attachments.intake.wording import attached_message, given_out_unchanged, mended_messages, tree_message
from cataloguing.models import Unit
from cataloguing.operations.add_file_tree import add_file_tree
from cataloguing.operations.attach_files import NamedFile, attach_new_files
from cataloguing.search.by_identifier import find_unit
from cataloguing.store.units import load_units
from core.accounts.rights import SYSTEM
from core.history import notices
from core.management import base
from core.models import StoredFile

_MOST_CANDIDATES = 5


class Command(base.Command):
    help = gettext_lazy("Gives files to the units whose shelfmarks they are named after, or makes units of them.")

    def add_arguments(self, parser: CommandParser) -> None:
        add = parser.add_argument
        add("paths", metavar="PATH", nargs="+", type=Path, help=_("a file, or a folder with all that is in it"))
        add("--into", metavar="ID", required=True, help=_("the collection or unit in which to look"))
        add("--public", action="store_true", help=_("release the files at once"))
        add("--as-tree", action="store_true", help=_("make a unit of each folder and each file"))
        add("--pile", action="store_true", help=_("give the files that find no unit to the unit ID itself"))
        add("--skip-refused", action="store_true", help=_("leave out damaged and unreadable files, and take the rest"))
        add("--dry-run", action="store_true", help=_("show what would happen, and change nothing"))

    def handle(self, *args: Any, **options: Any) -> None:
        self.options = options
        top, arrivals = find_unit(options["into"]), gather(options["paths"])
        for arrival in (arrival for arrival in arrivals if arrival.passed_over):
            self.warn(_("Passed over: “%(name)s”. %(cause)s") % {"name": arrival.name, "cause": arrival.passed_over})
        look_at(arrivals, thoroughly=options["dry_run"])
        if options["public"] and any(arrival.is_download for arrival in arrivals):
            self.warn(given_out_unchanged())
        notices.forget()
        self.stdout.write(self._make_tree(top, arrivals) if options["as_tree"] else self._attach(top, arrivals))
        if change_set := notices.last_written():
            self.stdout.write(_("To take it back: undo %(number)s") % {"number": change_set.pk})

    def _make_tree(self, top: Unit, arrivals: list[Arrival]) -> str:
        stored = self._store(arrivals, [arrival for arrival in arrivals if arrival.is_usable])
        usable = [arrival for arrival in arrivals if arrival.is_usable]
        for node in lay_out(top, usable):
            self.stdout.write(f"{'=' if node.pk else '+'} {'  ' * len(node.steps)}{node.name}")
        self._warn_of_protection([top])
        if self.options["dry_run"]:
            return self._end_dry_run(arrivals)
        return tree_message(add_file_tree(top, usable, stored, by=SYSTEM, is_public=self.options["public"]))

    def _attach(self, top: Unit, arrivals: list[Arrival]) -> str:
        plan = Plan(top, arrivals)
        shares = plan.shares(dict.fromkeys(plan.leftovers, top.pk) if self.options["pile"] else {})
        units = load_units({*shares, *(pk for number in plan.doubts for pk in plan.matches[number].pages)})
        self._warn_of_the_rest(plan, units)
        stored = self._store(arrivals, [arrivals[number] for numbers in shares.values() for number in numbers])
        shares = {pk: [n for n in numbers if arrivals[n].is_usable] for pk, numbers in shares.items()}
        repeated = plan.repeated(shares)
        for pk, number in ((pk, number) for pk, numbers in shares.items() for number in numbers):
            self.stdout.write(f"{'=' if number in repeated else '+'} {arrivals[number].name} → {_named(units[pk])}")
        self._warn_of_protection([units[pk] for pk in shares if shares[pk]])
        if self.options["dry_run"]:
            return self._end_dry_run(arrivals)
        files = {
            units[pk]: [NamedFile(stored[arrivals[n].path], arrivals[n].own_name) for n in shares[pk]] for pk in shares
        }
        return attached_message(attach_new_files(top, files, by=SYSTEM, is_public=self.options["public"]))

    def _warn_of_the_rest(self, plan: Plan, units: dict[int, Unit]) -> None:
        for number in plan.doubts:
            match = plan.matches[number]
            names = [_named(units[pk]) for pk in list(match.pages)[:_MOST_CANDIDATES]]
            listed = ", ".join([*names, "…"] if len(match.pages) > len(names) else names)
            values = {"name": plan.arrivals[number].name, "cause": match.cause, "units": listed}
            self.warn(_("In doubt, and left out: “%(name)s”. %(cause)s It may belong to: %(units)s") % values)
        for number in () if self.options["pile"] else plan.leftovers:
            self.warn(_("No unit was found for “%(name)s”.") % {"name": plan.arrivals[number].name})

    def _warn_of_protection(self, units: Sequence[Unit]) -> None:
        if self.options["public"] and (warning := warning_of_protection(units, SYSTEM)):
            self.warn(warning)

    def _store(self, arrivals: Sequence[Arrival], wanted: Sequence[Arrival]) -> dict[Path, StoredFile]:
        """What is refused at first sight stops the command before anything is stored."""
        if self.options["dry_run"]:
            return {}
        if not self.options["skip_refused"]:
            self._tell_of_refused(arrivals)
        stored = store(wanted)
        for message in mended_messages(wanted):
            self.warn(message)
        self._tell_of_refused(arrivals)
        return stored

    def _end_dry_run(self, arrivals: Sequence[Arrival]) -> str:
        self._tell_of_refused(arrivals)
        return _("Dry run: nothing was changed.")

    def _tell_of_refused(self, arrivals: Sequence[Arrival]) -> None:
        if not self.options["skip_refused"]:
            remedy = _("Nothing was attached. Mend or remove these files, or leave them out with --skip-refused.")
            refuse_if_any_is(arrivals, remedy)
        for arrival in (arrival for arrival in arrivals if arrival.refusal):
            self.warn(arrival.refusal)


def _named(unit: Unit) -> str:
    return f"{unit.shelfmark or unit} ({unit.identifier})"
