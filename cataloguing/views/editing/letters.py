"""The short form for letters."""

from contextlib import suppress

from django.http import HttpResponse, JsonResponse, QueryDict
from django.views.decorators.http import require_http_methods, require_POST

from cataloguing.letters import LETTER_ELEMENTS, letter_of, letter_title
from cataloguing.models import Unit
from cataloguing.operations.add_letter import add_letter
from cataloguing.operations.keep_preferences import pins_of
from cataloguing.proposals import copy_of
from cataloguing.views.editing.adding import just_saved, with_shelfmark
from cataloguing.views.editing.forms import LETTER_FORM, current_headings, pins_for
from cataloguing.views.editing.unit_page import unit_page
from cataloguing.views.editing.workspace import after_saving, in_workspace, sibling_in, url_with
from cataloguing.views.fetching import writable_unit
from core.elements.cleaning import clean_statements
from core.elements.declaration import Description, first_text
from core.elements.forms import StatementForm
from core.errors import Invalid, Refused
from core.http import EditorRequest

RECENT = 8


@require_http_methods(["GET", "HEAD", "POST"])
def new_letter(request: EditorRequest, pk: int) -> HttpResponse:
    parent = writable_unit(request, pk)
    after = sibling_in(request.GET, parent)
    if request.method != "POST":
        return _new_page(request, parent, after)
    form = _form(request, parent, request.POST)
    try:
        letter = add_letter(parent, _without_built_title(form.changes(), request.POST), by=request.user, after=after)
    except Refused as refusal:
        form.refuse(refusal)
        return _page(request, parent, after, form)
    if "next" in request.POST:
        url = url_with("new_letter", parent.pk, nach=letter.pk)
        return after_saving(request, form, letter, url, lambda: _new_page(request, parent, letter, letter))
    url = letter.get_absolute_url()
    return after_saving(request, form, letter, url, lambda: unit_page(request, letter, is_saved=True))


@require_POST
def built_title(request: EditorRequest, pk: int) -> JsonResponse:
    """The title for what the form holds so far."""
    writable_unit(request, pk)
    letter: Description = {}
    for name, statements in StatementForm(LETTER_ELEMENTS, data=request.POST).typed().items():
        with suppress(Invalid):
            letter[name] = clean_statements(LETTER_ELEMENTS[name], statements)
    return JsonResponse({"title": letter_title(letter)})


def _without_built_title(typed: Description, data: QueryDict) -> Description:
    """The page's title may lag behind the last keystroke, so one that was only built is built again."""
    is_built = typed.get("title") == [{"text": data.get("built_title")}]
    return typed | {"title": []} if is_built else typed


def _form(
    request: EditorRequest, parent: Unit, data: QueryDict | None, initial: Description | None = None
) -> StatementForm:
    return StatementForm(
        LETTER_ELEMENTS,
        data=data,
        initial=initial or {},
        headings=current_headings,
        pins=pins_for(request, LETTER_FORM, LETTER_ELEMENTS, data),
        draft=f"letter-{parent.pk}",
    )


def _new_page(request: EditorRequest, parent: Unit, after: Unit | None, saved: Unit | None = None) -> HttpResponse:
    pins = pins_of(request.user, LETTER_FORM)
    earlier = letter_of(copy_of(after.description, after.description)) if after else {}
    carried = {name: statements for name, statements in earlier.items() if name in pins and statements}
    if "title" not in carried and carried.keys() & {"writers", "addressees"}:
        carried["title"] = [{"text": letter_title(carried)}]
    built = "" if "title" in pins else first_text(carried, "title")
    form = _form(request, parent, None, with_shelfmark(carried, parent, after))
    return _page(request, parent, after, form, built, saved)


def _page(
    request: EditorRequest,
    parent: Unit,
    after: Unit | None,
    form: StatementForm,
    built: str = "",
    saved: Unit | None = None,
) -> HttpResponse:
    before = Unit.objects.filter(parent=parent).defer("description").order_by("-position")
    context = {
        "form": form,
        "action": url_with("new_letter", parent.pk, nach=after and after.pk),
        "title_url": url_with("letter_title", parent.pk),
        "carried": {"built_title": form.data.get("built_title", "") if form.data else built},
        "recent": (before.filter(position__lte=after.position) if after else before)[:RECENT],
    }
    return in_workspace(request, "new_letter", parent, context | just_saved(saved))
