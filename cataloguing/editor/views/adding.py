"""The form for a new unit: empty, behind a sibling, from a template, or as a duplicate."""

from typing import Any

from django.http import HttpResponse, QueryDict
from django.views.decorators.http import require_http_methods

from cataloguing.arranging.shelfmarks import duplicates_of, next_shelfmarks
from cataloguing.description.elements import ELEMENTS
from cataloguing.description.levels import Audience, Level, levels_within
from cataloguing.description.proposals import copy_of, duplicate_of, with_current_links
from cataloguing.editor.fetching import writable_unit
from cataloguing.editor.forms import UNIT_FORM, UnitOptions, keep_sent_pins, unit_form
from cataloguing.editor.views.unit_page import unit_page
from cataloguing.editor.views.workspace import after_saving, in_workspace, next_unit, sibling_in, url_with
from cataloguing.models import Unit
from cataloguing.models.preferences import UnitTemplate
from cataloguing.operations.add_units import add_unit, default_audience
from cataloguing.operations.keep_preferences import pins_of
from core.elements.declaration import Description, Statement
from core.web.http import EditorRequest, whole_number


@require_http_methods(["GET", "HEAD", "POST"])
def new_unit(request: EditorRequest, pk: int) -> HttpResponse:
    parent = writable_unit(request, pk)
    if request.method != "POST":
        return _new_page(request, parent, request.GET)
    level, audience = _level(parent, request.POST.get("level")), request.POST.get("audience")
    keep_sent_pins(request, UNIT_FORM, ELEMENTS)
    form = unit_form(request, level, request.POST, draft=_draft(parent, request.GET))
    if form.is_valid():
        after = sibling_in(request.GET, parent)
        numbered = form.is_as_proposed("shelfmark") and level != Level.CLASS
        with form.showing_refusal():
            unit = add_unit(
                parent, level, form.changes(), by=request.user, after=after, audience=audience, numbered=numbered
            )
            return go_on(request, unit)
    carried = {"shelfmark.proposed": form.proposed("shelfmark")}
    return _page(request, parent, request.GET, level, audience, form=form, carried=carried)


def go_on(request: EditorRequest, saved: Unit) -> HttpResponse:
    """After saving, show the unit or start the one behind it; behind a collection comes its next child."""
    if "next" not in request.POST:
        url = saved.get_absolute_url()
        return after_saving(request, saved, url, lambda: unit_page(request, saved, is_saved=True))
    parent, query = saved.parent or saved, QueryDict(mutable=True)
    if saved.parent_id:
        query.update({"stufe": saved.level, "nach": str(saved.pk)})
    if template := whole_number(request.GET.get("vorlage")):
        query["vorlage"] = str(template)
    url = url_with("new_unit", parent.pk, **query.dict())
    return after_saving(request, saved, url, lambda: _new_page(request, parent, query, saved))


def just_saved(unit: Unit | None) -> dict[str, Any]:
    return {"saved": unit, "saved_twins": duplicates_of(unit)} if unit else {}


def with_shelfmark(description: Description, shelfmark: str) -> Description:
    return ({"shelfmark": [Statement(text=shelfmark)]} if shelfmark else {}) | description


def _new_page(request: EditorRequest, parent: Unit, query: QueryDict, saved: Unit | None = None) -> HttpResponse:
    after = sibling_in(query, parent)
    template = UnitTemplate.objects.filter(user=request.user, pk=whole_number(query.get("vorlage"))).first()
    level = _level(parent, query.get("stufe") or (template.level if template else None))
    initial = next(with_current_links([template.description])) if template else {}
    audience = default_audience(request.user, parent)
    if after:
        pins = pins_of(request.user, UNIT_FORM)
        copied = duplicate_of(after.description) if "kopie" in query else copy_of(after.description, pins)
        initial |= copied
        if after.audience == Audience.INTERNAL and (copied or saved):
            audience = Audience.INTERNAL
    proposed = "" if level == Level.CLASS else next_shelfmarks(parent, 1, after)[0]
    form = unit_form(request, level, None, initial=with_shelfmark(initial, proposed), draft=_draft(parent, query))
    carried = {"shelfmark.proposed": proposed}
    return _page(request, parent, query, level, audience, form=form, carried=carried, **just_saved(saved))


def _level(parent: Unit, wanted: str | None) -> str:
    return wanted if wanted in levels_within(parent.level) else max(Level.FILE, parent.level, key=Level.values.index)


def _draft(parent: Unit, query: QueryDict) -> str:
    return f"new-{parent.pk}-{'copy' if 'kopie' in query else _level(parent, query.get('stufe'))}"


def _page(
    request: EditorRequest, parent: Unit, query: QueryDict, level: str, audience: str | None, **context: Any
) -> HttpResponse:
    kept = {name: query.get(name) for name in ("stufe", "nach", "vorlage", "kopie")}
    after, template = whole_number(query.get("nach")), whole_number(query.get("vorlage"))
    context |= {
        "action": url_with("new_unit", parent.pk, **kept),
        "next": next_unit(parent.pk, level, after, template),
        "options": UnitOptions(None, level, audience),
        "levels": levels_within(parent.level),
    }
    return in_workspace(request, "new_unit", parent, context)
