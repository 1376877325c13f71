"""Checks the rules that every saved record keeps, whether an operation or an undo saves it."""

from collections.abc import Iterable, Sequence

from django.utils.translation import gettext as _

from authority.description.kinds import RecordKind, interchangeable
from authority.models import Record, RecordDraft
from authority.sharing.access import knows
from authority.store.uses import unit_counts
from core.accounts.rights import SYSTEM, By
from core.db.bulk import among
from core.elements.declaration import INTERNAL
from core.errors import Conflict, Refused


def check_records(drafts: Sequence[RecordDraft], before: dict[int, RecordDraft], by: By) -> None:
    check_names(drafts, before)
    _check_kinds(drafts, before)
    for column in ("identifier", "gnd_id"):
        _check_unique(column, drafts, by)


def check_names(drafts: Iterable[RecordDraft], before: dict[int, RecordDraft]) -> None:
    for draft in drafts:
        if not draft.name and draft.pk in before:
            raise Refused(_("“%(name)s” would be left without a name.") % {"name": before[draft.pk].name})
        if not draft.name:
            raise Refused(_("An authority record needs a name."))
        if draft.kind not in RecordKind.values:
            raise Refused(_("“%(text)s” is not among the choices.") % {"text": draft.kind})
        if draft.description.get("name", [{}])[0].get(INTERNAL):
            raise Refused(_("The authorised name cannot be internal. Mark the record as not publishable instead."))


def _check_kinds(drafts: Iterable[RecordDraft], before: dict[int, RecordDraft]) -> None:
    """A unit lists actors, places and subjects under different elements."""
    recast = {d.pk: d for d in drafts if d.pk in before and not interchangeable(d.kind, before[d.pk].kind)}
    for pk in unit_counts(recast, SYSTEM) if recast else ():
        message = _("Units link to “%(name)s”, so it cannot become a record of quite another kind.")
        raise Refused(message % {"name": recast[pk].name})


def _check_unique(column: str, drafts: Sequence[RecordDraft], by: By) -> None:
    holders: dict[str, RecordDraft] = {}
    for draft in drafts:
        if (value := getattr(draft, column)) and holders.setdefault(value, draft) is not draft:
            raise _taken(value, holders[value].name)
    for pk, value, name in Record.objects.filter(**{f"{column}__in": among(holders)}).values_list("pk", column, "name"):
        if pk != holders[value].pk:
            raise _taken(value, name) if knows(by, pk) else not_to_be_given()


def not_to_be_given() -> Conflict:
    """For the number of a record that another institution keeps hidden."""
    return Conflict(_("This number cannot be given to a record here. Pick it in a unit to link to it."))


def _taken(number: str, name: str) -> Refused:
    message = _("The number %(number)s already belongs to “%(name)s”. If both are the same, merge them.")
    return Refused(message % {"number": number, "name": name})


def check_thesaurus(drafts: Iterable[RecordDraft], before: dict[int, RecordDraft]) -> None:
    """Run after the write, so that records saved together are judged by where all of them end up."""
    for draft in drafts:
        old = before.get(draft.pk)
        if old and old.kind != draft.kind and Record.objects.filter(parent=draft.pk).exclude(kind=draft.kind).exists():
            message = _("“%(name)s” has narrower terms of its present kind. Move them first.")
            raise Refused(message % {"name": draft.name})
        if old and (old.parent_id, old.kind) == (draft.parent_id, draft.kind):
            continue
        seen, above = {draft.pk}, draft.parent_id
        while above is not None:
            if above in seen:
                message = _("“%(name)s” cannot stand below itself or its own narrower terms.")
                raise Refused(message % {"name": draft.name})
            seen.add(above)
            broader = Record.objects.filter(pk=above, kind=draft.kind).only("parent").first()
            if broader is None:
                raise Refused(_("The broader term of “%(name)s” must exist and be of its kind.") % {"name": draft.name})
            above = broader.parent_id
