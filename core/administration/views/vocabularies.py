"""Managing the pick lists."""

from django.contrib import messages
from django.http import Http404, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from core.accounts.rights import Right, require
from core.administration.forms import TermForm
from core.models import Term
from core.operations.terms import add_term, change_term, remove_term
from core.spreadsheets.lists import Columns, spreadsheet, wants_spreadsheet
from core.vocabularies.lists import VOCABULARIES, terms_of
from core.vocabularies.uses import uses_in_words
from core.web.forms import refusal_shown_in
from core.web.http import EditorRequest, form_page, go_to, posted
from core.web.merging_form import locked_if_posted


@require_safe
def vocabulary(request: EditorRequest, name: str = "roles") -> HttpResponseBase:
    terms = _terms(request, name)
    if wants_spreadsheet(request):
        columns: Columns[Term] = [
            (_("Term"), lambda term: term.german),
            (_("English"), lambda term: term.english),
            (_("Code"), lambda term: term.code),
            (_("Sort number"), lambda term: term.sort),
            (_("Not offered"), lambda term: not term.is_offered),
        ]
        return spreadsheet(request, VOCABULARIES[name], columns, terms)
    context = {"name": name, "label": VOCABULARIES[name], "terms": terms, "vocabularies": VOCABULARIES}
    return render(request, "core/administration/vocabulary.html", context)


def term(request: EditorRequest, name: str, pk: int | None = None) -> HttpResponse:
    terms = _terms(request, name)
    new = Term(sort=max((term.sort for term in terms), default=0) + 10)
    with locked_if_posted(request):
        term = new if pk is None else get_object_or_404(Term, vocabulary=name, pk=pk)
        form = TermForm(posted(request), term, terms)
        if form.is_valid():
            with refusal_shown_in(form):
                if term.pk:
                    change_term(term, by=request.user, **form.values())
                else:
                    add_term(name, by=request.user, **form.values())
                messages.success(request, _("“%(name)s” was saved.") % {"name": form.cleaned_data["label"]})
                return go_to(request, reverse("core:vocabulary", args=[name]))
    template = "core/administration/_term.html" if request.htmx else "core/administration/term.html"
    uses = uses_in_words(term, request.user) if term.pk else []
    return form_page(request, template, form, term=term, uses=uses, name=name, label=VOCABULARIES[name])


@require_POST
def remove(request: EditorRequest, name: str, pk: int) -> HttpResponse:
    term = get_object_or_404(Term, vocabulary=name, pk=pk)
    remove_term(term, by=request.user)
    messages.success(request, _("“%(name)s” was deleted.") % {"name": term})
    return redirect("core:vocabulary", name)


def _terms(request: EditorRequest, name: str) -> list[Term]:
    require(request.user, Right.ADMINISTER)
    if name not in VOCABULARIES:
        raise Http404
    return terms_of(name)
