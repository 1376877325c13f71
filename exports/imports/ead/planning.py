"""Plans the import of one finding aid: who holds it, whether it is here already, and what would be written."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any, NamedTuple

from django.urls import reverse
from django.utils.translation import gettext as _

from authority.resolving.resolver import Decisions
from authority.sharing.rights import exchange_right
from cataloguing.description.links import linked_records
from cataloguing.models import Link as UnitLink
from cataloguing.models import Unit
from cataloguing.store.units import load_units
from cataloguing.visibility.closure import standing_in
from core.accounts.rights import By, Right, institutions_for, may
from core.db.bulk import among
from core.errors import Forbidden, Refused
from core.fields import dump
from core.operations.institutions import find_institution
from exports.formats.ead.reading.outline import FindingAid, holder_statement, note_other_holders
from exports.formats.ead.reading.partial import StatedHolder
from exports.formats.ead.reading.report import CLOSURE_INHERITED, FOREIGN_RELATION, HOLDER_ASSUMED
from exports.imports.disclosure import Forecast
from exports.imports.ead import listing, tectonics
from exports.imports.ead.comparison import compare
from exports.imports.ead.names import FileNames, Identity
from exports.imports.ead.own.tops import own_top
from exports.imports.ead.plan import EadPlan
from exports.imports.ead.recognition import Earlier, Holdings, choose_identifiers
from exports.imports.entries import unit_entry
from exports.imports.namesakes import namesake_lines
from exports.imports.plan import Effect, Entry, Link, Plan
from exports.imports.report import ReportLine
from exports.models.imports import ImportedFindingAid


class NoHolder(Refused):
    """The file names no institution for which the user may import."""


class HolderChoice(NamedTuple):
    isil: str = ""
    """The holder of a file that names none."""
    is_binding: bool = False
    """The collection goes to `isil` even if its file names another holder."""


class Root(NamedTuple):
    pk: int
    """0 until it has been saved."""
    identifier: str
    title: str


class EadImport(Plan):
    """A Findbuch has one of the `collections`, and a Tektonik one for each placeholder that it makes or changes."""

    def __init__(
        self, file: str, aid: FindingAid, holder: HolderChoice, decisions: Decisions, *, by: By, trusting: bool
    ) -> None:
        self.file, self.aid, self.title, self.by, self.trusting = file, aid, aid.marks.title, by, trusting
        self.holder = self._holder(holder)
        institution = find_institution(self.holder.isil)
        self.institution_id = institution.pk if institution else None
        self.right = exchange_right(by, self.institution_id)
        self._check_rights()
        self._leave_out_foreign_relations()
        self.file_names = FileNames(aid.context.mentions, self.holder.isil, by, decisions)
        self.names = self.file_names.resolver
        self.holdings = tectonics.holdings_in(aid) if aid.is_tectonics else []
        self.aids = [holding.aid for holding in self.holdings] if aid.is_tectonics else [aid]
        if not self.aids:
            raise Refused(_("The Tektonik lists no collection."))
        if not aid.owner:
            self._note_other_holders(institution.name if institution else self.holder.name)
        self.earlier = self.recognised()
        if self.right != Right.IMPORT_EXPORT:
            self._keep_to_what_is_new_and_internal()
        self._keep_inherited_closure()
        self.collections = self._plans()
        self.remarks: list[ReportLine] = []
        self._keys = listing.Keys(aid, self.collections)
        self._arranged = list(self._arrangement())
        self._namesakes = list(namesake_lines(self.names, self.file_names.planned(self.needed_names())))

    @cached_property
    def report(self) -> list[ReportLine]:
        lines = [
            *self.remarks,
            *self._namesakes,
            *listing.report_of(self.aid, self.collections, self._keys, self.file_names),
        ]
        if self.institution_id is None:
            message = _("The holding institution is not known here, and is added")
            lines.append(ReportLine(message, value=self.holder.isil))
        return lines + (self.file_names.report() if self.changes_anything else [])

    @property
    def errors(self) -> list[ReportLine]:
        """What stands in its way is raised while it is made."""
        return []

    @property
    def changes_anything(self) -> bool:
        is_rearranged = any(entry.effect != Effect.UNCHANGED for entry in self._arranged)
        return is_rearranged or any(plan.changes_anything for plan in self.collections)

    @property
    def is_update(self) -> bool:
        return not self.holdings and any(earlier and not earlier.is_placeholder for earlier in self.earlier)

    def entries(self) -> Iterator[Entry]:
        for plan in self.collections:
            yield from listing.entries_of(plan, self._keys)
        yield from self._arranged

    def forecast(self) -> Forecast:
        return listing.forecast_of(self.collections, self._keys)

    def controls(self) -> dict[str, Any]:
        """The user's own institution is offered in place of one that would be added."""
        return {"needs_holder": self.institution_id is None}

    def summary(self) -> list[str]:
        new = self.names.made if self.change_set else len(self.file_names.planned(self.needed_names()))
        holder = _("Holding institution: %(isil)s") % {"isil": self.holder.isil}
        return [holder, *listing.summary_of(self.aid, len(self.file_names.best), new)]

    def basis(self) -> object:
        return self.holder.isil, [earlier and earlier.collection.hidden_until for earlier in self.earlier]

    def links(self) -> list[Link]:
        roots = self.roots()
        labels = [root.title or root.identifier for root in roots] if roots[1:] else [_("Open the collection")]
        return [Link(label, reverse("cataloguing:unit", args=[r.pk])) for label, r in zip(labels, roots, strict=True)]

    def saved_keys(self) -> dict[str, int]:
        return {self._keys.of_entry[entry]: pk for plan in self.collections for entry, pk in plan.pks.items()}

    def needed_names(self) -> set[Identity] | None:
        """Those that are to be linked; None for all."""
        needs = [plan.needed for plan in self.collections]
        return None if None in needs else {one for needed in needs for one in needed or ()}

    def roots(self) -> list[Root]:
        planned, roots = {plan.aid.root: plan for plan in self.collections}, []
        for aid, earlier in zip(self.aids, self.earlier, strict=True):
            if earlier:
                pk, identifier = earlier.collection.pk, earlier.collection.identifier
            else:
                pk, identifier = planned[aid.root].pks.get(aid.root, 0), planned[aid.root].identifiers[aid.root]
            roots.append(Root(pk, identifier, aid.marks.title))
        return roots

    def _holder(self, chosen: HolderChoice) -> StatedHolder:
        aid = self.aid
        if aid.owner and not chosen.is_binding:
            return aid.owner
        if not (isil := chosen.isil or aid.agency):
            message = _(
                "Line %(line)s: the file gives no ISIL for the institution that holds the collection. "
                "Choose the institution, or on the command line name it with --isil."
            )
            raise NoHolder(message % {"line": aid.root.line})
        named = aid.root.holder
        if aid.owner and aid.owner.isil.lower() != isil.lower() and "holder" not in (aid.root.added or ()):
            aid.root.add("holder", holder_statement(aid.owner))
        return StatedHolder(isil, named.name if named and not named.is_internal else "")

    def _note_other_holders(self, name: str) -> None:
        """For a file that gives no ISIL at its top. What it calls the holder there is taken for the institution."""
        top = self.aid.root
        called = top.holder.name if top.holder else ""
        if called and name and called != name:
            self.aid.context.report.repaired(HOLDER_ASSUMED, top.line, f"{called} → {name}")
        for aid in self.aids:
            note_other_holders(aid, StatedHolder(self.holder.isil, name), called)

    def _check_rights(self) -> None:
        right = Right.IMPORT_NEW if self.institution_id else Right.MANAGE_INSTALLATION
        if not may(self.by, right, self.institution_id):
            message = _(
                "The file names %(isil)s as the holder, and you may not import for that institution. "
                "Choose your own institution, or ask an administrator."
            )
            raise NoHolder(message % {"isil": self.holder.isil})

    def _leave_out_foreign_relations(self) -> None:
        """A relation shows on the other unit too, so a file may name no unit that a form may not."""
        context = self.aid.context
        if context.outside:
            named = Unit.stored.filter(identifier__in=among(context.outside))
            foreign = named.exclude(institution__in=institutions_for(self.by).values("pk"))
            for identifier in foreign.order_by("identifier").values_list("identifier", flat=True):
                context.outside.remove(identifier)
                context.report.repaired(FOREIGN_RELATION, None, identifier)

    def _keep_to_what_is_new_and_internal(self) -> None:
        """An authority editor brings a finding aid in for its names, and neither changes nor publishes units."""
        if self.holdings or any(self.earlier):
            raise Forbidden(_("Only an archivist can update a collection that is here already, or import a Tektonik."))
        self.aid.root.is_internal = True

    def _keep_inherited_closure(self) -> None:
        """A branch that becomes a collection has nothing above it that could close it."""
        aid, earlier, inherited = self.aid, self.earlier[0], standing_in(self.aid.inherited_closures)
        if inherited and not (earlier and earlier.collection.parent_id):
            description = aid.take(aid.root)
            description["closure"] = standing_in([*description.get("closure", ()), *inherited])
            aid.store(aid.root, description)
            aid.context.report.repaired(CLOSURE_INHERITED, aid.root.line, inherited[0]["until"], aid.root)

    def recognised(self) -> list[Earlier | None]:
        holdings = Holdings([aid.marks for aid in self.aids])
        trusting = self.trusting or self.aid.is_tectonics
        found = [holdings.earlier(aid.marks, self.institution_id, trusting=trusting) for aid in self.aids]
        found = [own_top(aid, self.institution_id, earlier) for aid, earlier in zip(self.aids, found, strict=True)]
        for aid, earlier in zip(self.aids, found, strict=True):
            if earlier and not may(self.by, Right.IMPORT_NEW, earlier.collection.institution_id):
                message = _("Line %(line)s: another institution has already imported the collection %(identifier)s.")
                raise Forbidden(message % {"line": aid.root.line, "identifier": aid.marks.top_id})
        return found

    def _plans(self) -> list[EadPlan]:
        """A Tektonik has no plan for a collection that is more than its placeholder: it only arranges that."""
        pairs = list(zip(self.aids, self.earlier, strict=True))
        if self.holdings:
            pairs = [(aid, earlier) for aid, earlier in pairs if not earlier or earlier.is_placeholder]
        lasts = ImportedFindingAid.objects.in_bulk([e.imported for _aid, e in pairs if e and e.imported])
        former: dict[str, int | list[int]] = {}
        for known in filter(None, (earlier for _aid, earlier in pairs)):
            former |= _linked_names(known) | (lasts[known.imported].names if known.imported else {})
        self.file_names.find(former)
        plans = []
        for aid, earlier in pairs:
            plans.append(plan := EadPlan(aid, self.file_names, earlier, is_placeholder=bool(self.holdings)))
            if earlier:
                has_baseline = earlier.imported and earlier.is_placeholder == plan.is_placeholder
                last = lasts[earlier.imported].units if earlier.imported and has_baseline else {}
                compare(plan, earlier.collection, last, self.holder.isil)
            else:
                plan.added, plan.identifiers = aid.entries, choose_identifiers(aid, aid.entries, self.holder.isil, "")
                if self.holdings:
                    plan.needed = {one for e in aid.entries for one in self.file_names.named_in(aid.description_of(e))}
        return plans

    def _arrangement(self) -> Iterator[Entry]:
        """What a Tektonik does to the collections that are here already."""
        pairs = zip(self.holdings, self.earlier if self.holdings else [], strict=True)
        known = {earlier.collection.pk: holding for holding, earlier in pairs if earlier}
        units = load_units(known)
        self.names.load(linked_records(unit.description for unit in units.values()))
        planned = {plan.pks.get(plan.aid.root) for plan in self.collections}
        for draft in tectonics.arranged(units, known):
            unit = units[draft.pk]
            moves = [(_("Order"), "", _("As in the file"))] if draft.position != unit.position else []
            entry = unit_entry(f"place-{draft.pk}", draft, unit, self.names.headings, other_changes=moves)
            if entry.effect != Effect.UNCHANGED or draft.pk not in planned:
                yield entry


def _linked_names(earlier: Earlier) -> dict[str, int]:
    """The records of a collection that was not imported, or was catalogued further, by their spelling."""
    collection = earlier.collection.collection_id  # the file may be of a branch
    links = UnitLink.objects.filter(unit__collection=collection, record__gnd_id=None).order_by("-record")
    rows = links.values_list("record__kind", "record__name", "record__dates", "record").distinct()
    return {dump(("name", kind, name, dates, "")): pk for kind, name, dates, pk in rows}
