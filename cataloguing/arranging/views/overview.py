"""The page with a collection's progress and its shelfmark pattern."""

from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods

from cataloguing.arranging.forms import PatternForm
from cataloguing.arranging.overview import Overview
from cataloguing.arranging.shelfmarks import next_shelfmarks, stored_pattern
from cataloguing.editor.fetching import readable_unit
from cataloguing.operations.set_shelfmark_pattern import right_to_set_pattern, set_shelfmark_pattern
from core.accounts.rights import may, require
from core.history.notices import notify
from core.web.http import EditorRequest, saved
from core.web.merging_form import locked_if_posted


@require_http_methods(["GET", "HEAD", "POST"])
def overview(request: EditorRequest, pk: int) -> HttpResponse:
    collection = readable_unit(request, pk).collection
    if request.method == "POST":
        require(request.user, right_to_set_pattern(collection), collection.institution_id)
    with locked_if_posted(request):
        form = PatternForm(request.POST or None, initial={"pattern": stored_pattern(collection.pk)})
        if form.is_valid():
            set_shelfmark_pattern(collection, form.cleaned_data["pattern"], by=request.user)
            notify(request, _("The shelfmark pattern has been saved."))
            return saved(redirect(request.path), request.path)
    context = {
        "collection": collection,
        "overview": Overview(collection),
        "form": form,
        "next_shelfmark": next_shelfmarks(collection)[0],
        "may_set_pattern": may(request.user, right_to_set_pattern(collection), collection.institution_id),
    }
    return render(request, "cataloguing/arranging/overview.html", context, status=422 if form.errors else 200)
