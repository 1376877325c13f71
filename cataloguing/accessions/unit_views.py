"""The pages that lead from an accession to its units."""

from dataclasses import replace

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, ngettext
from django.views.decorators.http import require_http_methods

from cataloguing.accessions.closures import closure_in_words
from cataloguing.accessions.reading import accession_or_404, accessions_for, newest_first, tops_of
from cataloguing.accessions.starting import proposed_description
from cataloguing.accessions.taking_over import plan_for, seal_of
from cataloguing.description.elements import ELEMENTS
from cataloguing.editor.fetching import readable_unit
from cataloguing.editor.forms import description_form
from cataloguing.editor.presets import arrangements
from cataloguing.editor.views.collections import FIRST_ELEMENTS
from cataloguing.models.accessions import Accession
from cataloguing.operations import apply_accessions as operations
from core.accounts.rights import Right, require
from core.elements.declaration import table
from core.errors import Conflict
from core.history.notices import notify
from core.text.shortening import shortened
from core.web.forms import refusal_shown_in
from core.web.http import EditorRequest, form_page, go_to, own_path, posted, saved

_STEPS_SHOWN = 100
_STARTING_ELEMENTS = table(
    [
        *FIRST_ELEMENTS.values(),
        ELEMENTS["extent"],
        replace(
            ELEMENTS["acquisition"], help=gettext_lazy("It becomes public with the collection. Name nobody alive.")
        ),
    ]
)


@require_http_methods(["GET", "HEAD", "POST"])
def start_collection(request: EditorRequest, pk: int) -> HttpResponse:
    accession = accession_or_404(request.user, pk)
    if request.method != "POST" and (tops := tops_of(accession)):
        messages.info(request, _("This accession belongs to “%(title)s” already.") % {"title": tops[0]})
        return redirect(tops[0])
    offered, chosen = arrangements(), request.POST.get("arrangement", "persons")
    form = description_form(
        request.user,
        _STARTING_ELEMENTS,
        request.POST or None,
        initial=proposed_description(accession),
        draft=f"collection-of-accession-{accession.pk}",
    )
    if form.is_valid():
        headings = offered[chosen].headings if chosen in offered else []
        with form.showing_refusal():
            unit = operations.start_collection(accession, form.changes(), by=request.user, arrangement=headings)
            notify(request, _("“%(name)s” has been saved.") % {"name": unit})
            return saved(redirect(unit), unit.get_absolute_url())
    context = {
        "form": form,
        "accession": accession,
        "closure": closure_in_words(accession.closure),
        "arrangements": offered.items(),
        "chosen": chosen,
    }
    return render(request, "cataloguing/accessions/start_collection.html", context, status=form.status)


@require_http_methods(["GET", "HEAD", "POST"])
def take_over(request: EditorRequest, pk: int) -> HttpResponse:
    accession, refusal = accession_or_404(request.user, pk), ""
    back = own_path(request.GET.get("next", "")) or accession.get_absolute_url()
    if request.method == "POST":
        try:
            count = operations.take_over_conditions(accession, by=request.user, seal=request.POST.get("seal", ""))
        except Conflict as conflict:
            refusal = str(conflict)
        else:
            message = ngettext("D-18 of %(count)s unit was changed.", "D-18 of %(count)s units was changed.", count)
            notify(request, message % {"count": count})
            return redirect(back)
    steps = plan_for(accession)
    context = {
        "accession": accession,
        "closure": closure_in_words(accession.closure),
        "has_units": bool(tops_of(accession)),
        "steps": steps[:_STEPS_SHOWN],
        "more": len(steps[_STEPS_SHOWN:]),
        "changes_any": any(step.changes for step in steps),
        "seal": seal_of(steps),
        "refusal": refusal,
        "back": back,
    }
    return render(request, "cataloguing/accessions/take_over.html", context, status=409 if refusal else 200)


class _LinkForm(forms.Form):
    accession = forms.TypedChoiceField(label=gettext_lazy("Accession"), coerce=int)
    narrows = forms.BooleanField(
        label=gettext_lazy("Only this came with it, not all that it is linked to further up"), required=False
    )

    def offer(self, accessions: list[Accession]) -> None:
        choices = [(one.pk, f"{one.number} · {shortened(one.content, 60)}") for one in accessions]
        self.fields["accession"].choices = [("", ""), *choices]  # type: ignore[attr-defined]


@require_http_methods(["GET", "HEAD", "POST"])
def link_unit(request: EditorRequest, pk: int) -> HttpResponse:
    unit = readable_unit(request, pk)
    require(request.user, Right.ACCESSIONS, unit.institution_id)
    form = _LinkForm(posted(request))
    form.offer(newest_first(accessions_for(request.user).filter(institution=unit.institution_id)))
    if form.is_valid():
        with refusal_shown_in(form):
            accession = accession_or_404(request.user, form.cleaned_data["accession"])
            operations.link_unit(accession, unit, by=request.user, narrows=form.cleaned_data["narrows"])
            notify(request, _("“%(name)s” has been saved.") % {"name": accession})
            return go_to(request, unit.get_absolute_url())
    if "narrows" not in form.errors:
        del form.fields["narrows"]
    hint = _("The link holds for “%(title)s” and all units below it.") % {"title": unit}
    title = _("Link to an accession")
    return form_page(request, "core/forms/dialog.html", form, title=title, button=_("Save"), hint=hint)
