"""Adds collections and units."""

from collections.abc import Collection, Sequence
from contextlib import nullcontext

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from cataloguing.arranging.shelfmarks import next_shelfmarks
from cataloguing.description.cleaning import Typed, describe_draft
from cataloguing.description.levels import Audience, Level
from cataloguing.editor.presets import PresetHeading
from cataloguing.models import Unit
from cataloguing.operations.arrange_pages import move_pages
from cataloguing.review.own_version import OwnVersion
from cataloguing.review.proposing import propose_new_units
from cataloguing.store import positions
from cataloguing.store.units import new_units, reloaded, save_units
from cataloguing.titles.building import as_copied_from
from core.accounts.rights import By, Right, may
from core.elements.declaration import Statement, first_text
from core.errors import Refused
from core.history.recording import changing
from core.models import Institution

MOST_AT_ONCE = 1000


def add_collection(
    institution: Institution,
    description: Typed,
    *,
    by: By,
    audience: str = Audience.INTERNAL,
    arrangement: Sequence[PresetHeading] = (),
) -> Unit:
    with changing(by, gettext_noop("Collection added"), Right.DESCRIBE, institution.pk) as log:
        (draft,) = new_units([Level.COLLECTION], institution)
        draft.institution_id, draft.audience, draft.position = institution.pk, audience, positions.at_end(None, 1)[0]
        describe_draft(draft, description, by=by)
        save_units(log, [draft], {})
        log.change_set.subject = log.change_set.subject or first_text(draft.description, "title")[:200]
        collection = Unit.objects.get(pk=draft.pk)
        _add_headings(collection, arrangement, by)
    return collection


def _add_headings(parent: Unit, headings: Sequence[PresetHeading], by: By) -> None:
    if headings:
        units = add_units(parent, Level.CLASS, [heading.description for heading in headings], by=by)
        for unit, heading in zip(units, headings, strict=True):
            _add_headings(unit, heading.children, by)


def add_units(
    parent: Unit,
    level: str,
    descriptions: Sequence[Typed],
    *,
    by: By,
    after: Unit | None = None,
    audience: str | None = None,
    numbered: bool = False,
) -> list[Unit]:
    """Add units behind the sibling `after`, or at the end.

    Unless an audience is given they are as public as their parent. Those of someone who may not publish stay internal
    until they are reviewed.
    If they are `numbered` they get the next shelfmarks, which nobody else can take meanwhile.
    """
    with changing(by, gettext_noop("Added"), Right.DESCRIBE, parent.institution_id) as log:
        own = OwnVersion(by)
        parent, after = own.of(reloaded(parent)), own.of(reloaded(after)) if after else None
        if after and after.parent_id != parent.pk:
            raise Refused(_("“%(title)s” has been moved in the meantime. Choose the place again.") % {"title": after})
        count = len(descriptions)
        if numbered:
            shelfmarks = [{"shelfmark": [Statement(text=text)]} for text in next_shelfmarks(parent, count, after)]
            descriptions = [{**typed, **shelfmark} for typed, shelfmark in zip(descriptions, shelfmarks, strict=True)]
        places, shifted = (
            positions.make_room(parent.pk, after, count, own=own)
            if after
            else (positions.at_end(parent.pk, count, own), [])
        )
        drafts = new_units([level] * count, parent.institution)
        for draft, position, description in zip(drafts, places, descriptions, strict=True):
            draft.parent_id, draft.position = parent.pk, position
            draft.audience = audience or default_audience(by, parent)
            describe_draft(draft, description, by=by)
            if after:
                draft.description = as_copied_from(after.description, draft.description)
        save_units(log, [*drafts, *shifted])
        if drafts and not log.change_set.subject:
            log.change_set.subject = first_text(drafts[0].description, "title")[:200]
        if audience is None and parent.institution_id in own.reviewed_at:
            propose_new_units(log, drafts, parent)
    added = OwnVersion(by).load(draft.pk for draft in drafts)
    return [added[draft.pk] for draft in drafts]


def add_unit(
    parent: Unit,
    level: str,
    description: Typed,
    *,
    by: By,
    after: Unit | None = None,
    audience: str | None = None,
    numbered: bool = False,
    pages: Collection[int] | None = None,
) -> Unit:
    """With `pages`, the unit takes these from the pile of its parent."""
    from_pile = changing(by, gettext_noop("Added from the pile"), Right.DESCRIBE, parent.institution_id)
    with nullcontext() if pages is None else from_pile:
        (unit,) = add_units(parent, level, [description], by=by, after=after, audience=audience, numbered=numbered)
        if pages is not None:
            move_pages(parent, pages, unit, by=by)
    return unit


def add_numbered_units(parent: Unit, level: str, count: int, title: str, *, by: By, first: int = 1) -> list[Unit]:
    """Add units that are to be described later, with the next shelfmarks. A `#` in the title counts from `first`."""
    if not 0 < count <= MOST_AT_ONCE:
        raise Refused(_("Add between 1 and %(count)s units at a time.") % {"count": MOST_AT_ONCE})
    titles = [{"title": [Statement(text=title.replace("#", str(number)))]} for number in range(first, first + count)]
    return add_units(parent, level, titles, by=by, numbered=True)


def default_audience(by: By, parent: Unit) -> Audience:
    return Audience.EXTERNAL if may(by, Right.PUBLISH, parent.institution_id) else Audience.INTERNAL
