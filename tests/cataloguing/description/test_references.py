"""A relation is entered on one unit, and shows on both as far as the reader may see."""

from types import SimpleNamespace

import pytest
from lxml import html

from cataloguing.cells.columns import Column
from cataloguing.cells.text import cell_text
from cataloguing.description.elements import ELEMENTS
from cataloguing.description.proposals import duplicate_of
from cataloguing.description.references import CHOOSABLE
from cataloguing.editor import references
from cataloguing.models import Unit, Veil
from cataloguing.operations.add_units import add_collection
from cataloguing.operations.change_units import ChangeUnits
from cataloguing.operations.delete_units import delete_units
from cataloguing.operations.edit_cells import CellEdit, edit_cells
from cataloguing.operations.edit_unit import edit_unit
from cataloguing.visibility.reading import Edition, describe_one
from core.accounts.rights import SYSTEM
from core.db.projections import find_damage
from core.elements.amendments import AddStatements
from core.errors import Invalid, Refused
from core.history.undo import undo
from core.models import ChangeSet, Institution
from portal.addresses import unit_url
from tests.makers import described, make_unit, reply_to

pytestmark = pytest.mark.database


@pytest.fixture
def pair(collection):
    """A letter, and the reply to it in another collection."""
    other = add_collection(collection.institution, described("Nachlass Piper"), by=SYSTEM, audience="external")
    letter = make_unit(collection, "Frage", shelfmark="NL 1/1", dates="3.4.1921")
    return SimpleNamespace(letter=letter, reply=make_unit(other, "Erwiderung", related_units=[reply_to(letter)]))


@pytest.fixture
def foreign(db):
    institution = Institution.objects.create(isil="DE-2", name="Anderes Archiv")
    return make_unit(add_collection(institution, described("Fremd"), by=SYSTEM, audience="external"), "Fremder Brief")


def now(unit):
    return Unit.objects.get(pk=unit.pk)


def edit(unit, audience=None, by=SYSTEM, **elements):
    edit_unit(now(unit), described(**elements), by=by, audience=audience)


def related(unit, edition=Edition.PUBLIC):
    return [(one.relation, one.other.title) for one in describe_one(unit, edition).related]


def in_side_pane(client, unit):
    page = html.fromstring(client.get(unit.get_absolute_url()).text)
    return [" ".join(item.text_content().split()) for item in page.xpath("//*[@class='side-references']//li")]


def undo_the_last():
    undo(ChangeSet.objects.latest("pk"), by=SYSTEM)


def test_it_shows_on_both_sides_with_the_inverse_wording(pair, archivist_client):
    assert in_side_pane(archivist_client, pair.reply) == ["Antwort auf Frage NL 1/1 · 3.4.1921"]
    assert in_side_pane(archivist_client, pair.letter) == ["Beantwortet durch Erwiderung Dort eingetragen"]
    archivist_client.logout()
    page = html.fromstring(archivist_client.get(unit_url("", pair.letter.identifier)).text)
    assert page.xpath("//*[@id='beziehungen']//dt/text()") == ["Beantwortet durch"]
    assert page.xpath("//*[@id='beziehungen']//a/@href") == [unit_url("", pair.reply.identifier)]
    assert archivist_client.get(f"/api/v1/units/{pair.letter.identifier}").json()["related"] == [
        {"relation": "answered_by", "unit": pair.reply.identifier, "title": "Erwiderung", "shelfmark": ""}
    ]


def test_each_relation_has_its_inverse(pair):
    chosen = [{"relation": relation.value, "unit": pair.letter.identifier} for relation in CHOOSABLE[::2]]
    edit(pair.reply, related_units=[*chosen, {"unit": pair.letter.identifier}])
    inverses = ["answered_by", "accompanied_by", "original_of", "version_of", "see_also"]
    assert [relation for relation, _title in related(pair.letter)] == inverses


def test_what_both_sides_state_shows_once(pair, archivist_client):
    edit(pair.letter, related_units=[{"relation": "answered_by", "unit": pair.reply.identifier}])
    assert related(pair.letter) == [("answered_by", "Erwiderung")] and related(pair.reply) == [("reply_to", "Frage")]
    assert in_side_pane(archivist_client, pair.letter) == ["Beantwortet durch Erwiderung Hier und dort eingetragen"]


@pytest.mark.parametrize("is_stating", [True, False])
@pytest.mark.parametrize(
    "hide",
    [
        lambda unit: edit(unit, "internal"),
        lambda unit: edit(unit.parent, "internal"),
        lambda unit: edit(unit, closure=[{"until": "2999", "hides": True}]),
        lambda unit: delete_units([unit], by=SYSTEM),
    ],
    ids=["internal", "in an internal unit", "closed", "deleted"],
)
def test_it_is_gone_while_the_other_side_is_hidden_and_comes_back(pair, client, hide, is_stating):
    hidden, shown = (pair.reply, pair.letter) if is_stating else (pair.letter, pair.reply)
    hide(hidden)
    assert related(shown) == [] and find_damage() == []
    assert f'"{hidden.identifier}"' not in client.get(f"/api/v1/units/{shown.identifier}").text
    undo_the_last()
    assert [title for _relation, title in related(shown)] == [hidden.title] and find_damage() == []


def test_a_veil_hides_the_other_side_and_a_mere_closure_does_not(pair):
    edit(pair.letter, closure=[{"until": "2999"}])
    assert related(pair.reply) == [("reply_to", "Frage")]
    Veil.objects.create(unit_pk=pair.reply.pk, change_set_pk=ChangeSet.objects.latest("pk").pk)
    assert related(pair.letter) == []


