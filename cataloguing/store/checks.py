"""The checks that run before units are saved, apart from the rules of the tree."""

from collections.abc import Iterable, Mapping, Sequence

from django.utils.translation import gettext as _

from authority.description.headings import successors_of
from authority.models.record import HISTORY_KIND
from authority.sharing.rights import changes_a_mark
from cataloguing.description.elements import PRIVATE_ELEMENTS
from cataloguing.description.links import linked_records, missing_records, redirect_links
from cataloguing.models import Attachment, Unit, UnitDraft
from cataloguing.store.inherited import Inheritance, own_values_of
from cataloguing.visibility.closure import NEVER, closed_until, today
from core.db.bulk import among
from core.elements.declaration import Description
from core.errors import Refused
from core.history import holds
from core.history.recording import Log
from core.models import Change, Institution

LONGEST_IDENTIFIER = 500


def check_identifiers(new: Sequence[UnitDraft]) -> None:
    if not new:
        return
    seen: set[str] = set()
    for draft in new:
        if not 0 < len(draft.identifier) <= LONGEST_IDENTIFIER:
            message = _("The identifier of “%(title)s” must have 1 to %(count)s characters.")
            raise Refused(message % {"title": own_values_of(draft).title, "count": LONGEST_IDENTIFIER})
        if draft.identifier in seen:
            raise Refused(_("Two units have the identifier %(identifier)s.") % {"identifier": draft.identifier})
        seen.add(draft.identifier)
    for identifier in Unit.stored.filter(identifier__in=among(seen)).values_list("identifier", flat=True)[:1]:
        raise Refused(_("The identifier %(identifier)s belongs to another unit.") % {"identifier": identifier})


def check_institutions(drafts: Iterable[UnitDraft]) -> None:
    named = {draft.institution_id for draft in drafts if draft.institution_id}
    if named and Institution.objects.filter(pk__in=named).count() < len(named):
        raise Refused(_("The institution that held this collection no longer exists."))


def follow_merges(drafts: Sequence[UnitDraft]) -> None:
    """Point links to a merged record at its survivor, as a form or the trash may still hold them."""
    gone = missing_records(draft.description for draft in drafts)
    if not gone:
        return
    successors = successors_of(gone)
    for pk in gone - successors.keys():
        name = Change.objects.filter(kind=HISTORY_KIND, object_id=pk).values_list("label", flat=True).last()
        message = _("The authority record “%(name)s” has been deleted. Restore it from the trash, or remove the link.")
        raise Refused(message % {"name": name or pk})
    redirect_links(drafts, successors)


def check_links_may_be_made(log: Log, drafts: Sequence[UnitDraft], before: Mapping[int, UnitDraft]) -> None:
    """Not to a record that a long write has brought back, and may yet have to take away again."""
    former = set(linked_records(draft.description for draft in before.values()))
    if added := set(linked_records(draft.description for draft in drafts)) - former:
        log.refuse_if_held({holds.new(HISTORY_KIND): added})


def changes_what_is_public(
    moves: Iterable[tuple[Inheritance | None, Inheritance]], edits: Iterable[tuple[UnitDraft, UnitDraft, Inheritance]]
) -> set[int]:
    """The institutions in which a write publishes or withdraws something, now or from some later day on."""
    now = today()
    touched = {
        new.institution_id
        for old, new in moves
        if (
            new.hidden_until < NEVER
            if old is None
            else max(old.hidden_until, now - 1) != max(new.hidden_until, now - 1)
        )
    }
    for old_draft, draft, inheritance in edits:
        if old_draft.audience != draft.audience or _changes_a_flag(old_draft.description, draft.description):
            touched.add(inheritance.institution_id)
    return touched


def opens_or_closes_files(moves: Mapping[int, tuple[Inheritance, Inheritance]]) -> set[int]:
    """The institutions in which released files get another closure, even one that leaves the description public."""
    past = today() - 1
    pks = [pk for pk, (old, new) in moves.items() if max(old.closed_until, past) != max(new.closed_until, past)]
    if not pks:
        return set()
    released = Attachment.objects.filter(unit__in=among(pks), is_public=True).values_list("unit", flat=True)
    return {moves[pk][1].institution_id for pk in released.distinct()}


def _changes_a_flag(old: Description, new: Description) -> bool:
    if _closures_entered(old) != _closures_entered(new):
        return True
    return any(changes_a_mark(old[name], new[name]) for name in old.keys() & new.keys() - PRIVATE_ELEMENTS)


def _closures_entered(description: Description) -> list[dict[str, object]]:
    """Those in force. An end that is computed follows the facts, which anyone who describes may correct."""
    closures = description.get("closure", ())
    return [
        {part: closure.get(part) for part in ("years" if "years" in closure else "until", "after", "hides")}
        for closure in closures
        if "years" in closure or closed_until([closure]) >= today()
    ]
