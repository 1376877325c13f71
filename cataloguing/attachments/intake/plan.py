"""What would become of each file. The preview and the command show it, and then carry it out."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from cataloguing.attachments.intake.arrivals import Arrival
from cataloguing.attachments.intake.matching import Doubt, Match, match_names
from cataloguing.attachments.intake.repeats import Repeats
from cataloguing.attachments.intake.shelfmarks import Shelfmarks
from cataloguing.attachments.intake.spelling import Order, natural_order, runs_of_path
from cataloguing.description.levels import DOCUMENT_LEVELS
from cataloguing.models import Unit

Shares = dict[int, list[int]]
"""For each unit's key, the numbers of its files in the order of their pages."""


class Plan:
    """A file is known by its number in `arrivals`."""

    def __init__(self, top: Unit, arrivals: Sequence[Arrival]) -> None:
        self.top, self.arrivals = top, arrivals
        self._orders = {n: natural_order(runs_of_path(arrival.name)) for n, arrival in enumerate(arrivals)}
        numbers = sorted(self._orders, key=lambda n: (self._orders[n], arrivals[n].name))
        self.is_for_one_document = top.level in DOCUMENT_LEVELS and not Unit.objects.filter(parent=top).exists()
        shelfmarks = Shelfmarks.within(top.collection if self.is_for_one_document else top, above_all=top)
        # A refused file is still evidence of how the others are named.
        numbers = [n for n in numbers if not arrivals[n].passed_over]
        named = [(arrivals[n].name, arrivals[n].pages == 1 or not arrivals[n].is_usable) for n in numbers]
        self.matches = dict(zip(numbers, match_names(named, shelfmarks), strict=True))
        if self.is_for_one_document:
            self.matches = {n: self._for_one_document(match) for n, match in self.matches.items()}
        usable = [(n, match) for n, match in self.matches.items() if arrivals[n].is_usable]
        self.certain = {n: match.unit for n, match in usable if match.unit}
        self.doubts = [n for n, match in usable if match.doubt and match.pages]
        self.leftovers = [n for n, match in usable if not match.pages]

    def _for_one_document(self, match: Match) -> Match:
        """Whoever gives files to a single letter means that letter, unless their names cite something else."""
        if self.top.pk in match.pages:
            return Match({self.top.pk: match.pages[self.top.pk] if match.is_telling else ()}, None, match.is_telling)
        return Match({}, Doubt.UNKNOWN) if match.is_telling else Match({self.top.pk: ()})

    def shares(self, chosen: Mapping[int, int]) -> Shares:
        """`chosen` gives units to doubts and leftovers. Files that cite their unit come before those that do not."""
        shares: Shares = defaultdict(list)
        for number in self.matches:
            if unit := self.certain.get(number) or chosen.get(number):
                shares[unit].append(number)
        return {unit: sorted(numbers, key=lambda n: self._place(n, unit)) for unit, numbers in shares.items()}

    def _place(self, number: int, unit: int) -> tuple[bool, Order]:
        match = self.matches[number]
        is_cited = unit in match.pages and (match.is_telling or bool(match.pages[unit]))
        return (False, match.pages[unit]) if is_cited else (True, self._orders[number])

    def repeated(self, shares: Shares) -> set[int]:
        """The files that their unit has already, or gets under another name."""
        files = [(unit, number, self.arrivals[number]) for unit, numbers in shares.items() for number in numbers]
        repeats = Repeats({arrival.checksum for _unit, _number, arrival in files})
        return {number for unit, number, one in files if not repeats.takes(unit, one.checksum, one.own_name)}