def test_an_internal_statement_shows_to_staff_alone(pair, archivist_client):
    edit(pair.reply, related_units=[reply_to(pair.letter) | {"internal": True}])
    assert related(pair.reply) == related(pair.letter) == []
    assert in_side_pane(archivist_client, pair.letter) == ["Beantwortet durch intern Erwiderung Dort eingetragen"]


def test_the_other_side_is_named_only_by_what_is_public_of_it(pair):
    secrets = {"title": "Geheim", "shelfmark": "NL 1/1", "dates": "1750"}
    edit(pair.letter, **{name: [{"text": text, "internal": True}] for name, text in secrets.items()})
    ((_relation, other, *_marks),) = describe_one(pair.reply, Edition.PUBLIC).related
    assert (other.title, other.shelfmark, other.date_text) == (pair.letter.identifier, "", "")


def test_harvesters_learn_of_a_change_on_the_other_side_and_of_an_undo(pair):
    for change in (lambda: edit(pair.letter, dates="1922"), lambda: edit(pair.reply, related_units=[]), undo_the_last):
        change()
        assert find_damage() == []
    assert related(pair.letter) == [("answered_by", "Erwiderung")]


def test_a_relation_to_a_deleted_unit_is_kept_and_explained(pair, archivist_client):
    delete_units([pair.letter], by=SYSTEM)
    edit(pair.reply, related_units=[reply_to(pair.letter)], notes="Weiter bearbeitet")
    (entry,) = in_side_pane(archivist_client, pair.reply)
    assert entry.startswith(f"Antwort auf {pair.letter.identifier} Diese Einheit ist gelöscht")


def test_a_unit_of_another_institution_is_named_as_far_as_the_public_sees_it(
    pair, foreign, archivist, archivist_client
):
    with pytest.raises(Invalid, match="nur Einheiten Ihrer eigenen"):
        edit(pair.letter, by=archivist, related_units=[reply_to(foreign)])
    edit(pair.letter, related_units=[reply_to(foreign)])
    edit(foreign, related_units=[reply_to(pair.reply)])
    for unit in (pair.letter, pair.reply):
        assert "Fremder Brief" in dict(related(unit)).values()
        assert "Fremder Brief" not in dict(related(unit, Edition.FULL)).values()
        assert any("Fremder Brief" in entry for entry in in_side_pane(archivist_client, unit))
    form = html.fromstring(archivist_client.get(pair.letter.get_absolute_url()).text)
    assert "Fremder Brief" in form.xpath("//*[@class='unit-picker']/input/@value")
    edit(foreign, related_units=[reply_to(pair.reply) | {"internal": True}])
    assert foreign.identifier not in archivist_client.get(pair.reply.get_absolute_url()).text
    edit(foreign, related_units=[reply_to(pair.reply)])
    edit_unit(foreign, {}, by=SYSTEM, audience="internal")
    assert "Fremder Brief" not in archivist_client.get(pair.letter.get_absolute_url()).text
    assert foreign.identifier not in archivist_client.get(pair.reply.get_absolute_url()).text


def test_the_refusal_is_the_same_for_a_hidden_foreign_unit_and_for_none(pair, foreign, archivist):
    edit_unit(foreign, {}, by=SYSTEM, audience="internal")
    for identifier in (foreign.identifier, "DE-2-999"):
        with pytest.raises(
            Invalid, match=f"^Wählen können Sie nur .* keine davon hat den Identifikator {identifier}.$"
        ):
            edit(pair.letter, by=archivist, related_units=[{"unit": identifier}])


def test_a_relation_to_itself_or_entered_twice_is_refused_at_its_row(pair):
    for second, message in ((pair.reply, "sich selbst"), (pair.letter, "doppelt")):
        with pytest.raises(Invalid, match=message) as refusal:
            edit(pair.reply, related_units=[reply_to(pair.letter), reply_to(second)])
        assert [(problem.element, problem.index) for problem in refusal.value.problems] == [("related_units", 1)]
    addition = AddStatements(ELEMENTS["related_units"], [reply_to(pair.letter)])
    with pytest.raises(Refused):
        ChangeUnits([make_unit(pair.letter.parent, "Karte").pk, pair.letter.pk], addition, by=SYSTEM).carry_out()


def test_a_duplicate_of_a_unit_has_none_of_its_relations(pair):
    assert "related_units" not in duplicate_of(pair.reply.description)


def test_a_cell_shows_and_takes_the_relation_with_the_identifier(pair, foreign, archivist):
    column, other = Column("related_units"), pair.letter.identifier

    def type_in(text):
        edit_cells([CellEdit(pair.reply.pk, column, cell_text(column, now(pair.reply), {}), text)], by=archivist)

    assert cell_text(column, pair.reply, {}) == f"Antwort auf: {other}"
    type_in(f"kopie von: {other}; Reply to:{other}; {other}")
    assert cell_text(column, now(pair.reply), {}) == f"Kopie von: {other}; Antwort auf: {other}; Siehe auch: {other}"
    for text, message in (
        (f"Neffe von: {other}", "Antwort auf, "),
        (foreign.identifier, "nur Einheiten Ihrer eigenen"),
    ):
        with pytest.raises(Invalid, match=message):
            type_in(text)


def test_the_side_pane_says_when_it_leaves_some_out(pair, archivist_client, monkeypatch):
    make_unit(pair.reply.parent, "Nachtrag", related_units=[reply_to(pair.letter)])
    monkeypatch.setattr(references, "MOST_FROM_OTHERS", 1)
    assert in_side_pane(archivist_client, pair.letter)[1:] == ["Weitere Einheiten verweisen auf diese."]
