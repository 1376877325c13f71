"""The register of accessions and the list of contacts."""

from operator import attrgetter

from django.db.models import Count
from django.http import Http404, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from cataloguing.accessions import contract
from cataloguing.accessions.closures import closure_in_words
from cataloguing.accessions.forms import AccessionForm, ContactForm
from cataloguing.accessions.money import money_shown
from cataloguing.accessions.reading import (
    LONGEST_QUERY,
    accession_or_404,
    accessions_for,
    contacts_for,
    due_accessions,
    matches,
    newest_first,
    public_units_of,
    searched,
    year_received,
)
from cataloguing.accessions.taking_over import plan_for
from cataloguing.models import Unit
from cataloguing.models.accessions import Accession, Contact, Disposal
from cataloguing.operations import edit_accessions as operations
from cataloguing.tracked.accessions import CONTACTS
from core.accounts.rights import Right, institutions_for, require
from core.history.notices import notify
from core.history.trash import refuse_if_in_trash
from core.models import Institution
from core.spreadsheets.lists import Columns, spreadsheet, wants_spreadsheet
from core.text.folding import sort_key
from core.web.forms import refusal_shown_in
from core.web.http import EditorRequest, form_page, page_of, posted, saved, whole_number
from core.web.merging_form import locked_if_posted

DUE = "fristen"


def accessions(request: EditorRequest) -> HttpResponseBase:
    """With `bestand`, only those of that collection or of a part of it."""
    require(request.user, Right.ACCESSIONS)
    text, collection = request.GET.get("q", "")[:LONGEST_QUERY], _collection(request)
    only_due = request.GET.get("ansicht") == DUE
    found = due_accessions(request.user) if only_due else accessions_for(request.user).prefetch_related("disposals")
    rows = searched(found, text)
    if collection:
        rows = [(one, units) for one, units in rows if any(unit.is_within(collection) for unit in units)]
    if only_due:
        rows.sort(key=lambda row: contract.deadline(row[0]))
    if wants_spreadsheet(request):
        return spreadsheet(request, _("Accessions"), _accession_columns(), rows)
    page = page_of(request, rows)
    due = {one.pk for one, _units in page if contract.is_due(one)}
    context = {"page": page, "q": text, "collection": collection, "only_due": only_due, "due": due}
    return render(request, "cataloguing/accessions/accessions.html", context | _choice_of_institution(request))


def accession(request: EditorRequest, pk: int | None = None) -> HttpResponse:
    require(request.user, Right.ACCESSIONS)
    collection = _collection(request)
    with locked_if_posted(request):
        row = (
            Accession(institution=_institution(request, collection))
            if pk is None
            else accession_or_404(request.user, pk)
        )
        form = AccessionForm(posted(request), row, request.user, collection.pk if collection and not pk else None)
        if form.is_valid():
            with refusal_shown_in(form), form.asking_about_twins():
                contact = {"new_contact": form.cleaned_data["new_contact"], "is_namesake": form.is_namesake}
                stored = operations.save_accession(row, form.changes(), by=request.user, **contact)
                notify(request, _("“%(name)s” has been saved.") % {"name": stored})
                url = stored.get_absolute_url() + (f"?bestand={collection.pk}" if collection else "")
                return saved(redirect(url), url)
    template = "cataloguing/accessions/accession.html"
    return form_page(request, template, form, accession=row, collection=collection, **_standing(row))


@require_POST
def delete_accession(request: EditorRequest, pk: int) -> HttpResponse:
    row = accession_or_404(request.user, pk)
    operations.delete_accession(row, by=request.user)
    notify(request, _("“%(name)s” is in the trash.") % {"name": row})
    return redirect("cataloguing:accessions")


def contacts(request: EditorRequest) -> HttpResponseBase:
    require(request.user, Right.ACCESSIONS)
    text = request.GET.get("q", "")[:LONGEST_QUERY]
    found = contacts_for(request.user).annotate(count=Count("accessions"))
    rows = [one for one in found if matches(text, one.name, one.person, one.address, one.email, one.phone, one.note)]
    rows.sort(key=lambda one: sort_key(one.name))
    if wants_spreadsheet(request):
        return spreadsheet(request, _("Contacts"), _contact_columns(), rows)
    context = {"page": page_of(request, rows), "q": text}
    return render(request, "cataloguing/accessions/contacts.html", context | _choice_of_institution(request))


