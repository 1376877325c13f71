"""Recomputes the ends of closure periods after a later death date, a merge, a new creator further up or an undo."""

from collections.abc import Collection, Iterable

from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from authority.description.kinds import RecordKind
from authority.models import RecordDraft
from authority.models.record import combined
from authority.store.events import RecordsChanged
from cataloguing.description.cleaning import compute_closure_ends, creators_above
from cataloguing.models import Attachment, Link, Unit, UnitDraft
from cataloguing.models.unit import HISTORY_KIND
from cataloguing.store.events import UnitsChanged
from cataloguing.store.inherited import own_values_of
from cataloguing.store.units import load_units, save_units
from cataloguing.tree.walking import pks_on
from cataloguing.visibility.closure import NEVER, creators_in, today
from core.accounts.rights import SYSTEM, UNATTENDED, By, Right, institutions_for, may
from core.db.bulk import among
from core.elements.declaration import Statement
from core.history.recording import BroughtBack, changing
from core.history.trash import RESTORED
from core.models import Change
from core.vocabularies.actor_roles import CREATORS

_RECOMPUTED = gettext_noop("Closure periods recomputed")


def outdated(units: Iterable[Unit]) -> list[tuple[Unit, UnitDraft]]:
    """Those whose computed ends no longer fit the facts, each with its corrected draft."""
    pairs = [(unit, unit.draft()) for unit in units]
    for _unit, draft in pairs:
        compute_closure_ends(draft)
    return [(unit, draft) for unit, draft in pairs if draft.description != unit.description]


def recompute_closures(*, by: By) -> int:
    """Bring every computed end up to date, wherever the user may publish. Gives the number of units changed."""
    with changing(by, _RECOMPUTED, Right.PUBLISH) as log:
        units = Unit.objects.filter(own_closed_until__gt=0, institution__in=institutions_for(by, Right.PUBLISH))
        drafts = [draft for _unit, draft in outdated(units)]
        save_units(log, drafts)
    return len(drafts)


def follow_life_dates(event: RecordsChanged) -> None:
    if persons := [new.pk for new, old in event.edits() if _life(new) != _life(old)]:
        _follow(_closed_in_reach_of(persons))


def hides_until_after_death(persons: Collection[int]) -> bool:
    """Whether a closure that hides its unit may count from the death of one of these."""
    descriptions = _closed_in_reach_of(persons).filter(own_hidden_until__gt=0).values_list("description", flat=True)
    closures = (closure for description in descriptions for closure in description["closure"])
    return any(closure.get("hides") and _counts_from_a_death(closure) for closure in closures)


def closes_until_after_death(persons: Collection[int]) -> bool:
    """The same for any closure."""
    descriptions = _closed_in_reach_of(persons).values_list("description", flat=True)
    return any(_counts_from_a_death(closure) for description in descriptions for closure in description["closure"])


def would_count_from_another_creator(unit: Unit, parent_id: int | None) -> bool:
    """Whether a closure in force in its branch may get another end if it moves there."""
    former, coming = ({link["record"] for link in creators_above(pk)} for pk in (unit.parent_id, parent_id))
    closed = Unit.objects.branch(unit).filter(own_closed_until__gte=today()).values_list("description", flat=True)
    return former != coming and any(one.get("after") == "creator_death" for said in closed for one in said["closure"])


def _counts_from_a_death(closure: Statement) -> bool:
    return "years" in closure and closure.get("after", "creation") != "creation"


def _closed_in_reach_of(persons: Collection[int]) -> QuerySet[Unit]:
    links = Link.objects.filter(record__in=among(persons), element="actors")
    created = links.filter(role__in=CREATORS).values("unit__collection")
    return Unit.objects.filter(Q(pk__in=links.values("unit")) | Q(collection__in=created), own_closed_until__gt=0)


