"""Recording a return or a disposal."""

from django import forms
from django.http import Http404, HttpResponse
from django.shortcuts import redirect
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_http_methods, require_POST

from cataloguing.accessions.forms import text_field
from cataloguing.accessions.reading import accession_or_404, public_units_of
from cataloguing.models.accessions import Disposal
from cataloguing.operations import record_disposals as operations
from cataloguing.tracked.accession_parts import DISPOSALS
from core.history.notices import notify
from core.history.trash import refuse_if_in_trash
from core.web.forms import day_input, refusal_shown_in
from core.web.http import EditorRequest, form_page, posted, saved, whole_number


class _DisposalForm(forms.Form):
    kind = forms.ChoiceField(label=gettext_lazy("What happened"), choices=Disposal.Kind.choices)
    date = forms.DateField(label=gettext_lazy("Date"), widget=day_input(), initial=timezone.localdate)
    reach = forms.ChoiceField(
        label=gettext_lazy("It concerns"),
        choices=[("whole", gettext_lazy("the whole accession")), ("part", gettext_lazy("a part of it"))],
        widget=forms.RadioSelect,
    )
    what = text_field(gettext_lazy("What has left the house"), lines=True)
    recipient = text_field(gettext_lazy("Handed over to"))
    reason = text_field(gettext_lazy("Reason"))


@require_http_methods(["GET", "HEAD", "POST"])
def record(request: EditorRequest, pk: int) -> HttpResponse:
    accession = accession_or_404(request.user, pk)
    form = _DisposalForm(posted(request))
    if form.is_valid():
        with refusal_shown_in(form):
            values = dict(form.cleaned_data)
            row = operations.record_disposal(
                accession, by=request.user, is_whole=values.pop("reach") == "whole", **values
            )
            notify(request, _("“%(name)s” has been saved.") % {"name": row})
            return saved(redirect(accession), request.path)
    context = {"accession": accession, "has_public_units": bool(public_units_of(accession))}
    return form_page(request, "cataloguing/accessions/disposal.html", form, **context)


@require_POST
def delete(request: EditorRequest, pk: int) -> HttpResponse:
    row = DISPOSALS.rows_for(request.user).filter(pk=whole_number(pk)).first()
    if row is None:
        refuse_if_in_trash(DISPOSALS.name, whole_number(pk), by=request.user)
        raise Http404
    operations.delete_disposal(row, by=request.user)
    notify(request, _("“%(name)s” is in the trash.") % {"name": row})
    return redirect(row.accession)
