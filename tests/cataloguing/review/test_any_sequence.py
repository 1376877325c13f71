"""Seeded sequences of what a trainee may do. The public sees none of it; accepted, it equals an archivist's work."""

import random

import pytest
from django.db import transaction

from authority.gnd.entities import Entity
from authority.models import Record, Relation
from authority.operations.add_record import add_record
from authority.operations.edit_record import edit_record
from authority.operations.link_to_gnd import link_entity, unlink_record
from authority.operations.pick_record import record_for_name
from authority.operations.relate_records import add_relation, remove_relation
from authority.review.records import own_version
from authority.review.relations import own_relations_of
from authority.store.states import state_of
from cataloguing.cells.columns import column_named
from cataloguing.cells.text import cell_text
from cataloguing.description.elements import ELEMENTS
from cataloguing.models import Unit
from cataloguing.operations.add_units import add_unit
from cataloguing.operations.change_units import ChangeUnits
from cataloguing.operations.edit_cells import CellEdit, edit_cells
from cataloguing.operations.edit_unit import edit_unit
from cataloguing.operations.group_units import group_units
from cataloguing.operations.move_units import indent_units, move_beside, move_units, outdent_units, shift_units
from cataloguing.operations.renumber_units import renumber_units
from cataloguing.operations.review_proposals import accept_proposals
from cataloguing.operations.sort_units import sort_children
from cataloguing.review.own_version import OwnVersion
from cataloguing.tree.outline import Viewpoint, outline
from core.accounts.rights import SYSTEM
from core.db.projections import find_damage
from core.elements.amendments import ReplaceText
from core.errors import Refused
from core.history.undo import undo
from core.models import ChangeSet, Proposal
from tests.makers import described, link, make_unit, reply_to
from tests.portal.test_hidden_changes import clock, harvest, site  # noqa: F401

pytestmark = pytest.mark.database


class Work:
    """The same seed picks the same objects, for as long as two accounts see the same."""

    def __init__(self, filled, seed, by):
        self.site, self.random, self.by, self.count = filled, random.Random(seed), by, 0
        self.persons = [filled.kubin, filled.piper]

    def text(self):
        self.count += 1
        return f"Fassung {self.random.randrange(100)} {self.count}"

    def name(self, person):
        """It keeps its place in the alphabet, since sorting goes by the accepted names."""
        return f"{person.name.partition(',')[0]}, {self.text().replace('Fassung', 'Vorname')}"

    def units(self):
        own = OwnVersion(self.by)
        order = own.document_order(self.site.collection)
        units = own.load(order)
        return [units[pk] for pk in order if pk != self.site.hidden[0].pk]

    def unit(self):
        return self.random.choice(self.units()[1:])

    def container(self):
        return self.random.choice([unit for unit in self.units() if unit.level != "item"])

    def person(self):
        return self.random.choice(self.persons)

    def edit(self):
        name = self.random.choice(["title", "notes", "extent", "shelfmark"])
        edit_unit(self.unit(), described(**{name: self.text()}), by=self.by)

    def date(self):
        edit_unit(self.unit(), described(dates=str(self.random.randrange(1900, 1950))), by=self.by)

    def link_a_name(self):
        unit, new = self.unit(), record_for_name(f"Neu {self.random.randrange(999)}, Nina", "person", by=self.by)
        links = [*unit.description.get("actors", ()), link(self.random.choice([new, self.person()]), "Verfasser")]
        edit_unit(unit, {"actors": links}, by=self.by)

    def refer(self):
        edit_unit(self.unit(), {"related_units": [reply_to(self.unit())]}, by=self.by)

    def type_in_the_table(self):
        unit, column = self.unit(), column_named("extent")
        edit_cells([CellEdit(unit.pk, column, cell_text(column, unit, {}), self.text())], by=self.by)

    def replace_in_all(self):
        replacement = ReplaceText(list(ELEMENTS.values()), "Fassung", "Stand")
        ChangeUnits([unit.pk for unit in self.units()], replacement, by=self.by).carry_out()

    def change_a_level(self):
        edit_unit(self.unit(), {}, by=self.by, level=self.random.choice(["class", "file", "item"]))

    def add(self):
        parent = self.container()
        after = self.random.choice([None, *(unit for unit in self.units() if unit.parent_id == parent.pk)])
        add_unit(parent, self.random.choice(["class", "file", "item"]), described(self.text()), by=self.by, after=after)

    def move(self):
        move_units([self.unit()], self.container(), by=self.by, first=self.random.random() < 0.5)

    def move_beside(self):
        move_beside([self.unit()], self.unit(), by=self.by, before=self.random.random() < 0.5)

    def shift(self):
        shift_units([self.unit()], by=self.by, down=self.random.random() < 0.5)

    def indent(self):
        unit = self.unit()
        own = OwnVersion(self.by)
        if own.first_of(own.before(unit, most=1)) != self.site.hidden[0]:  # that would withdraw it
            indent_units([unit], by=self.by)

    def outdent(self):
        outdent_units([self.unit()], by=self.by)

    def group(self):
        group_units([self.unit()], described(self.text()), by=self.by)

    def sort(self):
        sort_children(self.container(), self.random.choice(["title", "date", "correspondent"]), by=self.by)

    def renumber(self):
        renumber_units([self.container()], "{Oben}/#", by=self.by, reach=self.random.choice(["children", "branch"]))

    def edit_a_record(self):
        name = self.random.choice(["name", "history", "variant_names"])
        person = self.person()
        edit_record(person, described(**{name: self.name(person)}), by=self.by)

    def add_a_record(self):
        self.persons.append(add_record("person", described(name=f"Zugang {self.count}, Zoe"), by=self.by))

    def number_a_record(self):
        if own_version(self.by, Record.objects.get(pk=self.site.piper.pk)).gnd_id:
            unlink_record(self.site.piper, by=self.by)
        else:
            link_entity(
                self.site.piper,
                Entity("118594605", ("person",), described(name=self.name(self.site.piper))),
                by=self.by,
            )

    def relate(self):
        add_relation(self.person(), "spouse", self.person(), by=self.by, note=self.text())

    def change_a_relation(self):
        for related in own_relations_of(self.site.kubin.pk, self.by)[:1]:
            if self.random.random() < 0.4:
                remove_relation(related.relation, by=self.by)
            else:
                other = Record.objects.get(pk=related.other.pk)
                add_relation(self.site.kubin, "spouse", other, by=self.by, note=self.text(), replacing=related.relation)

    def slip_and_undo(self):
        edit_unit(self.unit(), described(self.text()), by=self.by)
        undo(ChangeSet.objects.first(), by=self.by)

    def shown_tree(self):
        everything = Viewpoint(set(Unit.objects.values_list("pk", flat=True)))
        rows = outline(self.site.collection, everything, OwnVersion(self.by))
        # The letter's built title follows a record's name only once that is accepted.
        return [(r.depth, r.unit.pk, r.unit != self.site.letter and r.unit.title, r.children) for r in rows]

    def steps(self, further):
        """Each deed once and some further ones. Gives for each its refusal, if any, and the tree that is shown then."""
        deeds = [self.edit, self.date, self.link_a_name, self.refer, self.type_in_the_table, self.replace_in_all]
        deeds += [self.add, self.move, self.move_beside, self.shift, self.indent, self.outdent, self.group, self.sort]
        deeds += [self.renumber, self.edit_a_record, self.add_a_record, self.number_a_record, self.relate]
        deeds += [self.change_a_relation, self.change_a_level, self.slip_and_undo]
        outcomes = []
        for deed in [*self.random.sample(deeds, len(deeds)), *self.random.choices(deeds, k=further)]:
            try:
                deed()
            except Refused as refusal:
                outcomes.append((deed.__name__, type(refusal)))
            else:
                outcomes.append((deed.__name__, self.shown_tree()))
        return outcomes


