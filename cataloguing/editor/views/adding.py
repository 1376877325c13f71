"""The form for a new unit: empty, of some material, behind a sibling, from a template or pile, or as a duplicate."""

from dataclasses import replace
from typing import Any

from django.contrib import messages
from django.http import HttpResponse, QueryDict
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_http_methods

from cataloguing.arranging.shelfmarks import duplicates_of, next_shelfmarks
from cataloguing.attachments.viewer.feed import keys_in
from cataloguing.attachments.viewer.staff import scans_of
from cataloguing.description.letter_types import LETTER_TYPE
from cataloguing.description.levels import Audience, Level, levels_within
from cataloguing.description.proposals import copy_of, duplicate_of, with_current_links
from cataloguing.editor.fetching import writable_unit
from cataloguing.editor.forms import UnitForm, UnitOptions, unit_form
from cataloguing.editor.lookups import FormLookups
from cataloguing.editor.new_units import PILE_FIELD, NewUnit
from cataloguing.editor.views import letters
from cataloguing.editor.views.unit_page import unit_page
from cataloguing.editor.views.workspace import after_saving, in_workspace
from cataloguing.materials.choosing import Kind
from cataloguing.materials.kinds import LETTER
from cataloguing.materials.sub_elements import Split
from cataloguing.models import Unit
from cataloguing.models.preferences import UnitTemplate
from cataloguing.operations.add_letter import add_document, add_letter
from cataloguing.operations.add_units import default_audience
from cataloguing.operations.keep_preferences import templates_for
from cataloguing.review.own_version import OwnVersion
from cataloguing.stacks.locations import at_present_places
from core.accounts.rights import Right, may
from core.elements.declaration import Statement
from core.history.notices import has_proposed, notify
from core.web.http import EditorRequest, whole_number

RECENT = 8


def pile(request: EditorRequest, pk: int) -> HttpResponse:
    """A pile is taken for letters unless the address names something else."""
    return new_unit(request, pk, is_letter="stufe" not in request.GET, is_from_pile=True)


@require_http_methods(["GET", "HEAD", "POST"])
def new_unit(request: EditorRequest, pk: int, is_letter: bool = False, is_from_pile: bool = False) -> HttpResponse:
    parent = OwnVersion(request.user).of(writable_unit(request, pk))
    lookups = FormLookups(request.user, parent.institution_id)
    new = replace(_asked_for(request, parent, lookups, is_letter=is_letter), is_from_pile=is_from_pile)
    if request.method != "POST":
        if is_from_pile:
            _tell_of_released_pages(request, parent)
        return _new_page(request, parent, new, lookups)
    level, audience = _level(parent, request.POST.get("level") or new.level), request.POST.get("audience")
    lookups.keep_sent_pins(new.kind.material, request.POST)
    form = _form(new, lookups, level, request.POST)
    if form.is_valid():
        with form.showing_refusal():
            return go_on(request, _add(request, parent, new, form, level, audience), lookups, new.template)
    proposed = {name: form.proposed(name) for name in ("shelfmark", *(["title"] if new.is_letter else []))}
    if form.is_as_proposed("shelfmark") and level != Level.CLASS:  # another unit may have got it since
        proposed["shelfmark"] = shelfmark = next_shelfmarks(parent, 1, _sibling(request, parent, new))[0]
        form.propose({"shelfmark": [Statement(text=shelfmark)] if shelfmark else []})
    return _page(request, parent, new, lookups, form, UnitOptions(None, level, audience), proposed)


def go_on(request: EditorRequest, saved: Unit, lookups: FormLookups, template: int | None = None) -> HttpResponse:
    """After saving, show the unit or start the next one."""
    if "next" not in request.POST:
        url = saved.get_absolute_url()
        return after_saving(request, saved, url, lambda: unit_page(request, saved, lookups, is_saved=True))
    kind = lookups.kind_of(saved.level, saved.description)
    new = replace(NewUnit.following(saved, kind, request.POST), template=template)
    parent = saved.parent or saved
    return after_saving(request, saved, new.url, lambda: _new_page(request, parent, new, lookups, saved))


def _add(request: EditorRequest, parent: Unit, new: NewUnit, form: UnitForm, level: str, audience: str | None) -> Unit:
    numbered = form.is_as_proposed("shelfmark") and level != Level.CLASS
    options: dict[str, Any] = {
        "by": request.user,
        "after": _sibling(request, parent, new),
        "audience": audience,
        "numbered": numbered,
    }
    if new.is_from_pile:
        options["pages"] = keys_in(request.POST.get(PILE_FIELD, ""))
    if new.is_letter:
        unit = add_letter(parent, letters.changes_in(form), level=None if level == Level.ITEM else level, **options)
        letters.tell_doubt(request, unit)
    else:
        unit = add_document(parent, level, form.changes(), new.kind.resource_type, **options)
    if new.is_from_pile and not parent.attachments.exists():
        _tell_end_of_pile(request, unit, len(options["pages"]))
    return unit


def _tell_of_released_pages(request: EditorRequest, pile: Unit) -> None:
    if not may(request.user, Right.PUBLISH, pile.institution_id) and pile.attachments.filter(is_public=True).exists():
        text = _("This pile has released pages. Only someone who may publish can give those to another unit.")
        messages.warning(request, text)


