"""Drawing the workspace, and going from one of its screens to the next."""

from collections.abc import Callable
from typing import Any

from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.cache import patch_vary_headers
from django_htmx.http import push_url, trigger_client_event

from cataloguing.description.levels import Level, levels_within
from cataloguing.editor.forms import UNIT_STOCK
from cataloguing.materials.kinds import NEW_DOCUMENTS
from cataloguing.models import Unit
from cataloguing.operations.keep_preferences import templates_for
from cataloguing.review.own_version import OwnVersion
from cataloguing.store.turns import holder_of_units
from core.accounts.rights import Right, may
from core.history.notices import show_cautions
from core.web.http import EditorRequest, saved


def in_workspace(
    request: EditorRequest, template: str, unit: Unit, context: dict[str, Any], ancestors: list[Unit] | None = None
) -> HttpResponse:
    """The centre and right pane for htmx, or else the whole page. `unit` is the one that the tree marks."""
    if ancestors is None:
        ancestors = OwnVersion(request.user).ancestors(unit)
    status = context["form"].status if "form" in context else 200
    is_fragment = request.htmx.target == "workspace" and not request.htmx.history_restore_request
    context = {
        "frame": f"cataloguing/editor/{'_fragment' if is_fragment else 'workspace'}.html",
        "unit": unit,
        "stock": UNIT_STOCK,
        "ancestors": ancestors,
        "collection": ancestors[0] if ancestors else unit,
        "may_describe": may(request.user, Right.DESCRIBE, unit.institution_id),
        "may_publish": may(request.user, Right.PUBLISH, unit.institution_id),
        "may_delete": may(request.user, Right.DELETE, unit.institution_id),
        "held_by": holder_of_units([] if template == "new_unit" else [unit], adding_to=unit),
        "may_adjust": may(request.user, Right.ADMINISTER, unit.institution_id),
        "new_documents": NEW_DOCUMENTS,
        "levels_within": [level for level in levels_within(unit.level) if level != Level.COLLECTION],
        "templates": templates_for(request.user.pk, unit.institution_id),
    } | context
    response = render(request, f"cataloguing/editor/{template}.html", context, status=status)
    patch_vary_headers(response, ["HX-Request", "HX-Target"])
    return response


def after_saving(request: EditorRequest, unit: Unit, url: str, page: Callable[[], HttpResponse]) -> HttpResponse:
    """Go on to `url`. For the workspace's script, `page()` draws it at once, which saves a round trip."""
    show_cautions(request)
    if not request.htmx:
        return redirect(url)
    response = push_url(page(), url)
    trigger_client_event(response, "unit-changed", {"pk": unit.pk, "parent": unit.parent_id})
    return saved(response, unit.get_absolute_url())
