"""The import of a table of units."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import asdict
from functools import partial
from pathlib import Path
from typing import Any

from django.http import QueryDict
from django.urls import reverse
from django.utils.translation import gettext as _

from authority.resolving.several import Separator
from cataloguing.description.levels import Level
from cataloguing.models import Unit
from core.accounts.rights import By, Right, require
from core.errors import Refused
from core.text.encodings import WrongEncoding
from exports.formats.spreadsheet.reading import file_content
from exports.imports.plan import Importer, Plan, Unplanned
from exports.imports.report import ReportLine
from exports.imports.tables.forms import ChoicesForm
from exports.imports.tables.plan import Choices, TablePlan
from exports.imports.tables.planning import make_plan
from exports.imports.tables.targets import target_choices
from exports.operations.import_table import import_table
from exports.operations.save_mapping import save_mapping


def chosen_unit(pk: int, by: By) -> Unit:
    if not (unit := Unit.objects.filter(pk=pk).first()):
        raise Refused(_("The chosen unit has been deleted in the meantime."))
    require(by, Right.IMPORT_EXPORT, unit.institution_id)
    return unit


class TableImporter(Importer):
    """Its choices are the fields of `Choices`."""

    name, right, template = "import.table", Right.IMPORT_EXPORT, "exports/imports/tables/_choices.html"
    levels, separators = list(Level)[:1:-1], Separator.choices

    def plans(self, paths: Sequence[Path], skip: Collection[str] = ()) -> Iterator[Plan]:
        (path,) = paths
        if "" in skip:
            return
        try:
            plan: Plan = self._plan(path)
        except Refused as refusal:
            plan = Unplanned(path.name, refusal, self.by)
        yield plan

    def apply(self, plan: Plan) -> None:
        assert isinstance(plan, TablePlan)
        import_table(plan, by=self.by, progress=partial(self.progress, text=_("Saving units")))

    def chosen(self, data: QueryDict, controls: Mapping[str, Mapping[str, Any]]) -> dict[str, Any]:
        if not (shown := controls.get("")):
            return dict(self.choices)
        form = ChoicesForm(data, sheets=shown["sheets"])
        if not form.is_valid():
            raise Refused(_("The choices could not be read. Go back and check them."))
        if name := form.cleaned_data["save_as"]:
            headings = (column["heading"] for column in shown["columns"])
            targets = dict(zip(headings, form.cleaned_data["target"], strict=False))
            save_mapping(name, targets, self._into().institution_id, by=self.by)
            self.notices.append(_("The mapping has been saved as “%(name)s”.") % {"name": name})
        return asdict(form.choices_after(Choices(**self.choices)))

    def targets(self) -> list[tuple[str, list[tuple[str, str]]]]:
        return target_choices(self.choices["targets"])

    def upload_url(self) -> str:
        return reverse("exports:import_table", args=[self.choices["into"]])

    def _into(self) -> Unit:
        return chosen_unit(self.choices["into"], self.by)

    def _plan(self, path: Path) -> TablePlan:
        progress = partial(self.progress, text=_("Checking rows"))
        make = partial(make_plan, file_content(path), self._into(), by=self.by, decisions=self.decisions)
        try:
            plan = make(Choices(**self.choices), progress)
        except WrongEncoding as refusal:  # shown in a preview, where another can be chosen
            plan = make(Choices(**{**self.choices, "encoding": ""}), progress)
            plan.remarks.append(ReportLine(str(refusal), is_error=True))
        plan.file = path.name
        return plan
