"""The register of accessions and the list of contacts."""

from operator import attrgetter

from django.db.models import Count
from django.http import Http404, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from cataloguing.accessions.forms import AccessionForm, ContactForm
from cataloguing.accessions.reading import accessions_for, collections_of, contacts_for, matches, newest_first
from cataloguing.models import Unit
from cataloguing.models.accessions import Accession, Contact
from cataloguing.operations import edit_accessions as operations
from cataloguing.tracked.accessions import ACCESSIONS, CONTACTS
from core.accounts.rights import Right, institutions_for, require
from core.history.notices import notify
from core.history.trash import refuse_if_in_trash
from core.models import Institution
from core.spreadsheets.lists import Columns, spreadsheet, wants_spreadsheet
from core.text.folding import sort_key
from core.web.forms import refusal_shown_in
from core.web.http import EditorRequest, form_page, page_of, posted, saved, whole_number
from core.web.merging_form import locked_if_posted


def accessions(request: EditorRequest) -> HttpResponseBase:
    """With `bestand`, only those of that collection."""
    require(request.user, Right.ACCESSIONS)
    found, text, collection = accessions_for(request.user), request.GET.get("q", "")[:300], _collection(request)
    if collection:
        found = found.filter(links__collection_pk=collection.pk)
    collections = collections_of(found)
    rows = [(one, [collections[pk] for pk in one.collection_pks if pk in collections]) for one in newest_first(found)]
    rows = [
        (one, units)
        for one, units in rows
        if matches(text, one.number, one.date, one.content, one.terms, one.note, one.contact, *units)
    ]
    if wants_spreadsheet(request):
        return spreadsheet(request, _("Accessions"), _accession_columns(), rows)
    context = {"page": page_of(request, rows), "q": text, "collection": collection}
    return render(request, "cataloguing/accessions/accessions.html", context | _choice_of_institution(request))


def accession(request: EditorRequest, pk: int | None = None) -> HttpResponse:
    require(request.user, Right.ACCESSIONS)
    collection = _collection(request)
    with locked_if_posted(request):
        row = Accession(institution=_institution(request, collection)) if pk is None else _accession(request, pk)
        form = AccessionForm(posted(request), row, request.user, collection.pk if collection and not pk else None)
        if form.is_valid():
            with refusal_shown_in(form), form.asking_about_twins():
                contact = {"new_contact": form.cleaned_data["new_contact"], "is_namesake": form.is_namesake}
                stored = operations.save_accession(row, form.changes(), by=request.user, **contact)
                notify(request, _("“%(name)s” has been saved.") % {"name": stored})
                url = stored.get_absolute_url() + (f"?bestand={collection.pk}" if collection else "")
                return saved(redirect(url), url)
    return form_page(request, "cataloguing/accessions/accession.html", form, accession=row, collection=collection)


@require_POST
def delete_accession(request: EditorRequest, pk: int) -> HttpResponse:
    row = _accession(request, pk)
    operations.delete_accession(row, by=request.user)
    notify(request, _("“%(name)s” is in the trash.") % {"name": row})
    return redirect("cataloguing:accessions")


def contacts(request: EditorRequest) -> HttpResponseBase:
    require(request.user, Right.ACCESSIONS)
    text, found = request.GET.get("q", "")[:300], contacts_for(request.user).annotate(count=Count("accessions"))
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
        (_("Collections"), lambda row: row[1]),
    ]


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


def _accession(request: EditorRequest, pk: int) -> Accession:
    if found := accessions_for(request.user).filter(pk=pk).first():
        return found
    refuse_if_in_trash(ACCESSIONS.name, pk, by=request.user)
    raise Http404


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
