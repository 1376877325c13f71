"""Grouping, sorting, renumbering and deleting the selected units."""

from collections.abc import Sequence
from typing import Any

from django.forms import Form
from django.http import HttpResponse
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext, pgettext
from django.views.decorators.http import require_http_methods

from cataloguing.arranging import jobs
from cataloguing.arranging.forms import GroupForm, RenumberForm, SortForm
from cataloguing.arranging.parameters import parameters, selection, tree_changed
from cataloguing.arranging.shelfmarks import next_shelfmarks, series_in, stored_pattern
from cataloguing.models import Unit
from cataloguing.models.unit import HISTORY_KIND
from cataloguing.operations.delete_units import delete_units
from cataloguing.operations.group_units import group_units
from cataloguing.operations.move_units import in_sibling_order
from cataloguing.operations.renumber_units import Reach, clashes, plan_renumbering, reached_by, renumber_units
from cataloguing.operations.set_shelfmark_pattern import right_to_set_pattern
from cataloguing.operations.sort_units import sort_children
from cataloguing.review.own_version import OwnVersion
from cataloguing.tree.selection import branch_pks, subject_of, tops_of
from cataloguing.tree.walking import pks_on
from core.accounts.rights import Right, may
from core.db.turns import is_many
from core.history.notices import notify
from core.jobs import start_job
from core.review.waiting import touched_by
from core.web.http import EditorRequest, form_page, go_to, whole_number

dialog = require_http_methods(["GET", "POST"])
_PLAIN = "core/forms/dialog.html"


@dialog
def group(request: EditorRequest) -> HttpResponse:
    units = in_sibling_order(tops_of(selection(request), OwnVersion(request.user)))
    proposal = next_shelfmarks(Unit.stored.get(pk=units[0].parent_id or 0), after=units[0])[0]
    form = GroupForm(request.POST or None, initial={"shelfmark": proposal})
    if not form.is_valid():
        title = ngettext("Put %(count)s unit into a new file", "Group %(count)s units into a new file", len(units))
        return _show(request, _PLAIN, form, title % {"count": len(units)}, button=pgettext("verb", "Group"))
    made = group_units(units, {name: [{"text": text}] for name, text in form.cleaned_data.items()}, by=request.user)
    notify(request, _("The units now lie in “%(title)s”.") % {"title": made})
    return tree_changed(reveal=[units[0].pk], select=made.pk, asked=request.POST.get("units", "").split(","))


@dialog
def sort(request: EditorRequest) -> HttpResponse:
    """The children of the selected unit; if it has none, or several are selected, their siblings."""
    units = selection(request)
    parent = units[0] if _is_one_branch(request, units) else (units[0].parent or units[0])
    form = SortForm(request.POST or None)
    if not form.is_valid():
        count = len(OwnVersion(request.user).child_pks(parent.pk))
        title = ngettext("Sort the unit in “%(parent)s”", "Sort the %(count)s units in “%(parent)s”", count)
        hint = _("Numbers count as numbers: 2 comes before 10. Units without a value go to the end.")
        return _show(request, _PLAIN, form, title % {"count": count, "parent": parent}, hint=hint, button=_("Sort"))
    sort_children(parent, form.cleaned_data["order"], by=request.user, descending=form.cleaned_data["descending"])
    notify(request, _("The units in “%(title)s” are sorted.") % {"title": parent})
    return tree_changed()


@dialog
def renumber(request: EditorRequest) -> HttpResponse:
    units = selection(request)
    form = RenumberForm(request.POST or _renumbering_proposal(request, units))
    if not may(request.user, right_to_set_pattern(units[0]), units[0].institution_id):
        del form.fields["remember"]
    template, title = "cataloguing/arranging/_renumber.html", _("Renumber shelfmarks")
    if not form.is_valid():
        return _show(request, template, form, title)
    if "apply" in request.POST:
        if is_many(count := len(reached_by(units, form.cleaned_data["reach"], request.user))):
            job = start_job(
                jobs.renumber,
                title=f"{title}: {subject_of(units)}",
                by=request.user,
                institution_id=units[0].institution_id,
                selection=jobs.as_selection(units),
                choices=form.cleaned_data,
                units=count,
            )
            return go_to(request, job.get_absolute_url())
        notify(request, jobs.renumbered_message(renumber_units(units, by=request.user, **form.cleaned_data)))
        return tree_changed()
    plan = plan_renumbering(
        units, *(form.cleaned_data[name] for name in ("pattern", "reach", "start")), by=request.user
    )
    examples = [*plan[:4], None, plan[-1]] if len(plan) > 6 else plan
    return _show(request, template, form, title, count=len(plan), examples=examples, clashes=clashes(plan))


@dialog
def delete(request: EditorRequest) -> HttpResponse:
    tops = tops_of(selection(request, Right.DELETE))
    count = len(pks := branch_pks(tops))
    if request.method == "GET":
        waiting = touched_by(request.user, HISTORY_KIND, pks, with_links=True)
        context = {"units": tops, "below": count - len(tops), "waiting": waiting}
        return _show(request, "cataloguing/arranging/_delete.html", Form(), _("Delete"), **context)
    if is_many(count):
        job = start_job(
            jobs.delete,
            title=f"{_('Delete')}: {subject_of(tops)}",
            by=request.user,
            institution_id=tops[0].institution_id,
            tops=jobs.as_selection(tops),
            units=count,
        )
        return go_to(request, job.get_absolute_url())
    current = Unit.objects.filter(pk=whole_number(request.POST.get("current"))).first()
    notify(request, jobs.deleted_message(tops[0], delete_units(tops, by=request.user)))
    if any(top.parent_id is None for top in tops):
        return go_to(request, reverse("cataloguing:collections"))
    line = pks_on(current.path) if current else []
    if gone := next((top for top in tops if top.pk in line), None):
        above = reverse("cataloguing:unit", args=[gone.parent_id])
        return tree_changed(open=above, gone=line[-1], select=gone.parent_id)
    return tree_changed()


def _is_one_branch(request: EditorRequest, units: Sequence[Unit]) -> bool:
    return len(units) == 1 and any(OwnVersion(request.user).children(units[0].pk, most=1))


def _renumbering_proposal(request: EditorRequest, units: Sequence[Unit]) -> dict[str, Any]:
    is_branch = _is_one_branch(request, units)
    parent = units[0] if is_branch else (units[0].parent or units[0])
    series = series_in(parent)
    pattern = stored_pattern(parent.collection_id) or (series.pattern if series else "#")
    return {"reach": Reach.BRANCH if is_branch else Reach.SELECTED, "pattern": pattern, "start": 1, "keep_old": True}


def _show(request: EditorRequest, template: str, form: Form, title: str, **context: object) -> HttpResponse:
    carried = {name: parameters(request).get(name, "") for name in ("units", "current")}
    return form_page(request, template, form, title=title, carried=carried, **context)
