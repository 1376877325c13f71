"""The editor's page for searching units, and the account's saved searches."""

from django import forms
from django.http import HttpResponse, HttpResponseBase, JsonResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from authority.search.meant import offered_names
from authority.search.query import of_kind
from authority.sharing.access import records_for
from cataloguing.accessions.reading import found_by_search
from cataloguing.operations.keep_searches import LONGEST_NAME, drop_search, keep_search, saved_searches_of
from cataloguing.search.forms import SearchForm
from cataloguing.search.query import NAME_FIELDS, WORD_FIELDS
from cataloguing.search.refinements import Refinements
from cataloguing.search.results import Results
from cataloguing.search.spreadsheet import staff_columns
from cataloguing.visibility.restrictions import restrictions_on
from core.errors import Refused
from core.spreadsheets.lists import wants_spreadsheet
from core.web.forms import refusal_shown_in
from core.web.http import EditorRequest, form_page, go_to, posted, toast

HITS_A_PAGE = 50
_NAMING = (*WORD_FIELDS, *NAME_FIELDS, "zweig")


@require_safe
def search(request: EditorRequest) -> HttpResponseBase:
    form = SearchForm.of(request.GET, request.user)
    results = Results(request, form)
    if wants_spreadsheet(request):
        return results.spreadsheet(staff_columns())
    is_quick_search = request.GET.keys() == {"q"}
    if form.changed_data == ["q"] and (is_quick_search or len(results.hits) == 1):
        marked = form.finder.with_shelfmark(form.cleaned_data["q"]) & results.hits.units
        if len(marked) == 1:
            return redirect("cataloguing:unit", marked.min())
    form.offer_choices(request.user)
    context = results.context(HITS_A_PAGE)
    hits = context.get("rows", ())
    restrictions = restrictions_on(hit.unit.path for hit in hits)
    context |= {
        "rows": [(hit, restrictions[hit.unit.path]) for hit in hits],
        "saved_searches": saved_searches_of(request.user),
        "accessions": [] if form.errors else found_by_search(request.user, request.GET.get("q", "")),
    }
    return render(request, "cataloguing/search/search.html", context)


@require_safe
def names(request: EditorRequest) -> HttpResponse:
    among = of_kind(records_for(request.user), request.GET.get("art", ""))
    return JsonResponse({"names": offered_names(request.GET.get("q", ""), among, by=request.user)})


class _NameForm(forms.Form):
    name = forms.CharField(
        label=gettext_lazy("Name"), max_length=LONGEST_NAME, widget=forms.TextInput({"autofocus": True})
    )


@require_http_methods(["GET", "HEAD", "POST"])
def save_search(request: EditorRequest) -> HttpResponse:
    query = SearchForm.of(request.GET, request.user)
    if query.errors:
        raise Refused(_("This search has an error. Correct it before you save it."))
    search = Refinements(query, query.hits())
    proposed = ", ".join(filter(None, (query.value_shown(name) for name in query.changed_data if name in _NAMING)))
    form = _NameForm(posted(request), initial={"name": proposed[:LONGEST_NAME]})
    if form.is_valid():
        with refusal_shown_in(form):
            saved = keep_search(form.cleaned_data["name"], search.url().removeprefix("?"), by=request.user)
            toast(request, _("“%(name)s” was saved.") % {"name": saved})
            return go_to(request, saved.get_absolute_url())
    hint = _("Only you see it. It finds what fits on the day that you open it.")
    return form_page(request, "core/forms/dialog.html", form, title=_("Save this search"), button=_("Save"), hint=hint)


@require_POST
def delete_search(request: EditorRequest, pk: int) -> HttpResponse:
    if name := drop_search(pk, by=request.user):
        toast(request, _("“%(name)s” was deleted.") % {"name": name})
    return redirect(f"{reverse('cataloguing:search')}?{request.GET.urlencode()}")
