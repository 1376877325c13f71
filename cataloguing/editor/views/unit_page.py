"""A unit in the workspace: its form, or its description for those who may only read."""

from typing import Any, NamedTuple

from django.http import HttpResponse, QueryDict

from cataloguing.description.elements import ELEMENTS
from cataloguing.description.levels import Level, levels_within
from cataloguing.description.links import linked_records
from cataloguing.editor.forms import UnitForm, UnitOptions, unit_form
from cataloguing.editor.lookups import FormLookups
from cataloguing.editor.new_units import NewUnit
from cataloguing.editor.views import letters
from cataloguing.editor.views.side import side_of
from cataloguing.editor.views.workspace import in_workspace
from cataloguing.materials.choosing import Kind
from cataloguing.materials.kinds import LETTER
from cataloguing.models import Unit
from cataloguing.review.own_version import OwnVersion
from cataloguing.stacks.locations import at_present_places
from cataloguing.titles.mark import has_built_title
from core.accounts.rights import Right, may
from core.elements.showing import shown_elements
from core.review.correcting import Correction
from core.web.http import EditorRequest

CHILDREN_SHOWN = 25


def unit_page(
    request: EditorRequest, unit: Unit, lookups: FormLookups, *, correction: Correction | None = None, **shown: Any
) -> HttpResponse:
    if may(request.user, Right.DESCRIBE, unit.institution_id):
        return form_page(request, unit, edit_forms(unit, lookups, None, correction), **shown)
    at_present_places([unit])
    side = side_of(unit, lookups)
    headings = lookups.headings(linked_records([unit.description]))
    elements = shown_elements(ELEMENTS, unit.description, headings, side["references"].units)
    return in_workspace(request, "unit_read_only", unit, side | {"shown": elements})


class EditForms(NamedTuple):
    form: UnitForm
    options: UnitOptions
    kind: Kind
    lookups: FormLookups
    correction: Correction | None


def edit_forms(
    unit: Unit, lookups: FormLookups, data: QueryDict | None, correction: Correction | None = None
) -> EditForms:
    at_present_places([unit])
    kind = lookups.kind_of(unit.level, unit.description)
    layout = lookups.materials.layout(kind.material)
    draft = f"proposal-{correction.proposal.pk}" if correction else f"unit-{unit.pk}"
    is_built = kind.material is LETTER and has_built_title(unit.description)
    placeholders = letters.placeholders_for(unit.description) if is_built else {}
    form = unit_form(lookups, unit.level, kind.material, layout, data, unit, draft=draft, placeholders=placeholders)
    return EditForms(form, UnitOptions(data, unit.level, unit.audience), kind, lookups, correction)


def form_page(
    request: EditorRequest,
    unit: Unit,
    forms: EditForms,
    *,
    focus: str = "",
    is_saved: bool = False,
    queue_url: str = "",
) -> HttpResponse:
    """`queue_url` leads on to the next proposal, once this unit's has been accepted."""
    own, form = OwnVersion(request.user), forms.form
    ancestors = own.ancestors(unit)
    context = {
        "form": form,
        "materials": forms.lookups.materials,
        "action": forms.correction.form_url if forms.correction else unit.get_absolute_url(),
        "correction": forms.correction,
        "queue_url": queue_url,
        "levels": levels_within(ancestors[-1].level) if ancestors else [Level.COLLECTION],
        "options": forms.options,
        "children": _first_children(unit, own) if unit.level == Level.CLASS else (),
        "next": NewUnit.following(unit, forms.kind, request.POST),
        "focus": focus,
        "is_saved": is_saved,
    }
    if form.material is LETTER:
        built = unit.title if has_built_title(unit.description) else ""
        context["proposed"] = {"title": form.proposed("title") if form.is_bound else built}
    return in_workspace(request, "unit", unit, side_of(unit, forms.lookups) | context, ancestors)


def _first_children(heading: Unit, own: OwnVersion) -> list[Unit]:
    """A heading's form is short, which leaves room for the titles that the tree has to cut off."""
    pks = [place.pk for place in own.children(heading.pk, most=CHILDREN_SHOWN)]
    children = Unit.objects.defer("description").in_bulk(pks)
    return own.of_all(children[pk] for pk in pks if pk in children)
