"""The preferred terms that the thesaurus's *see* references lead to."""

from collections import defaultdict
from collections.abc import Collection

from django.db.models import Q

from authority.models import Record
from authority.picker.fit import begins
from authority.sharing.access import records_for, relations_for
from core.accounts.rights import By

_SEE = "see"
_LONGEST_CHAIN = 5


def preferred_terms(pks: Collection[int], by: By) -> dict[int, list[Record]]:
    """For each of these records that is a rejected term, those at the end of its references."""
    leads_to: dict[int, set[int]] = defaultdict(set)
    asked: set[int] = set()
    reached = set(pks)
    for _step in range(_LONGEST_CHAIN):
        if not (rejected := reached - asked):
            break
        asked |= rejected
        sides = Q(source__in=rejected, is_inverse=False) | Q(target__in=rejected, is_inverse=True)
        rows = relations_for(by).filter(sides, role=_SEE).values_list("source", "target", "is_inverse")
        for source, target, is_inverse in rows:
            if target:
                leads_to[target if is_inverse else source].add(source if is_inverse else target)
                reached |= {source, target}
    known = records_for(by).in_bulk(reached) if leads_to else {}
    return {pk: [known[end] for end in _ends(pk, leads_to) if end in known] for pk in pks if pk in leads_to}


def _ends(pk: int, leads_to: dict[int, set[int]]) -> list[int]:
    reached = {pk}
    for _step in range(_LONGEST_CHAIN):
        reached = {end for start in reached for end in leads_to.get(start, {start})}
    return sorted(reached - leads_to.keys())


def used_for(text: str, kinds: Collection[str], by: By, most: int) -> list[tuple[Record, str]]:
    """The records that are used for a term which begins like the text and has no record of its own."""
    rows = relations_for(by).filter(role=_SEE, is_inverse=True, target=None, source__kind__in=kinds)
    found = [(pk, term) for pk, term in rows.values_list("source", "target_name") if begins(text, term)]
    found = sorted(found, key=lambda pair: len(pair[1]))[:most]
    known = records_for(by).in_bulk([pk for pk, _term in found]) if found else {}
    return [(known[pk], term) for pk, term in found if pk in known]
