"""A unit in the workspace: its form, or its description for those who may only read."""

from typing import NamedTuple

from django.db.models import QuerySet
from django.http import HttpResponse, QueryDict

from authority.description.headings import headings_of
from cataloguing.description.elements import ELEMENTS
from cataloguing.description.levels import Level, levels_within
from cataloguing.description.links import linked_records
from cataloguing.editor.forms import UnitForm, UnitOptions, unit_form
from cataloguing.editor.new_units import NewUnit
from cataloguing.editor.views.side import side_of
from cataloguing.editor.views.workspace import in_workspace
from cataloguing.materials.choosing import Kind, Materials
from cataloguing.materials.kinds import LETTER
from cataloguing.models import Unit
from cataloguing.titles.mark import has_built_title
from core.accounts.rights import Right, may
from core.db.prepared import Prepared, Slot
from core.elements.showing import shown_elements
from core.web.http import EditorRequest

CHILDREN_SHOWN = 25


def unit_page(request: EditorRequest, unit: Unit, materials: Materials, *, is_saved: bool = False) -> HttpResponse:
    if may(request.user, Right.DESCRIBE, unit.institution_id):
        kind = materials.kind_of(unit.level, unit.description)
        return form_page(request, unit, edit_forms(request, unit, materials, kind, None), is_saved=is_saved)
    side = side_of(request, unit)
    headings = headings_of(linked_records([unit.description]))
    shown = shown_elements(ELEMENTS, unit.description, headings, side["references"].units)
    return in_workspace(request, "unit_read_only", unit, side | {"shown": shown})


class EditForms(NamedTuple):
    form: UnitForm
    options: UnitOptions
    kind: Kind


def edit_forms(
    request: EditorRequest, unit: Unit, materials: Materials, kind: Kind, data: QueryDict | None
) -> EditForms:
    layout = materials.layout(kind.material)
    form = unit_form(request, unit.level, kind.material, layout, data, unit, draft=f"unit-{unit.pk}")
    return EditForms(form, UnitOptions(data, unit.level, unit.audience), kind)


def form_page(
    request: EditorRequest, unit: Unit, forms: EditForms, *, focus: str = "", is_saved: bool = False
) -> HttpResponse:
    above, form = _level_of.first(unit.parent_id or 0), forms.form
    context = {
        "form": form,
        "action": unit.get_absolute_url(),
        "levels": levels_within(above) if above else [Level.COLLECTION],
        "options": forms.options,
        "children": _first_children(unit) if unit.level == Level.CLASS else (),
        "next": NewUnit.following(unit, forms.kind, request.POST),
        "focus": focus,
        "is_saved": is_saved,
    }
    if form.material is LETTER:
        built = unit.title if has_built_title(unit.description) else ""
        context["proposed"] = {"title": form.proposed("title") if form.is_bound else built}
    return in_workspace(request, "unit", unit, side_of(request, unit) | context)


@Prepared
def _level_of(pk: Slot) -> QuerySet[Unit, str]:
    return Unit.stored.filter(pk=pk).values_list("level", flat=True)


def _first_children(heading: Unit) -> list[Unit]:
    """A heading's form is short, which leaves room for the titles that the tree has to cut off."""
    return list(Unit.objects.children_of(heading.pk).defer("description")[:CHILDREN_SHOWN])