def accepted_state(collection):
    units = Unit.objects.in_bulk()
    order = [units[pk] for pk in Unit.objects.document_order(collection)]
    relations = Relation.objects.values_list("source", "target", "role", "note", "is_internal", "keeper")
    return (
        [(unit.pk, unit.parent_id, unit.level, unit.audience, unit.description) for unit in order],
        [state_of(record.draft()) for record in Record.objects.order_by("pk")],
        sorted(relations, key=str),
    )


@pytest.fixture
def filled(site):  # noqa: F811
    for number in range(3):
        make_unit(site.files[number % 2], f"Fassung {number}", dates=str(1930 - number))
    add_relation(site.kubin, "spouse", site.piper, by=SYSTEM)
    return site


@pytest.mark.parametrize("seed", [1, 2])
def test_nothing_that_a_trainee_does_changes_a_public_output(filled, make_user, clock, tmp_path, seed):  # noqa: F811
    before, harvested = filled.outputs(tmp_path), harvest()
    clock.run(lambda: Work(filled, seed, make_user("trainee")).steps(20))
    assert Proposal.objects.count() > 8
    after = filled.outputs(tmp_path)
    for name, text in before.items():
        assert (name, *after[name].splitlines()) == (name, *text.splitlines())
    assert harvest() == harvested
    assert find_damage() == []


@pytest.mark.parametrize("seed", range(1, 7))
def test_accepting_gives_what_an_archivists_same_actions_would(filled, make_user, archivist, seed):
    with transaction.atomic():
        shown = Work(filled, seed, archivist).steps(20)
        expected = accepted_state(filled.collection)
        transaction.set_rollback(True)
    for own, archivists in zip(Work(filled, seed, make_user("trainee")).steps(20), shown, strict=True):
        assert own == archivists
    untouched = accepted_state(filled.collection)
    outcome = accept_proposals(list(Proposal.objects.values_list("pk", flat=True)), by=archivist)
    assert (outcome.left, Proposal.objects.count()) == ([], 0)
    for part, archivists in zip(accepted_state(filled.collection), expected, strict=True):
        assert [one for one in part if one not in archivists] == [one for one in archivists if one not in part]
        assert part == archivists
    assert find_damage() == []
    undo(ChangeSet.objects.first(), by=archivist)
    assert (accepted_state(filled.collection), Proposal.objects.count()) == (untouched, outcome.accepted)
