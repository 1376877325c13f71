"""A copied cell carries all that its statements hold, and an edited one says what it has lost."""

import json
import random

import pytest
from django.urls import reverse

from cataloguing.cells.columns import EDITABLE, Column, column_named
from cataloguing.cells.copies import CopiedCell
from cataloguing.description.elements import ELEMENTS
from cataloguing.operations.edit_cells import CellEdit, edit_cells
from cataloguing.operations.edit_unit import edit_unit
from cataloguing.store.units import reloaded
from cataloguing.table.listing import cells_of
from core.accounts.rights import SYSTEM
from core.elements.declaration import Value
from core.errors import Invalid
from tests.makers import link, make_record, make_unit

WRITER, ADDRESSEE = Column("actors", "Verfasser"), Column("actors", "Adressat")
HIDES = [{"until": "2999", "hides": True}]


def cell(unit, column):
    return cells_of([reloaded(unit)], [column])[0][0]


def pasting(source, target, column, into=None, text=None):
    copied, old = cell(source, column), cell(target, into or column)
    copy = CopiedCell(column, copied.value, json.loads(copied.held_as_json))
    return CellEdit(target.pk, into or column, old.value, text or copied.value, copy, old.held)


def pasted(source, target, column, into=None, text=None):
    edit_cells([pasting(source, target, column, into, text)], by=SYSTEM)
    return reloaded(target).description.get((into or column).name)


def some_statement(chance, element, records, units):
    by_value = {
        Value.PROSE: ["<p>Ein <em>roter</em> Umschlag</p>", "<ul><li>a; b</li></ul><p>---</p>"],
        Value.TERMS: [["Verfasser"], ["Adressatin", "Eigene Rolle"]],
        Value.FLAG: [True],
        Value.NUMBER: ["30"],
        Value.DATE: ["um 1920", "3.4.1921"],
        Value.NORMAL: ["1919/1922", "-"],
        Value.LINK: ["https://example.org/a;b", "https://example.org/c|d"],
        Value.UNIT: [unit.identifier for unit in units],
        Value.RECORD: [record.pk for record in records if record.kind in element.record_kinds],
    }
    checked = {"until": ["2999"], "code": ["gsw" if element.name == "languages" else "Latf"]}
    checked |= {"isil": ["DE-1a"], "gnd_id": ["2154836-5"], "author_gnd_id": ["118540238"]}
    statement = {
        part.name: chance.choice(
            checked.get(part.name) or by_value.get(part.value) or list(dict(part.choices)) or ["a; b | c", "Text"]
        )
        for part in element.parts
        if part is element.main or chance.random() < 0.6
    }
    if "years" in statement:
        del statement["until"]
    return statement


@pytest.mark.parametrize("seed", range(4))
def test_a_copy_of_every_element_equals_its_source(collection, seed):
    chance, is_internal = random.Random(seed), seed % 2 == 1
    records = [make_record(f"{n}; {kind}", kind) for kind in ("person", "place", "work", "genre") for n in "AB"]
    units = [make_unit(collection, title) for title in "ABCD"]
    columns = [Column(name, internal=is_internal) for name in EDITABLE]
    for unit in (source := units[2], target := units[3]):
        description = {
            element.name: [
                some_statement(chance, element, records, units[:2]) | {"internal": is_internal}
                for _number in range(chance.randint(1, 2) if element.repeatable else 1)
            ]
            for element in (ELEMENTS[name] for name in EDITABLE)
        }
        del description["related_units"][1:]  # two that are drawn alike would be refused
        edit_unit(unit, description, by=SYSTEM)
    edit_cells([pasting(source, target, column) for column in columns], by=SYSTEM)
    assert reloaded(target).description == reloaded(source).description
    assert reloaded(target).hidden_until == reloaded(source).hidden_until


def test_a_closure_hides_its_target_even_if_the_date_was_the_same(collection):
    source, target = make_unit(collection, "A", closure=HIDES), make_unit(collection, "B", closure=[{"until": "2999"}])
    assert pasted(source, target, Column("closure")) == [{"until": "2999-12-31", "hides": True}]
    assert pasted(source, target, Column("closure"), text="2998") == [{"until": "2998-12-31", "hides": True}]


def test_a_closure_in_years_is_computed_for_its_target(collection):
    source = make_unit(collection, "A", dates="2000", closure=[{"years": "60", "hides": True}])
    (closure,) = pasted(source, make_unit(collection, "B", dates="2010"), Column("closure"))
    assert (closure["until"], closure["hides"]) == ("2070-12-31", True)


