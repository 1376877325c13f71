"""The dialog in which an institution chooses its recipients."""

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods

from core.accounts.rights import Right, institutions_for, require
from core.history.notices import notify
from core.web.forms import refusal_shown_in
from core.web.http import EditorRequest, form_page, go_to, posted
from core.web.merging_form import locked_if_posted
from exports.deliveries.forms import RecipientsForm
from exports.deliveries.recipients import recipients_of
from exports.deliveries.views.access import page_behind_dialog
from exports.operations.choose_recipients import choose_recipients


@require_http_methods(["GET", "HEAD", "POST"])
def recipients(request: EditorRequest, pk: int) -> HttpResponse:
    institution = get_object_or_404(institutions_for(request.user), pk=pk)
    require(request.user, Right.ADMINISTER, pk)
    with locked_if_posted(request):
        form = RecipientsForm(posted(request), used=[card.name for card in recipients_of([pk])[pk]])
        if form.is_valid():
            with refusal_shown_in(form):
                names = [name for name, is_used in form.cleaned_data.items() if is_used]
                choose_recipients(institution, names, by=request.user)
                notify(request, _("The recipients have been saved."))
                return go_to(request, page_behind_dialog(request, reverse("exports:deliveries")))
    title = _("Recipients of “%(name)s”") % {"name": institution}
    hint = _("The delivery pages show only these. The others stay within reach, and no kept delivery is lost.")
    return form_page(request, "core/forms/dialog.html", form, title=title, hint=hint, button=_("Save"))
