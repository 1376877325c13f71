"""Opening and saving a unit."""

from functools import partial

from django.contrib import messages
from django.http import HttpResponse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_safe

from cataloguing.description.elements import ASKED_FOR
from cataloguing.description.proposals import proposal
from cataloguing.editor.fetching import readable_unit, writable_unit
from cataloguing.editor.forms import UNIT_STOCK, UnitForm, UnitOptions
from cataloguing.editor.lookups import FormLookups
from cataloguing.editor.views import letters
from cataloguing.editor.views.adding import go_on
from cataloguing.editor.views.unit_page import EditForms, edit_forms, form_page, unit_page
from cataloguing.editor.views.workspace import after_saving
from cataloguing.materials.kinds import LETTER
from cataloguing.models import Unit
from cataloguing.operations.edit_letter import edit_letter
from cataloguing.operations.edit_unit import edit_unit
from cataloguing.review.own_version import OwnVersion
from cataloguing.store.units import reloaded
from cataloguing.titles.mark import has_built_title
from core.elements.forms import StatementForm
from core.errors import Refused
from core.history.notices import notify
from core.review.correcting import Correction
from core.web.http import LEADS_ON_HEADER, EditorRequest


@require_http_methods(["GET", "HEAD", "POST"])
def unit(request: EditorRequest, pk: int) -> HttpResponse:
    fetch = writable_unit if request.method == "POST" else readable_unit
    return unit_form_page(request, OwnVersion(request.user).of(fetch(request, pk)))


def unit_form_page(request: EditorRequest, unit: Unit, correction: Correction | None = None) -> HttpResponse:
    lookups = FormLookups(request.user, unit.institution_id)
    if request.method != "POST":
        return unit_page(request, unit, lookups, correction=correction)
    lookups.keep_sent_pins(lookups.kind_of(unit.level, unit.description).material, request.POST)
    forms = edit_forms(unit, lookups, request.POST, correction)
    form, options = forms.form, forms.options
    if what := request.POST.get("propose"):
        return form_page(request, unit, forms, focus=_proposed(request, form, what, unit))
    if (name := request.POST.get("does_not_apply")) in ASKED_FOR:
        answers = form.typed().get("not_applicable", unit.description.get("not_applicable", []))
        form.propose({"not_applicable": [*answers, {"text": name}]})
    if form.is_valid(options):
        with form.showing_refusal():
            if correction:
                return _accept_corrected(request, unit, forms, correction)
            return go_on(request, _save(request, unit, form, options), lookups)
    return form_page(request, unit, forms)


def _accept_corrected(request: EditorRequest, unit: Unit, forms: EditForms, correction: Correction) -> HttpResponse:
    with correction.accepting():
        saved = _save(request, reloaded(unit), forms.form, forms.options)
    notify(request, _("The proposal has been accepted with your corrections."))
    page = partial(unit_page, request, saved, forms.lookups, is_saved=True, queue_url=correction.queue_url)
    response = after_saving(request, saved, saved.get_absolute_url(), page)
    response[LEADS_ON_HEADER] = correction.queue_url
    return response


def _save(request: EditorRequest, unit: Unit, form: UnitForm, options: UnitOptions) -> Unit:
    if form.material is not LETTER:
        return edit_unit(unit, form.changes(), by=request.user, version=unit.version, **options.changes())
    changes = letters.changes_in(form)
    saved = edit_letter(unit, changes, by=request.user, version=unit.version, **options.changes())
    if "extent" in changes and has_built_title(saved.description):
        letters.tell_doubt(request, saved)
    return saved


@require_safe
def form_stock(_request: EditorRequest, version: str) -> HttpResponse:
    return UNIT_STOCK.response(version)


def _proposed(request: EditorRequest, form: StatementForm, what: str, unit: Unit) -> str:
    """Fill the form as asked; gives the name of the first element that was filled."""
    try:
        found = proposal(what, form.typed(), unit, request.user)
    except Refused as refusal:
        messages.info(request, str(refusal))
        return ""
    form.propose(found)
    return next(iter(found))
