"""The pages on which an institution adjusts its forms."""

from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.text import format_lazy
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from cataloguing.materials.choosing import Materials
from cataloguing.materials.elements import FORM_ELEMENTS
from cataloguing.materials.kinds import MATERIALS, Material
from cataloguing.operations.adjust_forms import adjust_form, reset_form
from core.accounts.rights import Right, institutions_for, require
from core.elements import parts
from core.elements.cleaning import clean_description
from core.elements.declaration import WIDTHS, Description, Element, ElementTable, Part, Value, table
from core.elements.forms import StatementForm
from core.history.notices import notify
from core.models import Institution
from core.web.http import EditorRequest, saved
from core.web.merging_form import locked_if_posted

_OFFERED = tuple(
    (name, format_lazy("{} {}", element.number, element.label))
    for name, element in FORM_ELEMENTS.items()
    if not element.read_only
)
_FIELDS = Element(
    "fields",
    "",
    _("Fields"),
    _("A row has room for twelve twelfths. Alt+↑ and Alt+↓ move a field."),
    (
        Part("text", _("Field"), Value.CHOICE, choices=_OFFERED, essential=True),
        Part("kind", _("Width"), Value.CHOICE, choices=tuple((str(width), f"{width}/12") for width in WIDTHS)),
    ),
    repeatable=True,
    has_internal=False,
)
_TYPES = Element(
    "types",
    "",
    _("Further resource types"),
    _("Units of these types get this form too."),
    (parts.term("resource_types"),),
    repeatable=True,
    has_internal=False,
)


@require_safe
def layouts(request: EditorRequest) -> HttpResponse:
    require(request.user, Right.ADMINISTER)
    listed = [(one, _cards(Materials(one.pk))) for one in institutions_for(request.user, Right.ADMINISTER)]
    return render(request, "cataloguing/materials/layouts.html", {"institutions": listed})


@require_http_methods(["GET", "HEAD", "POST"])
def layout(request: EditorRequest, pk: int, name: str) -> HttpResponse:
    institution, material = _named(request, pk, name)
    with locked_if_posted(request):
        materials, elements = Materials(pk), _elements(material)
        stored = _as_description(materials, material)
        form = StatementForm(elements, stored, request.POST or None, draft=f"layout-{pk}-{name}")
        if form.is_valid():
            with form.showing_refusal():
                chosen = stored | clean_description(elements, form.changes())
                fields = [(s["text"], int(s.get("kind") or FORM_ELEMENTS[s["text"]].width)) for s in chosen["fields"]]
                adjust_form(institution, material, fields, [s["text"] for s in chosen["types"]], by=request.user)
                notify(request, gettext("“%(name)s” was saved.") % {"name": material.label})
                return saved(redirect(request.path), request.path)
    context = {"institution": institution, "form": form, **_card(materials, material)}
    return render(request, "cataloguing/materials/layout.html", context, status=form.status)


@require_POST
def reset(request: EditorRequest, pk: int, name: str) -> HttpResponse:
    institution, material = _named(request, pk, name)
    reset_form(institution, material, by=request.user)
    notify(request, gettext("“%(name)s” is as it was supplied.") % {"name": material.label})
    return redirect("cataloguing:layout", pk, name)


def _named(request: EditorRequest, pk: int, name: str) -> tuple[Institution, Material]:
    require(request.user, Right.ADMINISTER)
    if name not in MATERIALS:
        raise Http404
    return get_object_or_404(institutions_for(request.user, Right.ADMINISTER), pk=pk), MATERIALS[name]


def _elements(material: Material) -> ElementTable:
    """The level alone leads to a form that has no usual resource types."""
    return table([_FIELDS, _TYPES] if material.resource_types else [_FIELDS])


def _as_description(materials: Materials, material: Material) -> Description:
    return {
        "fields": [{"text": name, "kind": str(width)} for name, width in materials.layout(material).items()],
        "types": [{"text": name} for name in materials.further_types(material)],
    }


def _cards(materials: Materials) -> list[dict[str, object]]:
    return [_card(materials, material) for material in MATERIALS.values()]


def _card(materials: Materials, material: Material) -> dict[str, object]:
    return {
        "material": material,
        "is_adjusted": materials.is_adjusted(material),
        "fields": [(FORM_ELEMENTS[name].label, width) for name, width in materials.layout(material).items()],
    }
