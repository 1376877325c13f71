"""What the form for letters does beyond any other: it builds the title while names and extent are typed."""

from contextlib import suppress

from django.contrib import messages
from django.http import JsonResponse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from cataloguing.description.elements import ELEMENTS
from cataloguing.description.letter_extents import unread_pieces
from cataloguing.description.letters import letter_of, letter_title, resource_types_of
from cataloguing.description.levels import Level
from cataloguing.description.links import linked_records
from cataloguing.editor.fetching import writable_unit
from cataloguing.editor.forms import UnitForm, current_headings, unit_form
from cataloguing.editor.lookups import FormLookups
from cataloguing.materials.kinds import LETTER
from cataloguing.models import Unit
from cataloguing.titles.building import repeats_built_title
from core.elements.cleaning import clean_statements
from core.elements.declaration import Description, first_text
from core.errors import Invalid
from core.web.http import EditorRequest


@require_POST
def built_title(request: EditorRequest, pk: int) -> JsonResponse:
    """The title and the resource types for what the form holds so far."""
    unit = writable_unit(request, pk)
    lookups = FormLookups(request.user, unit.institution_id)
    typed = unit_form(lookups, Level.ITEM, LETTER, {}, request.POST).typed()
    cleaned: Description = {"actors": [], "extent": [], "resource_types": []}
    for name, statements in cleaned.items():
        for statement in typed.get(name, ()):
            with suppress(Invalid):  # a name that is still being typed
                statements += clean_statements(ELEMENTS[name], [statement])
    headings = current_headings(request.user, linked_records([cleaned]), linked_records([unit.description]))
    title, types = letter_title(letter_of(cleaned), headings), ", ".join(resource_types_of(cleaned))
    return JsonResponse({"title": title, "types": types, "doubt": _doubt_about(cleaned)})


def proposed_title(initial: Description, after: Unit | None, *, is_pinned: bool) -> str:
    """What a new letter's form goes on building. A title that someone has worded, or has pinned, is not built."""
    if "title" in initial:
        is_built = after and not is_pinned and repeats_built_title(initial, after.description)
        return first_text(initial, "title") if is_built else ""
    letter = letter_of(initial)
    return letter_title(letter) if letter["writers"] or letter["addressees"] else ""


def placeholders_for(letter: Description) -> dict[str, str]:
    """The resource types that a letter without any gets when it is saved."""
    return {} if "resource_types" in letter else {"resource_types": ", ".join(resource_types_of(letter))}


def changes_in(form: UnitForm) -> Description:
    """The page's title may lag behind the last keystroke, so one that was only built is built again."""
    changes = form.changes()
    return changes | {"title": []} if form.is_as_proposed("title") and form.proposed("title") else changes


def tell_doubt(request: EditorRequest, letter: Unit) -> None:
    if doubt := _doubt_about(letter.description):
        messages.warning(request, f"{letter.shelfmark or letter}: {doubt}")


def _doubt_about(letter: Description) -> str:
    unread = [piece for extent in letter.get("extent", ()) for piece in unread_pieces(extent.get("text", ""))]
    if not unread:
        return ""
    message = _("“%(text)s” was not understood as letters, cards or telegrams. Check the title and the resource type.")
    return message % {"text": ", ".join(unread)[:100]}
