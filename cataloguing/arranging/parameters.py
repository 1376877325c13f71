"""Reads the selected units from a request, and tells the tree in the browser of a change."""

import re
from itertools import islice

from django.http import HttpResponse, QueryDict

from cataloguing.models import Unit
from cataloguing.tree.selection import selected_units
from core.accounts.rights import Right, require
from core.web.http import EditorRequest, close_dialog

_NUMBER = re.compile(r"(?<![0-9])[0-9]{1,15}(?![0-9])")


def parameters(request: EditorRequest) -> QueryDict:
    return request.POST if request.method == "POST" else request.GET


def numbers(text: str | None, most: int = 2000) -> list[int]:
    return [int(found[0]) for found in islice(_NUMBER.finditer(text or ""), most)]


def selection(request: EditorRequest, right: Right = Right.DESCRIBE) -> list[Unit]:
    require(request.user, right)
    units = selected_units(parameters(request).get("units", ""), request.user)
    require(request.user, right, units[0].institution_id)
    return units


def tree_changed(**detail: object) -> HttpResponse:
    """`reveal` names units to bring into view, `select` one to select, and `open` a page for the workspace.

    The tree selects only while its selection is still what was `asked`, and opens only while it shows the unit `gone`.
    """
    return close_dialog("tree-changed", **detail)
