"""What the screens of the workspace share."""

from collections.abc import Callable, Iterable
from typing import Any

from django.http import HttpResponse, QueryDict
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.cache import patch_vary_headers
from django.utils.http import urlencode
from django.utils.translation import gettext as _
from django_htmx.http import push_url, trigger_client_event

from authority.headings import Heading, headings_of, successors_of
from cataloguing.elements import AREAS, ELEMENTS
from cataloguing.levels import Level, levels_within
from cataloguing.models import Unit
from cataloguing.models.preferences import UnitTemplate
from cataloguing.operations.keep_preferences import keep_pins, pins_of
from cataloguing.proposals import creators_history, rda_types, sums_from_below
from core.elements.declaration import ElementTable
from core.elements.forms import StatementForm
from core.errors import Refused
from core.http import EditorRequest, announce
from core.rights import Right, may, require

UNIT_FORM, LETTER_FORM = "unit", "letter"


def readable_unit(request: EditorRequest, pk: int) -> Unit:
    return get_object_or_404(Unit.objects.readable_by(request.user), pk=pk)


def writable_unit(request: EditorRequest, pk: int) -> Unit:
    unit = readable_unit(request, pk)
    require(request.user, Right.DESCRIBE, unit.institution_id)
    return unit


def number_in(query: QueryDict, name: str) -> int:
    text = query.get(name, "")
    return int(text) if text.isascii() and text.isdigit() and len(text) < 18 else 0


def sibling_in(query: QueryDict, parent: Unit) -> Unit | None:
    """The unit behind which a new one is to go, if it is still there."""
    return Unit.objects.filter(parent=parent, pk=number_in(query, "nach")).first()


def url_with(name: str, unit: int, **query: Any) -> str:
    given = urlencode({key: value for key, value in query.items() if value})
    return reverse(f"cataloguing:{name}", args=[unit]) + (f"?{given}" if given else "")


def current_headings(pks: Iterable[int]) -> dict[int, Heading]:
    """A draft may name a record that has since been merged into another."""
    wanted = set(pks)
    found = headings_of(wanted)
    successors = successors_of(wanted - found.keys())
    survivors = headings_of(successors.values())
    return found | {former: survivors[pk] for former, pk in successors.items()}


def units_named(request: EditorRequest, identifiers: Iterable[str]) -> dict[str, Unit]:
    wanted = list(identifiers)
    units = Unit.objects.readable_by(request.user).filter(identifier__in=wanted).defer("description")
    return {unit.identifier: unit for unit in units}


def pins_for(request: EditorRequest, form: str, elements: ElementTable, data: QueryDict | None) -> set[str]:
    """Those that the form sends become the user's pins."""
    if data is None or "restore" in data:
        return pins_of(request.user, form)
    offered = {name for name in elements if f"{name}.seen" in data}
    pins = (pins_of(request.user, form) - offered) | (offered & set(data.getlist("pin")))
    keep_pins(form, pins, by=request.user)
    return pins


def unit_form(request: EditorRequest, level: str, data: QueryDict | None, **options: Any) -> StatementForm:
    return StatementForm(
        ELEMENTS,
        data=data,
        applies_to=level,
        is_brief=level == Level.CLASS,
        unfolded=["title"],
        areas=AREAS,
        headings=current_headings,
        units=lambda identifiers: units_named(request, identifiers),
        pins=pins_for(request, UNIT_FORM, ELEMENTS, data),
        **options,
    )


def propose(form: StatementForm, what: str, unit: Unit | None, parent_id: int | None) -> str:
    """Fill the form as asked; gives the name of the first element that was filled."""
    typed = form.typed()
    if what == "types":
        found, lack = rda_types(typed), _("The vocabulary proposes nothing for these resource types.")
    elif what == "history":
        found, lack = creators_history(typed, parent_id), _("The creator's record has no biography or history.")
        found = {name: [*typed.get(name, []), *new] for name, new in found.items()}
    else:
        sums = sums_from_below(unit) if unit else {}
        found = {name: statements for name, statements in sums.items() if what in (name, "sums")}
        lack = _("The units below state nothing to sum up.")
    if not found:
        raise Refused(lack)
    form.propose(found)
    return next(iter(found))


def in_workspace(request: EditorRequest, template: str, unit: Unit, context: dict[str, Any]) -> HttpResponse:
    """The centre and right pane for htmx, or else the whole page. `unit` is the one that the tree marks."""
    ancestors, status = unit.ancestors(), context["form"].status if "form" in context else 200
    is_fragment = request.htmx.target == "workspace" and not request.htmx.history_restore_request
    context = {
        "frame": f"cataloguing/editing/{'_fragment' if is_fragment else 'workspace'}.html",
        "unit": unit,
        "ancestors": ancestors,
        "collection": ancestors[0] if ancestors else unit,
        "may_describe": may(request.user, Right.DESCRIBE, unit.institution_id),
        "may_publish": may(request.user, Right.PUBLISH, unit.institution_id),
        "may_delete": may(request.user, Right.DELETE, unit.institution_id),
        "levels_within": [level for level in levels_within(unit.level) if level != Level.COLLECTION],
        "templates": UnitTemplate.objects.filter(user=request.user).only("name", "level"),
    } | context
    response = render(request, f"cataloguing/editing/{template}.html", context, status=status)
    patch_vary_headers(response, ["HX-Request", "HX-Target"])
    return response


def after_saving(
    request: EditorRequest, form: StatementForm, unit: Unit, url: str, page: Callable[[], HttpResponse]
) -> HttpResponse:
    """Go on to `url`. For htmx, `page()` draws it at once, which saves a round trip."""
    if not request.htmx:
        return form.saved(redirect(url))
    response = page()
    if url != request.htmx.current_url_abs_path:
        push_url(response, url)
    trigger_client_event(response, "unit-changed", {"pk": unit.pk, "parent": unit.parent_id}, after="settle")
    return form.saved(announce(response, _("Saved")))
