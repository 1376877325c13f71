import pytest

from authority.description.headings import headings_of
from authority.models import Record
from authority.resolving.written import WrittenName, read_name
from cataloguing.cells.columns import AUDIENCE, LEVEL, Column, all_columns, column_named, columns_showing
from cataloguing.cells.markup import reworded
from cataloguing.cells.text import cell_text
from cataloguing.description.links import linked_records
from cataloguing.operations.edit_cells import CellEdit, edit_cells
from cataloguing.store.units import reloaded
from core.accounts.rights import SYSTEM
from core.errors import Invalid
from tests.makers import link, make_record, make_unit

pytestmark = pytest.mark.database

WRITER, ADDRESSEE = Column("actors", "Verfasser"), Column("actors", "Adressat")


def typed(unit, cells):
    unit = reloaded(unit)
    edit_cells([CellEdit(unit.pk, column, shown(unit, column), text) for column, text in cells.items()], by=SYSTEM)
    return reloaded(unit)


def shown(unit, column):
    return cell_text(column, unit, headings_of(linked_records([unit.description])))


@pytest.fixture
def kubin(db):
    return make_record("Kubin, Alfred", dates="1877-1959", gnd_id="118567365")


@pytest.fixture
def letter(collection, kubin):
    return make_unit(
        collection,
        "Brief | Entwurf",
        actors=[link(kubin, "Verfasser", "Illustrator", remark="ermittelt"), link(make_record("A; B"), "Adressat")],
        dates=[{"text": "1921", "kind": "Poststempel"}, {"text": "1930", "internal": True}],
        notes=[{"text": "<p>Ein <em>roter</em> Umschlag</p>"}, {"text": "<p>Geheim</p>", "internal": True}],
        closure=[{"years": "30", "hides": True}],
    )


def test_every_column_is_found_by_its_key(db):
    assert [column_named(column.key) for column in all_columns()] == all_columns()
    assert not any(map(column_named, ["unmapped", "extent:x", "!level", ""]))


def test_unchanged_cells_change_nothing(letter):
    columns = [LEVEL, AUDIENCE, *columns_showing([letter.description])]
    assert typed(letter, {column: shown(letter, column) for column in columns}).version == letter.version


def test_a_changed_cell_keeps_what_it_does_not_show(letter):
    cells = {Column("dates"): "1922", Column("notes"): "Ein blauer Umschlag, leer", Column("notes", None, True): "Neu"}
    description = typed(letter, cells).description
    assert description["dates"] == [
        {"text": "1922", "normal": "1922", "kind": "Poststempel"},
        letter.description["dates"][1],
    ]
    assert description["notes"] == [
        {"text": "<p>Ein <em>blauer</em> Umschlag, leer</p>"},
        {"text": "<p>Neu</p>", "internal": True},
    ]


def test_a_name_leaves_one_role_and_keeps_the_others(letter, kubin):
    actors = typed(letter, {WRITER: "", ADDRESSEE: "A; B; Kubin, Alfred"}).description["actors"]
    assert actors == [letter.description["actors"][1], link(kubin, "Illustrator", "Adressat", remark="ermittelt")]


def test_names_are_found_by_number_and_a_new_one_is_made_once(collection, kubin):
    cells = {
        WRITER: "Kubin (GND 118567365); Kubin, Hedwig",
        ADDRESSEE: "Insel-Verlag",
        Column("actors", "Drucker"): "Insel-Verlag",
    }
    records = [link["record"] for link in typed(make_unit(collection, "Brief"), cells).description["actors"]]
    assert records[0] == kubin.pk
    made = Record.objects.filter(is_incidental=True).order_by("pk")
    assert [(r.pk, r.kind) for r in made] == [(records[1], "person"), (records[2], "body")]


def test_each_problem_names_its_column(letter):
    with pytest.raises(Invalid) as raised:
        typed(letter, {Column("dates"): "31.2.1921", LEVEL: "Kiste", WRITER: "Kubin [GND 118567366]"})
    assert [problem.element for problem in raised.value.problems] == ["dates", "level", "actors:Verfasser"]


@pytest.mark.parametrize(
    "text",
    [
        "Kubin, Alfred (1877-1959) [GND 118567365]",
        "Kubin, Alfred, 1877-1959 (118567365)",
        "Kubin, Alfred (1877-1959) https://d-nb.info/gnd/118567365",
        "Kubin, Alfred (1877-1959) (DE-588)118567365",
        "Kubin, Alfred (1877-1959; GND: 118567365)",
    ],
)
def test_spellings_of_a_name_with_dates_and_number(text):
    assert read_name(text) == WrittenName("Kubin, Alfred", "1877-1959", "118567365")


def test_a_list_stays_a_list_when_it_grows():
    html = "<p><strong>Inhalt</strong></p><ul><li><em>eins</em></li><li>zwei</li></ul>"
    assert reworded(html, "Inhalt\n\neins\nzwei\ndrei") == html.replace("</ul>", "<li>drei</li></ul>")


def test_a_name_typed_over_a_writer_takes_that_place_among_the_actors(collection, kubin):
    piper, zwirn = make_record("Piper, Reinhard"), make_record("Zwirn, Hugo")
    unit = make_unit(collection, "Brief", actors=[link(kubin, "Verfasser"), link(piper, "Adressat")])
    actors = typed(unit, {WRITER: "Zwirn, Hugo"}).description["actors"]
    assert actors == [link(zwirn, "Verfasser"), link(piper, "Adressat")]