def contact(request: EditorRequest, pk: int | None = None) -> HttpResponse:
    require(request.user, Right.ACCESSIONS)
    with locked_if_posted(request):
        row = Contact(institution=_institution(request)) if pk is None else _contact(request, pk)
        form = ContactForm(posted(request), row, request.user)
        if form.is_valid():
            with refusal_shown_in(form), form.asking_about_twins():
                stored = operations.save_contact(row, form.changes(), by=request.user, is_namesake=form.is_namesake)
                notify(request, _("“%(name)s” has been saved.") % {"name": stored})
                return saved(redirect(stored), stored.get_absolute_url())
    handed_over = newest_first(row.accessions.all()) if row.pk else []
    return form_page(request, "cataloguing/accessions/contact.html", form, contact=row, accessions=handed_over)


@require_POST
def delete_contact(request: EditorRequest, pk: int) -> HttpResponse:
    row = _contact(request, pk)
    operations.delete_contact(row, by=request.user)
    notify(request, _("“%(name)s” is in the trash.") % {"name": row})
    return redirect("cataloguing:contacts")


def _accession_columns() -> Columns[tuple[Accession, list[Unit]]]:
    return [
        (_("Accession number"), lambda row: row[0].number),
        (_("Received on"), lambda row: row[0].date),
        (_("Mode of acquisition"), lambda row: row[0].get_mode_display()),
        (_("Handed over by"), lambda row: row[0].contact),
        (_("What was handed over"), lambda row: row[0].content),
        (_("Extent"), lambda row: row[0].extent),
        (_("Agreed terms"), lambda row: row[0].terms),
        (_("Note"), lambda row: row[0].note),
        (_("Collections"), lambda row: [f"{u.collection} › {u}" if u.parent_id else u for u in row[1]]),
        (_("Kind of title"), lambda row: row[0].get_title_kind_display()),
        (_("Contract ends on"), lambda row: row[0].term_end),
        (_("Notice in months"), lambda row: row[0].notice_months),
        (_("Last day for notice"), lambda row: contract.notice_day(row[0])),
        (_("Insurance value"), lambda row: money_shown(row[0].insurance_value)),
        (_("Conditions of use"), lambda row: row[0].use_conditions),
        (_("Closure period"), lambda row: closure_in_words(row[0].closure)),
        (_("Returns and disposals"), lambda row: list(map(_disposal_in_words, row[0].disposals.all()))),
    ]


def _disposal_in_words(row: Disposal) -> str:
    reach = _("the whole accession") if row.is_whole else _("a part of it")
    return " · ".join(filter(None, (str(row), reach, row.what, row.recipient, row.reason)))


def _contact_columns() -> Columns[Contact]:
    return [
        (_("Name"), attrgetter("name")),
        (_("Contact person"), attrgetter("person")),
        (_("Postal address"), attrgetter("address")),
        (_("E-mail address"), attrgetter("email")),
        (_("Telephone"), attrgetter("phone")),
        (_("Note"), attrgetter("note")),
        (_("Accessions"), attrgetter("count")),
    ]


def _standing(row: Accession) -> dict[str, object]:
    if not row.pk:
        return {}
    has_demands = bool(row.use_conditions or row.closure) and not row.whole_disposal()
    return {
        "has_no_year": bool(row.date) and not year_received(row.date),
        "is_due": contract.is_due(row),
        "term": contract.term_in_words(row),
        "lacks_d18": has_demands and bool(plan_for(row)),
        "still_public": public_units_of(row) if row.disposals.exists() else [],
    }


def _contact(request: EditorRequest, pk: int) -> Contact:
    if found := contacts_for(request.user).filter(pk=pk).first():
        return found
    refuse_if_in_trash(CONTACTS.name, pk, by=request.user)
    raise Http404


def _collection(request: EditorRequest) -> Unit | None:
    pk = whole_number(request.GET.get("bestand"))
    return Unit.objects.readable_by(request.user).collections().filter(pk=pk).first() if pk else None


def _choice_of_institution(request: EditorRequest) -> dict[str, object]:
    return {"institutions": list(institutions_for(request.user, Right.ACCESSIONS))}


def _institution(request: EditorRequest, collection: Unit | None = None) -> Institution:
    """The one that a new accession or contact will belong to."""
    own = institutions_for(request.user, Right.ACCESSIONS)
    pk = collection.institution_id if collection else whole_number(request.GET.get("institution"))
    if institution := (own.filter(pk=pk) if pk else own).first():
        return institution
    raise Http404