def test_a_name_brings_its_roles_and_leaves_those_of_others(collection):
    kubin, insel = make_record("Kubin, Alfred"), make_record("Insel", "body")
    source = make_unit(collection, "A", actors=[link(kubin, "Verfasser", "Illustrator", remark="ermittelt")])
    target = make_unit(collection, "B", actors=[link(insel, "Verfasser", "Drucker"), link(insel, internal=True)])
    others = [link(insel, "Drucker"), {"record": insel.pk, "internal": True}]
    assert pasted(source, target, WRITER) == [*source.description["actors"], *others]
    assert pasted(source, make_unit(collection, "C"), WRITER, ADDRESSEE) == [
        link(kubin, "Adressat", remark="ermittelt")
    ]


def test_another_element_takes_what_it_can(collection):
    notes = [{"text": "<p><em>1921</em></p>", "heading": "Kopf"}]
    source, target = make_unit(collection, "A", notes=notes), make_unit(collection, "B")
    assert pasted(source, target, Column("notes"), Column("contents")) == notes
    assert pasted(source, target, Column("notes"), Column("dates")) == [{"text": "1921", "normal": "1921"}]


@pytest.mark.parametrize(("column", "into"), [("!notes", "notes"), ("!notes", "title"), ("location", "contents")])
def test_what_is_internal_is_not_pasted_into_a_public_column(collection, column, into):
    source = make_unit(collection, "A", notes=[{"text": "Geheim", "internal": True}], location="Tresor")
    with pytest.raises(Invalid, match="internen Spalte"):
        pasted(source, make_unit(collection, "B"), column_named(column), column_named(into))


def test_a_copy_does_not_replace_a_part_that_a_colleague_has_added(collection):
    source, target = (make_unit(collection, title, closure=[{"until": "2999"}]) for title in "AB")
    edit = pasting(source, target, Column("closure"))
    edit_unit(target, {"closure": HIDES}, by=SYSTEM)
    with pytest.raises(Invalid, match="2999-12-31, verborgen"):
        edit_cells([edit], by=SYSTEM)


@pytest.mark.parametrize("held", [[{"record": 10**9}], [{"record": [1]}], [{"roles": {}}, 3], [{"record": "x"}]])
def test_a_copy_that_cannot_be_right_is_refused(archivist_client, collection, held):
    edits = [[str(collection.pk), "actors", "", "x", {"column": "actors", "text": "x", "held": held}, []]]
    assert archivist_client.post(reverse("cataloguing:save_cells"), {"edits": json.dumps(edits)}).status_code == 422


@pytest.mark.parametrize(
    ("name", "statement", "text", "kept", "lost"),
    [
        ("dates", {"text": "um 1921", "normal": "1921-03"}, "[um 1921]", {"normal": "1921-03"}, []),
        ("dates", {"text": "um 1921", "normal": "1921-03"}, "1950", {"normal": "1950"}, ["Normalform: 1921-03"]),
        ("dates", {"text": "1921", "remark": "ermittelt"}, "1950", {"remark": "ermittelt"}, []),
        ("closure", {"years": "30", "hides": True}, "2999", {"until": "2999-12-31", "hides": True}, []),
    ],
)
def test_an_edit_keeps_the_other_parts_or_names_them(collection, name, statement, text, kept, lost):
    unit, column = make_unit(collection, "A", **({"dates": "2000"} | {name: [statement]})), Column(name)
    outcome = edit_cells([CellEdit(unit.pk, column, cell(unit, column).value, text)], by=SYSTEM)
    assert kept.items() <= reloaded(unit).description[name][0].items()
    assert [part for loss in outcome.losses for part in loss.parts] == lost


def test_a_name_typed_over_another_takes_its_roles_and_names_the_rest(collection):
    vienna, linz = make_record("Wien", "place"), make_record("Linz", "place")
    unit, column = make_unit(collection, "A", places=[link(vienna, "Zielort", note="Beisl")]), Column("places")
    outcome = edit_cells([CellEdit(unit.pk, column, cell(unit, column).value, "Linz")], by=SYSTEM)
    assert reloaded(unit).description["places"] == [link(linz, "Zielort")]
    assert [loss.parts for loss in outcome.losses] == [["Erläuterung: Beisl"]]
