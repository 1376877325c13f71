"""Combines the fields of two records into those of the one that survives their merge."""

from collections.abc import Mapping
from dataclasses import replace
from enum import StrEnum
from functools import partial
from operator import eq

from django.utils.translation import gettext as _

from authority.description.elements import ELEMENTS, NAME_ELEMENTS
from authority.description.kinds import interchangeable
from authority.gnd.territories import TERRITORY, may_be_one_territory
from authority.models import RecordDraft
from authority.models.record import combined
from authority.operations.link_to_gnd import has_a_former_numbers_name
from authority.sharing.ownership import (
    HEADING,
    KEEPER,
    foreign_part,
    holder_of,
    is_held_by_others,
    is_internal,
    keeper_of,
    marked,
    withdrawer_of,
)
from core.accounts.rights import By
from core.elements.declaration import INTERNAL, ORIGIN, Description, Statement
from core.errors import Refused

GND, PUBLISHABLE, PARENT = "gnd_id", "is_publishable", "parent_id"


class Take(StrEnum):
    SURVIVOR = "survivor"
    DUPLICATE = "duplicate"
    BOTH = "both"


Choices = Mapping[str, str]
"""Whose value to take, by element name or by GND, PUBLISHABLE or PARENT. What is left out takes `usual_choice`."""


def check_mergeable(survivor: RecordDraft, duplicate: RecordDraft) -> None:
    if survivor.pk == duplicate.pk:
        raise Refused(_("“%(name)s” cannot be merged with itself.") % {"name": survivor.name})
    if not (interchangeable(survivor.kind, duplicate.kind) or may_be_one_territory(survivor, duplicate)):
        message = _("“%(name)s” and “%(other)s” are of different kinds and cannot be merged.")
        raise Refused(message % {"name": survivor.name, "other": duplicate.name})


def can_take_both(key: str) -> bool:
    return key in ELEMENTS and ELEMENTS[key].repeatable


def usual_choice(key: str, survivor: RecordDraft, duplicate: RecordDraft) -> Take | None:
    """Loses nothing where both fit, and publishes nothing. None where only a person can decide."""
    if key == PUBLISHABLE:
        return Take.SURVIVOR if duplicate.is_publishable else Take.DUPLICATE
    if key == "name":
        return Take.DUPLICATE if _gives_way(survivor, duplicate) else Take.SURVIVOR
    ours, theirs = (d.description.get(key) if key in ELEMENTS else getattr(d, key) for d in (survivor, duplicate))
    if key == GND and ours and theirs:
        return None
    if key == "existence":
        ours = combined(survivor.description, survivor.from_gnd).get(key)
    elif can_take_both(key) and ours and theirs:
        return Take.BOTH
    return Take.DUPLICATE if theirs and not ours else Take.SURVIVOR


def _gives_way(draft: RecordDraft, other: RecordDraft) -> bool:
    """Its name was only left behind by a removed GND number, and may be someone else's."""
    return bool(other.gnd_id) and has_a_former_numbers_name(draft)


def merged_with_foreign(survivor: RecordDraft, duplicate: RecordDraft, choices: Choices, by: By) -> RecordDraft:
    """The choices are about what the user may change. What other institutions keep in either record comes along."""
    pair = survivor, replace(duplicate, description=_carried(duplicate, survivor))
    foreign = [foreign_part(draft.description, survivor, by) for draft in pair]
    ours, theirs = (replace(d, description=_without(d.description, f)) for d, f in zip(pair, foreign, strict=True))
    result = merged(ours, theirs, choices)
    for name in dict.fromkeys(name for kept in foreign for name in kept):
        statements = _distinct([statement for kept in foreign for statement in kept.get(name, ())])
        result.description[name] = [*result.description.get(name, ()), *statements]
    withdrawer = withdrawer_of(duplicate if survivor.is_publishable else survivor)
    result.withdrawn_by_id = None if result.is_publishable or withdrawer == result.institution_id else withdrawer
    if not result.is_publishable:
        for name, brought in _without(duplicate.description, survivor.description).items():
            if found := result.description.get(name):
                result.description[name] = [_withheld(name, s, duplicate, result) if s in brought else s for s in found]
    return result


