import pytest
from django.urls import reverse

from cataloguing.arranging.shelfmarks import clean_pattern, duplicates_of, next_shelfmarks, stored_pattern
from cataloguing.models import Unit
from cataloguing.operations.add_units import add_collection
from cataloguing.operations.renumber_units import clashes, plan_renumbering, renumber_units
from cataloguing.operations.set_shelfmark_pattern import set_shelfmark_pattern
from core.accounts.rights import SYSTEM
from core.errors import Refused
from core.history.undo import undo
from core.models import ChangeSet
from tests.makers import described, make_unit

pytestmark = pytest.mark.database


def shelfmarks(units):
    return [Unit.objects.get(pk=unit.pk).shelfmark for unit in units]


@pytest.mark.parametrize(
    ("used", "proposed"),
    [
        ([], "NL 1/1"),
        (["NL 1/9", "NL 1/10", "NL 1/2"], "NL 1/11"),
        (["Ms. 007"], "Ms. 008"),
        (["B 4a"], "B 5"),
        (["B12"], "B13"),
        (["NL 1/3", "NL 1/S"], "NL 1/4"),
        (["7", "3"], "8"),
        (["K 3 (Brief)"], "K 4 (Brief)"),
        (["A 5/2", "A 1"], "A 6"),
    ],
)
def test_the_next_shelfmark_continues_the_siblings(collection, used, proposed):
    for shelfmark in used:
        make_unit(collection, "Brief", shelfmark=shelfmark)
    assert next_shelfmarks(collection) == [proposed]


def test_an_empty_heading_continues_the_files_and_not_what_is_in_them(collection):
    letters, works = (make_unit(collection, title, "class") for title in ("Briefe", "Werke"))
    make_unit(make_unit(letters, "Mappe", "file", shelfmark="M 4"), "Brief", shelfmark="M 4.1")
    assert next_shelfmarks(works) == ["M 5"]


def test_the_pattern_of_the_collection_comes_first(collection):
    folder = make_unit(collection, "Mappe", "file", shelfmark="NL 1/4")
    assert next_shelfmarks(folder) == ["NL 1/4/1"]
    set_shelfmark_pattern(collection, "{Bestand}/###", by=SYSTEM)
    assert next_shelfmarks(folder, 2) == ["NL 1/005", "NL 1/006"]
    undo(ChangeSet.objects.first(), by=SYSTEM)
    assert stored_pattern(collection.pk) == ""


@pytest.mark.parametrize("pattern", ["NL 1", "#/#", "{Mappe}/#", "{#}", "#" * 201])
def test_bad_patterns_are_refused(pattern):
    with pytest.raises(Refused):
        clean_pattern(pattern)


def test_duplicates_are_found_within_a_collection(institution, collection):
    one, other = (make_unit(collection, "Brief", shelfmark=shelfmark) for shelfmark in ("A 1", "a 01"))
    twin = add_collection(institution, described("Sammlung", shelfmark="NL 1"), by=SYSTEM)
    make_unit(twin, "Anderswo", shelfmark="A 1")
    assert (duplicates_of(one), duplicates_of(collection)) == ([other], [twin])


def test_renumbering_keeps_the_old_ones_once(collection):
    units = [make_unit(collection, "Brief", shelfmark=old) for old in ("alt 7", "NL 1/2", "")]
    for _again in range(2):
        renumber_units([collection], "{Bestand}/#", by=SYSTEM, reach="children")
    assert shelfmarks(units) == ["NL 1/1", "NL 1/2", "NL 1/3"]
    former = [Unit.objects.get(pk=unit.pk).description.get("identifiers") for unit in units]
    assert former == [[{"text": "alt 7", "kind": "Frühere Signatur"}], None, None]


def test_a_branch_is_numbered_from_the_top_down_and_headings_are_passed_over(collection):
    heading = make_unit(collection, "Briefe", "class")
    first, second = (make_unit(heading, "Mappe", "file") for _folder in range(2))
    inner = [make_unit(folder, "Brief") for folder in (first, first, second)]
    renumber_units([collection], "{Oben}.#", by=SYSTEM, reach="branch")
    expected = ["", "NL 1.1", "NL 1.2", "NL 1.1.1", "NL 1.1.2", "NL 1.2.1"]
    assert shelfmarks([heading, first, second, *inner]) == expected


def test_the_preview_names_clashes_and_changes_nothing(archivist_client, collection, letters):
    make_unit(collection, "Tagebuch", shelfmark="B 2")
    assert clashes(plan_renumbering(letters, "B #", "selected", 1, by=SYSTEM)) == ["B 2"]
    sent = {"units": letters[0].parent_id, "pattern": "B #", "reach": "children", "start": 3, "remember": "on"}
    assert "B 7" in archivist_client.post(reverse("cataloguing:renumber"), sent).text
    assert shelfmarks(letters[:1]) == [""]
    archivist_client.post(reverse("cataloguing:renumber"), sent | {"apply": "1"})
    assert (shelfmarks(letters[:1]), next_shelfmarks(collection)) == (["B 3"], ["B 8"])
