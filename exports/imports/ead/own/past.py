"""Some units of a branch as an export would have read them at any earlier moment."""

from collections import defaultdict
from collections.abc import Collection, Iterable

from authority.description.headings import Heading
from cataloguing.description.letters import letter_of, letter_title
from cataloguing.description.levels import Audience
from cataloguing.description.links import linked_records
from cataloguing.description.references import referenced_units
from cataloguing.description.works import NO_AUTHORS
from cataloguing.models import Unit, UnitDraft
from cataloguing.store.inherited import Inheritance, inheritance_under, own_values_of
from cataloguing.store.rows import draft_of
from cataloguing.titles.mark import has_built_title, with_built_title, without_mark
from cataloguing.tree.walking import pks_on
from cataloguing.visibility import gate
from cataloguing.visibility.reading import NAMING, Edition, Reference, UnitInContext, give_references
from core.db.bulk import among
from core.elements.declaration import Description
from core.history.kinds import State
from core.models import Institution
from exports.imports.ead.own.authors import PastAuthors
from exports.imports.ead.own.history import History, Timeline

_PASSED_DOWN = ("closure", "holder", "finding_aid_authors", "finding_aid_languages")
_SHAPING = ("parent_id", "level", "audience", "institution_id", *_PASSED_DOWN)
"""What bears on the export of the units below."""