def _withheld(name: str, statement: Statement, duplicate: RecordDraft, result: RecordDraft) -> Statement:
    """A statement of the duplicate in a withdrawn result: its institution still reads it, and no other begins to."""
    if name in HEADING or is_internal(name, statement):
        return statement
    holders = filter(None, (result.institution_id, result.withdrawn_by_id))
    if any(is_held_by_others(duplicate, partial(eq, holder)) for holder in holders):
        return marked(statement | {INTERNAL: True}, holder_of(statement, duplicate), result)
    return marked(statement, keeper_of(statement, duplicate), result)


def _carried(duplicate: RecordDraft, survivor: RecordDraft) -> Description:
    """Its description with the marks that it needs in the survivor."""
    return {
        name: [marked(s, keeper_of(s, duplicate), survivor) if is_internal(name, s) else s for s in statements]
        for name, statements in duplicate.description.items()
    }


def _without(description: Description, others: Description) -> Description:
    rest = {name: [s for s in found if s not in others.get(name, ())] for name, found in description.items()}
    return {name: statements for name, statements in rest.items() if statements}


def merged(survivor: RecordDraft, duplicate: RecordDraft, choices: Choices) -> RecordDraft:
    def chosen(key: str) -> list[RecordDraft]:
        take = choices.get(key) or usual_choice(key, survivor, duplicate)
        if take is None:
            message = _("The records have different GND numbers, %(one)s and %(other)s. Choose the one to keep.")
            raise Refused(message % {"one": survivor.gnd_id, "other": duplicate.gnd_id})
        if take == Take.BOTH and can_take_both(key):
            return [survivor, duplicate]
        if take not in (Take.SURVIVOR, Take.DUPLICATE):
            raise Refused(_("“%(text)s” is not among the choices.") % {"text": take[:80]})
        return [survivor if take == Take.SURVIVOR else duplicate]

    result = replace(
        survivor,
        description={key: _distinct([s for d in chosen(key) for s in d.description.get(key, ())]) for key in ELEMENTS},
        gnd_id=chosen(GND)[0].gnd_id,
        from_gnd=chosen(GND)[0].from_gnd,
        parent_id=chosen(PARENT)[0].parent_id if survivor.kind == duplicate.kind else survivor.parent_id,
        is_publishable=chosen(PUBLISHABLE)[0].is_publishable,
        is_linkable=survivor.is_linkable or duplicate.is_linkable,
        is_controlled=survivor.is_controlled or duplicate.is_controlled,
        is_incidental=survivor.is_incidental and duplicate.is_incidental,
    )
    result.description = {key: statements for key, statements in result.description.items() if statements}
    name, is_kept_by_choice = chosen("name")[0].name, result.gnd_id and has_a_former_numbers_name(result)
    if result.name != name or is_kept_by_choice:
        result.description["name"] = [{"text": name}]
    if may_be_one_territory(survivor, duplicate) and TERRITORY not in result.from_gnd:
        raise Refused(_("A place and a corporate body become one record only under the number of a town or state."))
    _keep_names(result, *(draft.name for draft in (survivor, duplicate) if not _gives_way(draft, result)))
    return result


def _distinct(statements: list[Statement]) -> list[Statement]:
    """How an imported file put a statement does not make it another one; another keeper does."""
    first: dict[str, Statement] = {}
    for statement in statements:
        said = sorted(item for item in statement.items() if item[0] != ORIGIN)
        first.setdefault(repr((said, statement.get(ORIGIN, {}).get(KEEPER))), statement)
    return list(first.values())


def _keep_names(result: RecordDraft, *names: str) -> None:
    known = {s.get("text") for key in NAME_ELEMENTS for s in result.description.get(key, ()) if INTERNAL not in s}
    if lost := [Statement(text=name) for name in dict.fromkeys(names) if name != result.name and name not in known]:
        result.description["variant_names"] = [*result.description.get("variant_names", ()), *lost]
