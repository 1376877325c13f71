"""Drawing the workspace, and going from one of its screens to the next."""

from collections.abc import Callable
from typing import Any, NamedTuple
from urllib.parse import urlencode

from django.db.models import QuerySet
from django.http import HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.utils.cache import patch_vary_headers
from django.utils.translation import gettext as _
from django_htmx.http import push_url, trigger_client_event

from cataloguing.description.levels import Level, levels_within
from cataloguing.editor.forms import UNIT_STOCK
from cataloguing.models import Unit
from cataloguing.models.preferences import UnitTemplate
from cataloguing.store.turns import holder_of_units
from core.accounts.rights import Right, may
from core.db.prepared import Prepared, Slot
from core.web.addresses import address_of
from core.web.http import EditorRequest, saved, whole_number


def in_workspace(request: EditorRequest, template: str, unit: Unit, context: dict[str, Any]) -> HttpResponse:
    """The centre and right pane for htmx, or else the whole page. `unit` is the one that the tree marks."""
    ancestors, status = unit.ancestors(), context["form"].status if "form" in context else 200
    is_fragment = request.htmx.target == "workspace" and not request.htmx.history_restore_request
    edited = context.get("letter") if template == "new_unit" else unit
    context = {
        "frame": f"cataloguing/editor/{'_fragment' if is_fragment else 'workspace'}.html",
        "unit": unit,
        "stock": UNIT_STOCK,
        "ancestors": ancestors,
        "collection": ancestors[0] if ancestors else unit,
        "may_describe": may(request.user, Right.DESCRIBE, unit.institution_id),
        "may_publish": may(request.user, Right.PUBLISH, unit.institution_id),
        "may_delete": may(request.user, Right.DELETE, unit.institution_id),
        "held_by": holder_of_units([edited] if edited else [], adding_to=unit),
        "levels_within": [level for level in levels_within(unit.level) if level != Level.COLLECTION],
        "templates": _templates_of(request.user.pk),
    } | context
    response = render(request, f"cataloguing/editor/{template}.html", context, status=status)
    patch_vary_headers(response, ["HX-Request", "HX-Target"])
    return response


@Prepared
def _templates_of(user: Slot) -> QuerySet[UnitTemplate]:
    return UnitTemplate.objects.filter(user=user).only("name", "level")


class NextForm(NamedTuple):
    """What “Save and next” leads to, as far as the browser must know it to show that form before the answer."""

    action: str
    draft: str
    heading: str


def after_saving(
    request: EditorRequest, unit: Unit, url: str, page: Callable[[], HttpResponse], edit_url: str = ""
) -> HttpResponse:
    """Go on to `url`. For the workspace's script, `page()` draws it at once, which saves a round trip."""
    if not request.htmx:
        return redirect(url)
    response = push_url(page(), url)
    trigger_client_event(response, "unit-changed", {"pk": unit.pk, "parent": unit.parent_id})
    return saved(response, edit_url or unit.get_absolute_url())


def next_unit(parent_pk: int, level: str | None, after: int | None, template: int = 0) -> NextForm:
    level_of_child = level or Level.FILE
    action = url_with("new_unit", parent_pk, stufe=level, nach=after, vorlage=template)
    heading = _("New: %(level_label)s") % {"level_label": Level(level_of_child).label}
    return NextForm(action, f"new-{parent_pk}-{level_of_child}", heading)


def url_with(name: str, unit: int, **query: Any) -> str:
    address, given = address_of(f"cataloguing:{name}", unit), {key: value for key, value in query.items() if value}
    return f"{address}?{urlencode(given, doseq=True)}" if given else address


def sibling_in(query: QueryDict, parent: Unit) -> Unit | None:
    """The unit behind which a new one is to go, if it is still there."""
    return Unit.objects.filter(parent=parent, pk=whole_number(query.get("nach"))).first()