def _tell_end_of_pile(request: EditorRequest, last: Unit, count: int) -> None:
    """Whoever forgets a mark gives one unit all the rest, and needs the way back at hand."""
    text = ngettext(
        "The pile is divided. “%(title)s” has got the last page.",
        "The pile is divided. “%(title)s” has got the last %(count)s pages.",
        count,
    )
    notify(request, text % {"title": f"{last.shelfmark} {last.title}".strip() or last, "count": count})


def _asked_for(request: EditorRequest, parent: Unit, lookups: FormLookups, *, is_letter: bool) -> NewUnit:
    query = request.GET
    template = _template(request, parent, whole_number(query.get("vorlage")))
    level = _level(parent, Level.ITEM if is_letter else query.get("stufe") or (template.level if template else None))
    kind = Kind(LETTER) if is_letter else lookups.materials.kind_named(level, query.get("art", ""))
    after = whole_number(query.get("nach"))
    return NewUnit(parent.pk, level, kind, after, template.pk if template else None, "kopie" in query)


def _new_page(
    request: EditorRequest, parent: Unit, new: NewUnit, lookups: FormLookups, saved: Unit | None = None
) -> HttpResponse:
    after, template = _sibling(request, parent, new), _template(request, parent, new.template)
    initial = next(with_current_links([template.description])) if template else {}
    if after and new.is_copy:
        initial |= duplicate_of(after.description)
    if initial and not new.is_letter and not new.kind.resource_type:
        new = replace(new, kind=lookups.kind_of(new.level, initial))
    split = Split(lookups.materials.layout(new.kind.material))
    shown, pinned = split.shown(initial), {}
    if after and not new.is_copy:
        pins = lookups.pins(new.kind.material)
        earlier = split.shown(copy_of(after.description, after.description))
        pinned = {name: statements for name, statements in earlier.items() if name in pins}
    is_internal = after and after.audience == Audience.INTERNAL and (new.is_copy or pinned or saved)
    audience = Audience.INTERNAL if is_internal else default_audience(request.user, parent)
    shown |= pinned
    proposed = {"shelfmark": "" if new.level == Level.CLASS else next_shelfmarks(parent, 1, after)[0]}
    if new.is_letter:
        proposed["title"] = letters.proposed_title(split.joined(shown, {}), after, is_pinned="title" in pinned)
    shown = {name: [Statement(text=text)] for name, text in proposed.items() if text} | shown
    form = _form(new, lookups, new.level, None, initial=shown)
    just_saved = {"saved": saved, "saved_twins": duplicates_of(saved), "is_proposed": has_proposed()} if saved else {}
    return _page(request, parent, new, lookups, form, UnitOptions(None, new.level, audience), proposed, **just_saved)


def _template(request: EditorRequest, parent: Unit, pk: int | None) -> UnitTemplate | None:
    offered = templates_for(request.user.pk, parent.institution_id) if pk else []
    return next((template for template in offered if template.pk == pk), None)


def _sibling(request: EditorRequest, parent: Unit, new: NewUnit) -> Unit | None:
    """The unit behind which the new one is to go, if it is still there."""
    found = OwnVersion(request.user).of_all(Unit.objects.filter(pk=new.after)) if new.after else []
    return next((unit for unit in at_present_places(found) if unit.parent_id == parent.pk), None)


def _level(parent: Unit, wanted: str | None) -> str:
    return wanted if wanted in levels_within(parent.level) else max(Level.FILE, parent.level, key=Level.values.index)


def _form(new: NewUnit, lookups: FormLookups, level: str, data: QueryDict | None, **options: Any) -> UnitForm:
    material, usual_type = new.kind.material, LETTER_TYPE if new.is_letter else new.kind.resource_type
    placeholders = {"resource_types": usual_type} if usual_type else {}
    layout = lookups.materials.layout(material)
    layout |= {name: 4 for name in placeholders if name not in layout}
    return unit_form(lookups, level, material, layout, data, draft=new.draft, placeholders=placeholders, **options)


def _page(
    request: EditorRequest,
    parent: Unit,
    new: NewUnit,
    lookups: FormLookups,
    form: UnitForm,
    options: UnitOptions,
    proposed: dict[str, str],
    **context: Any,
) -> HttpResponse:
    context |= {
        "form": form,
        "materials": lookups.materials,
        "action": new.url,
        "next": new.next,
        "options": options,
        "levels": levels_within(parent.level),
        "proposed": proposed,
        "names_above": ",".join(str(link["record"]) for link in parent.description.get("actors", ())[:RECENT]),
    }
    if new.is_from_pile:
        pages = request.POST.get(PILE_FIELD, "") if form.is_bound else ""
        context |= {"is_pile": True, "scans": scans_of(parent), "pile_pages": pages}
    if new.is_letter:
        after = _sibling(request, parent, new)
        before = Unit.objects.filter(parent=parent).defer("description").order_by("-position")
        context["recent"] = (before.filter(position__lte=after.position) if after else before)[:RECENT]
    return in_workspace(request, "new_unit", parent, context)
