"""The short form for letters."""

from contextlib import suppress
from typing import Any

from django.contrib import messages
from django.http import Http404, HttpResponse, JsonResponse, QueryDict
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_POST

from cataloguing.arranging.shelfmarks import next_shelfmarks
from cataloguing.description.letter_extents import unread_pieces
from cataloguing.description.letters import LETTER_ELEMENTS, letter_of, letter_title
from cataloguing.description.proposals import copy_of
from cataloguing.editor.fetching import writable_unit
from cataloguing.editor.forms import LETTER_FORM, current_headings, description_form, keep_sent_pins
from cataloguing.editor.views.adding import just_saved, with_shelfmark
from cataloguing.editor.views.unit_page import unit_page
from cataloguing.editor.views.workspace import NextForm, after_saving, in_workspace, sibling_in, url_with
from cataloguing.models import Unit
from cataloguing.operations.add_letter import add_letter
from cataloguing.operations.edit_letter import edit_letter
from cataloguing.operations.keep_preferences import pins_of
from cataloguing.titles.mark import has_built_title
from core.elements.cleaning import clean_statements
from core.elements.declaration import Description, first_text
from core.elements.forms import StatementForm
from core.errors import Invalid
from core.web.http import EditorRequest

RECENT = 8


@require_http_methods(["GET", "HEAD", "POST"])
def new_letter(request: EditorRequest, pk: int) -> HttpResponse:
    parent = writable_unit(request, pk)
    after = sibling_in(request.GET, parent)
    if request.method != "POST":
        return _new_page(request, parent, after)
    keep_sent_pins(request, LETTER_FORM, LETTER_ELEMENTS)
    form = _form(request, request.POST, draft=f"letter-{parent.pk}")
    if form.is_valid():
        with form.showing_refusal():
            numbered = form.is_as_proposed("shelfmark")
            letter = add_letter(parent, _typed(form), by=request.user, after=after, numbered=numbered)
            return _go_on(request, parent, letter)
    return _page(request, parent, after, form, {name: form.proposed(name) for name in ("title", "shelfmark")})


@require_http_methods(["GET", "HEAD", "POST"])
def saved_letter(request: EditorRequest, pk: int) -> HttpResponse:
    """The short form of a letter that exists. It takes what was typed while the letter was first being saved."""
    unit = writable_unit(request, pk)
    if unit.parent is None:
        raise Http404
    stored = letter_of(unit.description)
    if request.POST:
        keep_sent_pins(request, LETTER_FORM, LETTER_ELEMENTS)
    form = _form(request, request.POST or None, unit=unit, stored=stored, draft=f"saved-letter-{pk}")
    if form.is_valid():
        with form.showing_refusal():
            return _go_on(request, unit.parent, edit_letter(unit, _typed(form), by=request.user))
    built = unit.title if has_built_title(stored) else ""
    title = form.proposed("title") if form.is_bound else built
    return _page(request, unit.parent, unit, form, {"title": title}, letter=unit)


@require_POST
def built_title(request: EditorRequest, pk: int) -> JsonResponse:
    """The title for what the form holds so far."""
    writable_unit(request, pk)
    letter: Description = {}
    for name, statements in StatementForm(LETTER_ELEMENTS, data=request.POST).typed().items():
        with suppress(Invalid):
            letter[name] = clean_statements(LETTER_ELEMENTS[name], statements)
    named = (link["record"] for party in ("writers", "addressees") for link in letter.get(party, ()))
    title = letter_title(letter, current_headings(request.user, named))
    return JsonResponse({"title": title, "doubt": _doubt_about(letter)})


def _doubt_about(letter: Description) -> str:
    unread = [piece for extent in letter.get("extent", ()) for piece in unread_pieces(extent.get("text", ""))]
    if not unread:
        return ""
    message = _("“%(text)s” was not understood as letters, cards or telegrams. Check the title and the resource type.")
    return message % {"text": ", ".join(unread)[:100]}


def _go_on(request: EditorRequest, parent: Unit, letter: Unit) -> HttpResponse:
    if doubt := _doubt_about(letter.description):
        messages.warning(request, f"{letter.shelfmark or letter}: {doubt}")
    edit_url = url_with("saved_letter", letter.pk)
    if "next" in request.POST:
        url = url_with("new_letter", parent.pk, nach=letter.pk)
        return after_saving(request, letter, url, lambda: _new_page(request, parent, letter, letter), edit_url)
    url = letter.get_absolute_url()
    return after_saving(request, letter, url, lambda: unit_page(request, letter, is_saved=True), edit_url)


def _typed(form: StatementForm) -> Description:
    """The page's title may lag behind the last keystroke, so one that was only built is built again."""
    typed = form.changes()
    return typed | {"title": []} if form.is_as_proposed("title") else typed


def _form(request: EditorRequest, data: QueryDict | None, **options: Any) -> StatementForm:
    return description_form(request.user, LETTER_ELEMENTS, data, pins=pins_of(request.user, LETTER_FORM), **options)


def _new_page(request: EditorRequest, parent: Unit, after: Unit | None, saved: Unit | None = None) -> HttpResponse:
    pins = pins_of(request.user, LETTER_FORM)
    earlier = letter_of(copy_of(after.description, after.description)) if after else {}
    carried = {name: statements for name, statements in earlier.items() if name in pins and statements}
    if "title" not in carried and carried.keys() & {"writers", "addressees"}:
        carried["title"] = [{"text": letter_title(carried)}]
    (shelfmark,) = next_shelfmarks(parent, 1, after)
    proposed = {"title": "" if "title" in pins else first_text(carried, "title"), "shelfmark": shelfmark}
    form = _form(request, None, initial=with_shelfmark(carried, shelfmark), draft=f"letter-{parent.pk}")
    return _page(request, parent, after, form, proposed, **just_saved(saved))


def _page(
    request: EditorRequest,
    parent: Unit,
    after: Unit | None,
    form: StatementForm,
    proposed: dict[str, str],
    letter: Unit | None = None,
    **context: Any,
) -> HttpResponse:
    """The form for a new letter behind `after`, or for the saved `letter`."""
    before = Unit.objects.filter(parent=parent).defer("description").order_by("-position")
    new_url = url_with("new_letter", parent.pk, nach=after and after.pk)
    context |= {
        "form": form,
        "letter": letter,
        "action": url_with("saved_letter", letter.pk) if letter else new_url,
        "next": NextForm(new_url, f"letter-{parent.pk}", _("New letter")),
        "title_url": url_with("letter_title", parent.pk),
        "carried": {f"{name}.proposed": text for name, text in proposed.items()},
        "recent": (before.filter(position__lte=after.position) if after else before)[:RECENT],
    }
    return in_workspace(request, "new_unit", parent, context)
