"""What a move in the tree does to the accessions that cover a unit."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from typing import NamedTuple

from django.utils.translation import gettext as _

from cataloguing.models.accessions import AccessionLink
from cataloguing.tree.walking import pks_on
from core.text.shortening import some_of


class Place(NamedTuple):
    path: str
    institution: int


def warnings_of_lost_accessions(moves: Collection[tuple[Place, Place]]) -> Iterator[str]:
    """Each move is a unit's former place and its present one."""
    if not moves:
        return
    links = AccessionLink.objects.filter(
        accession__institution__in={old.institution for old, _new in moves}, record=None
    )
    numbers = defaultdict(set)
    for top, branch, owner, number in links.values_list(
        "collection_pk", "branch_pk", "accession__institution", "accession__number"
    ):
        numbers[top or branch, owner].add(number)

    def covering(place: Place) -> set[str]:
        return {number for pk in pks_on(place.path) for number in numbers.get((pk, place.institution), ())}

    lost, left_behind = set[str](), set[str]()
    for old, new in moves if numbers else ():
        if old.institution == new.institution:
            lost |= covering(old) - covering(new)
        else:
            left_behind |= covering(old)
    if lost:
        text = _(
            "Take care: what was moved no longer belongs to accession %(numbers)s, whose conditions no longer show "
            "beside it. If it came with that accession, use “Link to an accession”."
        )
        yield text % {"numbers": some_of(sorted(lost), 10)}
    if left_behind:
        text = _(
            "Take care: accession %(numbers)s stays with the former institution, and the new one does not see its "
            "conditions. Tell it of those that the description does not state."
        )
        yield text % {"numbers": some_of(sorted(left_behind), 10)}
