import pytest
from django.contrib.messages import get_messages
from django.urls import reverse

from cataloguing.models import Unit
from cataloguing.operations.add_units import add_collection, add_unit, add_units
from cataloguing.operations.delete_units import delete_units
from cataloguing.operations.group_units import group_units
from cataloguing.operations.move_units import indent_units, move_beside, move_units, outdent_units, shift_units
from cataloguing.visibility.reading import Edition, walk
from core.accounts.rights import SYSTEM
from core.db.projections import find_damage
from core.errors import Forbidden, Refused
from core.history.undo import undo
from core.models import ChangeSet
from tests.makers import described, make_unit, titles_in

pytestmark = pytest.mark.database


def order(parent):
    return "".join(titles_in(parent))


def test_t1_moving_several_downwards(archivist_client, series, letters):
    a, b, c, d, _e = letters
    url, units = reverse("cataloguing:move"), f"{a.pk},{b.pk}"
    archivist_client.post(url, {"units": units, "target": d.pk, "place": "after"})
    assert order(series) == "CDABE"
    assert [unit.title for unit in walk(series, Edition.PUBLIC)] == ["Briefe", *"CDABE"]
    archivist_client.post(url, {"units": units, "target": c.pk, "place": "before"})
    assert order(series) == "ABCDE"


def test_t2_deleting_several_branches(archivist_client, collection):
    groups = [make_unit(collection, f"S{number}", "class") for number in range(1, 5)]
    for group in groups:
        add_units(group, "item", [described(f"{group.title}{letter}") for letter in "cab"], by=SYSTEM)
    selection = {"units": f"{groups[0].pk},{groups[2].pk}"}
    assert "6" in archivist_client.get(reverse("cataloguing:delete"), selection).text
    archivist_client.post(reverse("cataloguing:delete"), selection)
    titles = [unit.title for unit in walk(collection, Edition.FULL)][1:]
    assert titles == ["S2", "S2c", "S2a", "S2b", "S4", "S4c", "S4a", "S4b"]
    assert find_damage() == []


def test_reordering_writes_one_row(series, letters):
    shift_units([letters[1]], by=SYSTEM, down=True)
    assert (order(series), ChangeSet.objects.first().size) == ("ACBDE", 1)


def test_a_move_to_where_it_stands_leaves_no_history(series, letters):
    count = ChangeSet.objects.count()
    move_beside([letters[1]], letters[2], by=SYSTEM, before=True)
    move_units(letters[3:], series, by=SYSTEM)
    assert not shift_units(letters[:2], by=SYSTEM, down=False)
    assert (order(series), ChangeSet.objects.count()) == ("ABCDE", count)


def test_a_crowded_place_shifts_only_a_few_neighbours(series, letters):
    after = letters[0]
    for number in range(40):
        after = add_unit(series, "item", described(f"n{number}"), by=SYSTEM, after=after)
    first = ChangeSet.objects.first().pk
    for number in range(20):
        add_unit(series, "item", described(f"x{number}"), by=SYSTEM, after=letters[0])
    expected = ["A", *(f"x{n}" for n in reversed(range(20))), *(f"n{n}" for n in range(40)), *"BCDE"]
    assert titles_in(series) == expected
    assert max(ChangeSet.objects.filter(pk__gt=first).values_list("size", flat=True)) < 20


def test_indent_and_outdent(series, letters):
    indent_units([letters[3], letters[2]], by=SYSTEM)
    assert (order(series), order(letters[1])) == ("ABE", "CD")
    outdent_units(letters[2:4], by=SYSTEM)
    assert order(series) == "ABCDE"
    with pytest.raises(Refused):
        indent_units(letters[:1], by=SYSTEM)
    with pytest.raises(Refused):
        outdent_units([series], by=SYSTEM)


def test_a_branch_cannot_go_inside_itself_or_below_its_level(series, letters):
    inner = make_unit(series, "Innen", "class")
    for target in (series, inner, letters[0]):
        with pytest.raises(Refused):
            move_units([series], target, by=SYSTEM)
    assert Unit.objects.get(pk=series.pk).path == series.path


def test_into_another_collection_and_back(institution, series, letters):
    other = add_collection(institution, described("Sammlung"), by=SYSTEM)
    move_units([series, letters[0]], other, by=SYSTEM)
    moved = Unit.objects.get(pk=letters[0].pk)
    assert (moved.collection, moved.parent, bool(moved.hidden_until)) == (other, series, True)
    undo(ChangeSet.objects.first(), by=SYSTEM)
    assert Unit.objects.get(pk=moved.pk).path == letters[0].path
    assert find_damage() == []


def test_nothing_moves_into_or_out_of_a_foreign_collection(archivist, collection, series, foreign_collection):
    foreign = make_unit(foreign_collection, "Fremd", audience="internal")
    for unit, target in ((series, foreign_collection), (foreign, collection)):
        with pytest.raises(Forbidden):
            move_units([unit], target, by=archivist)


def test_grouping_is_one_change_in_the_place_of_the_first(series, letters):
    group = group_units([letters[3], letters[1]], described("K"), by=SYSTEM)
    assert (order(series), order(group), group.level) == ("AKCE", "BD", "file")
    undo(ChangeSet.objects.first(), by=SYSTEM)
    assert order(series) == "ABCDE"


def test_a_group_of_internal_units_is_internal(series):
    secrets = [make_unit(series, title, audience="internal") for title in "XY"]
    assert group_units(secrets, described("Krankenakten"), by=SYSTEM).audience == "internal"


def test_a_selection_may_span_a_gap(archivist_client, series, letters):
    a, _b, _c, d, e = letters
    archivist_client.post(reverse("cataloguing:move"), {"units": f"{a.pk}-{d.pk},{d.pk}", "target": series.pk})
    assert order(series) == "AEBCD"
    stale = archivist_client.post(reverse("cataloguing:delete"), {"units": f"{d.pk}-{e.pk}"})
    assert (stale.status_code, order(series)) == (422, "AEBCD")


@pytest.mark.parametrize("name", ["move", "move_up", "indent", "outdent", "group", "sort", "renumber", "delete"])
def test_odd_selections_are_refused(archivist_client, name, letters, foreign_collection):
    delete_units(letters[:1], by=SYSTEM)
    for units in ("", "x", "9" * 30, "1-", letters[0].pk, foreign_collection.pk):
        assert archivist_client.post(reverse(f"cataloguing:{name}"), {"units": units}).status_code == 422


@pytest.mark.parametrize(
    ("guard", "warnings"),
    [({}, []), ({"audience": "internal"}, ["öffentlich"]), ({"closure": [{"until": "2150"}]}, ["Sperrfrist"])],
)
def test_a_move_that_discloses_says_so(archivist_client, collection, guard, warnings):
    letter = make_unit(make_unit(collection, "Akte", "file", **guard), "Befund")
    response = archivist_client.post(reverse("cataloguing:outdent"), {"units": letter.pk})
    shown = [str(message) for message in get_messages(response.wsgi_request) if message.level_tag == "warning"]
    assert len(shown) == len(warnings)
    assert all(word in text for word, text in zip(warnings, shown, strict=True))