def follow_persons(event: UnitsChanged) -> None:
    tops = {new.pk for new, old in event.edits() if _provenance(new) != _provenance(old) or _is_relinked(new, old)}
    if not tops:
        return
    collections = {event.inheritances[pk].collection_id for pk in tops}
    closed = Unit.objects.filter(own_closed_until__gt=0, collection__in=collections)
    if below := [pk for pk, path in closed.values_list("pk", "path") if tops.intersection(pks_on(path))]:
        _follow(Unit.objects.filter(pk__in=among(below)))


def follow_what_is_back(event: BroughtBack) -> None:
    """The history holds each end as it was computed then."""
    if event.change_set.action != _RECOMPUTED:
        _lengthen(event.change_set.changes.all())


def lengthen_all_that_came_back() -> None:
    """An earlier release did not."""
    _lengthen(Change.objects.filter(Q(change_set__undoes__isnull=False) | Q(change_set__action=RESTORED)))


def _lengthen(changes: QuerySet[Change]) -> None:
    """Of the closures that these changes brought back, those that end too soon. Nobody has asked to open anything."""
    closed = Unit.stored.filter(own_closed_until__gt=0)
    written = changes.filter(kind=HISTORY_KIND, object_id__in=closed.values("pk"))
    back = {
        pk
        for pk, action, after in written.values_list("object_id", "action", "after").iterator()
        if action == Change.Action.CREATE or "closure" in (after or ())
    }
    if longer := [draft for unit, draft in outdated(load_units(back).values()) if _covers_longer(unit, draft)]:
        with changing(SYSTEM, _RECOMPUTED, Right.PUBLISH) as log, log.as_system():
            save_units(log, longer)
            log.caution(_("A closure period now ends later than it did, since what it counts from has changed."))


def _covers_longer(unit: Unit, draft: UnitDraft) -> bool:
    own = own_values_of(draft)
    return own.own_closed_until > unit.own_closed_until or own.own_hidden_until > unit.own_hidden_until


def _follow(units: Iterable[Unit]) -> None:
    if not (pairs := outdated(units)):
        return
    with changing(SYSTEM, _RECOMPUTED, Right.DESCRIBE) as log:
        allowed = [(unit, draft) for unit, draft in pairs if not _uncovers(unit, draft) or _may_publish(log.by, unit)]
        if any(_is_cut_short(unit, draft) and may(log.by, Right.READ, unit.institution_id) for unit, draft in allowed):
            log.caution(_("Take care: a closure period ends sooner or is over, since what it counts from has changed."))
        with log.as_system():
            save_units(log, [draft for _unit, draft in allowed])


def _is_cut_short(unit: Unit, draft: UnitDraft) -> bool:
    """That a closure without a known end gets one in the future is the usual course of things."""
    old, new, day = unit.own_closed_until, own_values_of(draft).own_closed_until, today()
    return new < day <= old or day <= new < old < NEVER


def _provenance(draft: UnitDraft) -> object:
    return draft.parent_id, [link["record"] for link in creators_in(draft.description)]


def _is_relinked(new: UnitDraft, old: UnitDraft) -> bool:
    """A link that merely goes does not count: deleting a living person's record must open nothing."""
    return "closure" in new.description and bool(_actors(new) - _actors(old))


def _actors(draft: UnitDraft) -> set[int]:
    return {link["record"] for link in draft.description.get("actors", ())}


def _life(draft: RecordDraft) -> object:
    return draft.kind == RecordKind.PERSON and combined(draft.description, draft.from_gnd).get("existence")


def _uncovers(unit: Unit, draft: UnitDraft) -> bool:
    """Showing a description or files sooner is publishing; the list of closure periods offers it to an archivist."""
    own = own_values_of(draft)
    if own.own_hidden_until < unit.own_hidden_until:
        return True
    released = Attachment.objects.filter(unit__in=Unit.stored.branch(unit).values("pk"), is_public=True)
    return own.own_closed_until < unit.own_closed_until and released.exists()


def _may_publish(by: By, unit: Unit) -> bool:
    return by is not UNATTENDED and may(by, Right.PUBLISH, unit.institution_id)