class Past:
    """Knows these units, all that they have lain in or referred to, and the records that they have linked."""

    def __init__(self, history: History, top: Unit, edition: Edition, pks: Collection[int]) -> None:
        self.history, self.top, self.is_public = history, top, edition is Edition.PUBLIC
        self.states: dict[int, Timeline[State | None]] = {}
        self._shapes: dict[int, tuple[list[int], set[int]]] = {}
        self._inheritances: dict[tuple[int, int], Inheritance | None] = {}
        self._load({*pks, top.pk})
        described = [description for pk in pks for description in self._descriptions(pk)]
        self._referenced = self._units_named(set(referenced_units(described)))
        self._institutions = Institution.objects.in_bulk() if self._referenced else {}
        self._load(targets := {pk for named in self._referenced.values() for pk in named})
        described += (description for pk in targets for description in self._descriptions(pk))
        self._authors = PastAuthors(history, described)
        self._headings = history.headings(set(linked_records(described))) | self._authors.headings

    @property
    def records(self) -> Collection[int]:
        return self._headings.keys()

    def draft(self, pk: int, moment: int) -> UnitDraft | None:
        """A built title follows its records outside the unit's history, so it is built anew."""
        if (state := self.states[pk].at(moment)) is None:
            return None
        draft = draft_of(pk, state)
        if has_built_title(draft.description):
            title = letter_title(letter_of(draft.description), self._headings_at(draft.description, moment))
            draft.description = with_built_title(draft.description, title)
        return draft

    def inheritance(self, pk: int, moment: int) -> Inheritance | None:
        if (pk, moment) not in self._inheritances:
            self._inheritances[pk, moment] = None
            if state := self.states[pk].at(moment):
                own = own_values_of(draft_of(pk, state))
                above = self.inheritance(own.parent_id, moment) if own.parent_id else None
                if above or not own.parent_id:
                    self._inheritances[pk, moment] = inheritance_under(above, own)
        return self._inheritances[pk, moment]

    def is_within(self, pk: int, moment: int) -> bool:
        inheritance = self.inheritance(pk, moment)
        return inheritance is not None and self.top.pk in pks_on(inheritance.path)

    def is_hidden(self, pk: int, moment: int) -> bool:
        """From this edition."""
        inheritance = self.inheritance(pk, moment)
        return inheritance is None or (self.is_public and not gate.is_public(inheritance.hidden_until))

    def was_surely_exported(self, pk: int, moment: int) -> bool:
        """A closure period that is over today may not have been then."""
        inheritance = self.inheritance(pk, moment)
        return (
            inheritance is not None and self.is_within(pk, moment) and not (self.is_public and inheritance.hidden_until)
        )

    def moments_of_place(self, pk: int) -> set[int]:
        """At which it, or a unit above it, came, went, or changed what is passed down."""
        moments: set[int] = set()
        seen, waiting = {pk}, [pk]
        while waiting:
            states = self.states[above := waiting.pop()]
            if above not in self._shapes:
                shapes = states.seen_as(lambda state: state and [state.get(key) for key in _SHAPING])
                self._shapes[above] = shapes.moments, _parents_in(states)
            own, parents = self._shapes[above]
            moments.update(own)
            waiting += parents - seen
            seen |= parents
        return moments

    def moments_of(self, pk: int) -> set[int]:
        """At which its export may have changed."""
        described = self._descriptions(pk)
        moments = {*self.states[pk].seen_as(lambda s: s and s | {"position": 0}).moments, *self.moments_of_place(pk)}
        moments.update(self._authors.moments_of(described))
        for record in set(linked_records(described)):
            moments.update(self._headings[record].moments)
        for identifier in set(referenced_units(described)):
            for target in self._referenced.get(identifier, ()):
                moments.update(self.states[target].moments, self.moments_of_place(target))
                for record in set(linked_records(self._descriptions(target))):  # for its built title
                    moments.update(self._headings[record].moments)
        return moments

    def excerpt(self, pks: Collection[int], moment: int) -> list[UnitInContext]:
        """The least branch that holds these units, which are `is_within`, even if they were hidden."""
        units: dict[int, UnitInContext] = {}
        for pk in pks:
            unit = self._placed(pk, moment, units)
            draft = self.draft(pk, moment)
            assert draft
            self.describe(unit, draft.description, moment)
            for reference in (*unit.encloses, *(related.other for related in unit.related)):
                if self.is_within(reference.pk, moment):
                    self._placed(reference.pk, moment, units)
        return sorted((unit for pk, unit in units.items() if self.is_within(pk, moment)), key=lambda unit: unit.path)

    def describe(self, unit: UnitInContext, description: Description, moment: int) -> None:
        """Gives the unit this description, as far as the edition had it."""
        unit.headings = self._headings_at(description, moment)
        named = referenced_units([description])
        targets = {name: target for name in named if (target := self._reference(name, moment))}
        authors = self._authors.at(description, moment)
        if self.is_public:
            unit.description = gate.public_description(description, unit.headings, targets, authors)
        else:
            unit.description = without_mark(description)
            unit.cite_in_full(authors)
        give_references(unit, targets, (), is_public=self.is_public)

    def _placed(self, pk: int, moment: int, units: dict[int, UnitInContext]) -> UnitInContext:
        """With its ancestors, and so far only with what it passes down."""
        if pk not in units:
            state, inheritance = self.states[pk].at(moment), self.inheritance(pk, moment)
            assert state and inheritance
            draft = draft_of(pk, state)
            units[pk] = unit = UnitInContext(
                *({}, self.top.institution, self.top.changed_at, pk, draft.identifier, draft.level),
                Audience.EXTERNAL.value if self.is_public else draft.audience,
                *(inheritance.hidden_until, inheritance.closed_until, draft.created, inheritance.path),
                *(draft.position, draft.parent_id, {}),
                self._placed(draft.parent_id, moment, units) if draft.parent_id else None,
            )
            self.describe(unit, _only(draft.description, _PASSED_DOWN), moment)
        return units[pk]

    def _reference(self, identifier: str, moment: int) -> Reference | None:
        for pk in self._referenced.get(identifier, ()):
            draft, inheritance = self.draft(pk, moment), self.inheritance(pk, moment)
            if draft and inheritance and not self.is_hidden(pk, moment):
                names = _only(draft.description, NAMING)
                names = gate.public_description(names, {}, (), NO_AUTHORS) if self.is_public else names
                institution = self._institutions.get(inheritance.institution_id, self.top.institution)
                return Reference(pk, identifier, inheritance.path, institution, inheritance.hidden_until, names)
        return None

    def _headings_at(self, description: Description, moment: int) -> dict[int, Heading]:
        return {pk: heading for pk in linked_records([description]) if (heading := self._headings[pk].at(moment))}

    def _descriptions(self, pk: int) -> list[Description]:
        return [draft_of(pk, state).description for state in self.states[pk].values if state]

    def _load(self, pks: set[int]) -> None:
        while pks := pks - self.states.keys():
            self.states |= (loaded := self.history.units(pks))
            pks = {parent for states in loaded.values() for parent in _parents_in(states)}

    def _units_named(self, identifiers: set[str]) -> dict[str, list[int]]:
        found = defaultdict(list)
        for identifier, pk in Unit.objects.filter(identifier__in=among(identifiers)).values_list("identifier", "pk"):
            found[identifier].append(pk)
        for identifier in identifiers - found.keys():
            found[identifier] = self.history.deleted.get(identifier, [])
        return dict(found)


def _parents_in(states: Timeline[State | None]) -> set[int]:
    return {state["parent_id"] for state in states.values if state and "parent_id" in state}


def _only(description: Description, names: Iterable[str]) -> Description:
    return {name: description[name] for name in names if name in description}
