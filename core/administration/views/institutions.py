"""Managing institutions. Adding one asks the GND service, so that view lies in `konvolut.views.setup`."""

from django.contrib import messages
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from core.accounts.rights import Right, institutions_for, require
from core.administration.forms import InstitutionForm
from core.models import Institution
from core.operations.institutions import change_institution, remove_institution
from core.spreadsheets.lists import Columns, spreadsheet, wants_spreadsheet
from core.web.forms import refusal_shown_in
from core.web.http import EditorRequest, form_page, own_path, posted
from core.web.merging_form import locked_if_posted


@require_safe
def institutions(request: EditorRequest) -> HttpResponseBase:
    require(request.user, Right.ADMINISTER)
    listed = institutions_for(request.user, Right.ADMINISTER).order_by("name")
    if wants_spreadsheet(request):
        columns: Columns[Institution] = [
            (_("Name"), lambda institution: institution.name),
            (_("ISIL"), lambda institution: institution.isil),
            (_("Sector"), lambda institution: institution.sector),
            (_("Federal state"), lambda institution: institution.state),
        ]
        return spreadsheet(request, _("Institutions"), columns, listed)
    return render(request, "core/administration/institutions.html", {"institutions": listed})


def institution(request: EditorRequest, pk: int) -> HttpResponse:
    require(request.user, Right.ADMINISTER)
    back = own_path(request.GET.get("zurueck", "")) or reverse("core:institutions")
    with locked_if_posted(request):
        institution = get_object_or_404(institutions_for(request.user, Right.ADMINISTER), pk=pk)
        initial = {key: getattr(institution, key) for key in InstitutionForm.base_fields}
        form = InstitutionForm(posted(request), initial=initial)
        if form.is_valid():
            with refusal_shown_in(form):
                saved = change_institution(institution, by=request.user, **form.cleaned_data)
                messages.success(request, _("“%(name)s” was saved.") % {"name": saved})
                return redirect(back)
    return form_page(request, "core/administration/institution.html", form, institution=institution, back=back)


@require_POST
def remove(request: EditorRequest, pk: int) -> HttpResponse:
    institution = get_object_or_404(institutions_for(request.user), pk=pk)
    remove_institution(institution, by=request.user)
    messages.success(request, _("“%(name)s” was deleted.") % {"name": institution})
    return redirect("core:institutions")
