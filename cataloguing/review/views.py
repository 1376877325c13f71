"""The queue of proposals, and the decisions on them."""

from collections.abc import Iterator
from contextlib import contextmanager

from django import forms
from django.contrib import messages
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, ngettext
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from cataloguing.arranging.parameters import numbers, parameters
from cataloguing.operations.review_proposals import (
    LONGEST_COMMENT,
    accept_proposals,
    discard_proposals,
    latest_change,
    return_proposals,
)
from cataloguing.review import jobs
from cataloguing.review.cards import cards_of
from cataloguing.review.queue import Queue
from core.db.turns import is_many
from core.errors import Forbidden, Refused
from core.history.kinds import kind_named
from core.history.notices import notify
from core.jobs import start_job
from core.models import Proposal
from core.review.reading import reviewed_by
from core.spreadsheets.lists import Columns, spreadsheet, wants_spreadsheet
from core.web.forms import refusal_shown_in
from core.web.http import EditorRequest, form_page, go_to, page_of, whole_number

_ON_A_PAGE = 25


class ReturnForm(forms.Form):
    comment = forms.CharField(label=gettext_lazy("What is to be changed?"), max_length=LONGEST_COMMENT)


@require_safe
def queue(request: EditorRequest) -> HttpResponseBase:
    seen, listed = latest_change(), Queue(request.user, request.GET)
    if wants_spreadsheet(request):
        return spreadsheet(request, _("Review proposals"), _columns(listed), listed.proposals().iterator(500))
    page = page_of(request, listed.firsts(), _ON_A_PAGE)
    reviews_any = listed.proposals().filter(reviewed_by(request.user)).exists()
    context = {"queue": listed, "page": page, "items": list(cards_of(listed.groups(page), request.user)), "seen": seen}
    return render(request, "cataloguing/review/queue.html", context | {"reviews_any": reviews_any})


@require_POST
def accept(request: EditorRequest) -> HttpResponse:
    pks, seen, back = _chosen(request), whole_number(request.POST.get("seen")), back_to_queue(request)
    overrule = "overrule" in request.POST
    if is_many(len(pks)):
        title, by = _("Accept proposals"), request.user
        job = start_job(jobs.accept, title=title, by=by, pks=pks, seen=seen, back=back, overrule=overrule)
        return redirect(job)
    with _telling_refusal(request):
        outcome = accept_proposals(pks, by=request.user, seen=seen, overrule=overrule)
        notify(request, jobs.accepted_message(outcome))
    return redirect(back)


@require_POST
def discard(request: EditorRequest) -> HttpResponse:
    with _telling_refusal(request):
        count = discard_proposals(_chosen(request), by=request.user)
        text = ngettext("%(count)s proposal has been discarded.", "%(count)s proposals have been discarded.", count)
        notify(request, text % {"count": count})
    return redirect(back_to_queue(request))


@require_http_methods(["GET", "POST"])
def give_back(request: EditorRequest) -> HttpResponse:
    form, pks = ReturnForm(request.POST or None), _chosen(request)
    if not pks:
        raise Refused(_("No proposal is selected."))
    if form.is_valid():
        with refusal_shown_in(form):
            count = return_proposals(pks, form.cleaned_data["comment"], by=request.user)
            text = ngettext("%(count)s proposal has been returned.", "%(count)s proposals have been returned.", count)
            notify(request, text % {"count": count})
            return go_to(request, back_to_queue(request))
    title = ngettext("Return the proposal", "Return %(count)s proposals", len(pks)) % {"count": len(pks)}
    carried = {"one": ",".join(map(str, _cards_named(request)))}
    return form_page(request, "core/forms/dialog.html", form, title=title, button=_("Return"), carried=carried)


@contextmanager
def _telling_refusal(request: EditorRequest) -> Iterator[None]:
    """The list then shows how things stand now."""
    try:
        yield
    except Forbidden:
        raise
    except Refused as refusal:
        messages.warning(request, str(refusal))


def _chosen(request: EditorRequest) -> list[int]:
    """One by its own button, all that the filters give, or those that are ticked."""
    listed = Queue(request.user, request.GET)
    if "all" in parameters(request):
        return list(listed.proposals().filter(reviewed_by(request.user)).values_list("pk", flat=True))
    return listed.whole(_cards_named(request))


def _cards_named(request: EditorRequest) -> list[int]:
    sent = parameters(request)
    return numbers(sent.get("one") or sent.get("overrule") or ",".join(sent.getlist("proposal")))


def back_to_queue(request: EditorRequest) -> str:
    kept = {name: request.GET[name] for name in ("stand", "bestand", "person", "seite") if request.GET.get(name)}
    return reverse("cataloguing:review", query=kept)


def _columns(listed: Queue) -> Columns[Proposal]:
    collections = {choice.value: choice.label for choice in listed.collections()}
    return [
        (_("Title or name"), lambda one: one.label),
        (_("Lies in"), lambda one: collections.get(str(one.scope), str(kind_named(one.kind).label))),
        (_("Proposed by"), lambda one: one.author.display_name),
        (_("Last changed"), lambda one: one.changed_at),
        (_("Elements"), lambda one: ", ".join(map(kind_named(one.kind).key_label, one.after))),
        (_("Returned by"), lambda one: one.returned_by),
        (_("Comment"), lambda one: one.comment),
    ]
