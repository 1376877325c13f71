"""The import of an old finding aid."""

from collections.abc import Mapping
from dataclasses import asdict
from functools import partial
from pathlib import Path
from typing import Any

from django.http import QueryDict
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from cataloguing.description.levels import Audience
from core.errors import Refused
from exports.formats.documents.lines import Document
from exports.imports.documents.lists import lists_for, proposal_of
from exports.imports.documents.outline import Outline
from exports.imports.documents.plan import DocumentChoices, DocumentPlan
from exports.imports.documents.planning import plan_document
from exports.imports.plan import Plan
from exports.imports.tables.forms import ChoicesForm
from exports.imports.tables.importer import TableImporter
from exports.models.documents import OldList
from exports.operations.work_on_lists import note_import


class DocumentImporter(TableImporter):
    """Its choices are the fields of `DocumentChoices`.

    Each plan is made from the list as it is stored then, so a correction made since the preview leads to a new one.
    """

    name, template = "import.document", "exports/imports/documents/_choices.html"
    way_back = gettext_lazy("Back to the list")

    def plan_of(self, document: Document, outline: Outline, name: str) -> DocumentPlan:
        choices, progress = DocumentChoices(**self.choices), partial(self.progress, text=_("Checking entries"))
        return plan_document(
            document, outline, name, self._into(), choices, progress, by=self.by, decisions=self.decisions
        )

    def apply(self, plan: Plan) -> None:
        super().apply(plan)
        if plan.change_set and (old_list := self._old_list()):
            note_import(old_list, plan.change_set, by=self.by)

    def chosen(self, data: QueryDict, controls: Mapping[str, Mapping[str, Any]]) -> dict[str, Any]:
        if not controls.get(""):
            return dict(self.choices)
        form = ChoicesForm(data, sheets=[])
        if not form.is_valid():
            raise Refused(_("The choices could not be read. Go back and check them."))
        choices = form.choices_after(DocumentChoices(**self.choices))
        return asdict(choices) | {"audience": choices.audience if choices.audience == Audience.INTERNAL else ""}

    def upload_url(self) -> str:
        return old_list.get_absolute_url() if (old_list := self._old_list()) else reverse("exports:import_document")

    def _old_list(self) -> OldList | None:
        return lists_for(self.by).filter(pk=self.choices["old_list"]).first()

    def _plan(self, path: Path) -> DocumentPlan:
        if not (old_list := self._old_list()):
            raise Refused(_("This list has been discarded in the meantime."))
        proposal = proposal_of(old_list)
        return self.plan_of(proposal.document, proposal.outline, old_list.name)
