"""Decides whether a file and a record with the same identifier are about the same entity.

Two installations with one ISIL both count N1, N2 and so on. Making one record of two people does more harm than a
duplicate, so in doubt they are two.
"""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass, field

from authority.description.elements import NAME_ELEMENTS
from authority.description.kinds import interchangeable
from authority.description.life_dates import heading_years
from authority.models import RecordDraft, Redirect
from authority.models.record import HISTORY_KIND
from core.db.bulk import among
from core.elements.declaration import Description, first_text
from core.models import Change
from core.text.folding import words
from exports.formats.common_authority.parties import names_agree
from exports.formats.common_authority.revisions import fingerprints_of


@dataclass
class Past:
    """All that a record has been, since a file may have been exported before any of its changes."""

    kinds: set[str] = field(default_factory=set)
    descriptions: list[Description] = field(default_factory=list)
    fingerprints: set[str] = field(default_factory=set)

    def until(self, draft: RecordDraft) -> "Past":
        descriptions = [draft.description, draft.from_gnd, *self.descriptions]
        return Past({draft.kind, *self.kinds}, descriptions, self.fingerprints)

    def fits(self, kind: str, description: Description) -> bool:
        """Kind, name and years do not speak against it."""
        name, headings = first_text(description, "name"), {first_text(one, "name") for one in self.descriptions}
        is_named_so = any(names_agree(name, one) for one in self._names()) or bool(headings & _names_in(description))
        ours, theirs = [years for one in self.descriptions if (years := _years(one))], _years(description)
        is_dated_so = not (ours and theirs) or any(years & theirs for years in ours)
        return is_named_so and is_dated_so and any(interchangeable(kind, one) for one in self.kinds)

    def shares_a_word_with(self, name: str) -> bool:
        return any(not set(words(name)).isdisjoint(words(one)) for one in self._names())

    def _names(self) -> set[str]:
        return {name for description in self.descriptions for name in _names_in(description)}


def pasts_of(pks: Collection[int]) -> defaultdict[int, Past]:
    """With those of the records that were merged into them."""
    merged = Redirect.objects.filter(record__in=among(list(pks))).exclude(former_identifier="")
    now = {pk: pk for pk in pks} | dict(merged.values_list("former_pk", "record"))
    pasts = defaultdict[int, Past](Past)
    for pk, fingerprint in fingerprints_of(now).items():
        pasts[now[pk]].fingerprints.add(fingerprint)
    changes = Change.objects.filter(kind=HISTORY_KIND, object_id__in=among(list(now))).exclude(
        action=Change.Action.CREATE
    )
    for pk, recorded in changes.values_list("object_id", "before").iterator():
        past, before = pasts[now[pk]], recorded or {}
        past.kinds.update(filter(None, [before.get("kind")]))
        for state in (before, before.get("from_gnd") or {}):
            past.descriptions.append({name: state[name] for name in ("name", "existence") if state.get(name)})
    return pasts


def _names_in(description: Description) -> set[str]:
    return {one["text"] for element in NAME_ELEMENTS for one in description.get(element, ()) if "text" in one}


def _years(description: Description) -> set[str]:
    return set(filter(None, heading_years(description).split("-")))
