import lxml.html
import pytest
from django.urls import reverse

from cataloguing.models import Unit
from cataloguing.operations.add_units import add_units
from cataloguing.operations.edit_unit import edit_unit
from cataloguing.tree.outline import Gap, Viewpoint, outline
from core.accounts.rights import SYSTEM
from tests.makers import described, make_unit


@pytest.fixture
def many(collection):
    return add_units(collection, "item", [described(str(number)) for number in range(1, 301)], by=SYSTEM)


def drawn(lines):
    return " ".join(f"[{line.size}]" if isinstance(line, Gap) else line.unit.title for line in lines[1:])


def test_a_distant_unit_is_shown_among_its_neighbours(collection, many, django_assert_max_num_queries):
    with django_assert_max_num_queries(16):
        lines = outline(collection, Viewpoint(revealed={many[149].pk}))
    assert drawn(lines) == f"1 2 3 [140] {' '.join(map(str, range(144, 157)))} [141] 298 299 300"
    assert (lines[0].children, lines[5].number, lines[5].siblings) == (300, 144, 300)
    assert lines[4].key == f"{many[2].pk}-{many[143].pk}"


def test_slices_are_kept_and_tiny_gaps_closed(collection, many):
    lines = outline(collection, Viewpoint({collection.pk}, slices={collection.pk: [range(4, 6), range(400, 500)]}))
    assert drawn(lines) == "1 2 3 4 5 6 [291] 298 299 300"


def test_only_exceptions_are_marked(collection):
    make_unit(collection, "doppelt", shelfmark="NL 1")
    make_unit(collection, "intern", audience="internal")
    make_unit(collection, "gesperrt", closure=[{"until": "2999"}])
    make_unit(collection, "beides", audience="internal", closure=[{"until": "2999"}])
    rows = outline(collection, Viewpoint({collection.pk}))[1:]
    marks = [(row.is_repeated, *(restriction.kind for restriction in row.restrictions)) for row in rows]
    assert marks == [(True,), (False, "internal"), (False, "closed"), (False, "internal", "closed")]


def test_a_row_shows_only_the_years(collection):
    for date in ("3.4.1921", "1921-1948", "1899-1901", "ab 1921", "o. D."):
        make_unit(collection, "Brief", dates=date)
    years = [row.years for row in outline(collection, Viewpoint({collection.pk}))[1:]]
    assert years == ["1921", "1921–48", "1899–1901", "1921–", ""]


def test_the_view_shows_nothing_foreign_whatever_is_asked(archivist_client, collection, letters, foreign_collection):
    assert archivist_client.get(reverse("cataloguing:branch", args=[foreign_collection.pk])).status_code == 404
    asked = {
        "revealed": f"{letters[0].pk},{foreign_collection.pk},x",
        "slices": "1:9-2,é",
    }
    page = archivist_client.get(reverse("cataloguing:branch", args=[collection.pk]), asked).text
    assert page.count('role="treeitem"') == 7
    assert "Geheim" not in page


def test_a_rows_texts_stay_text(archivist_client, collection):
    text = "\"><i x='1'>&amp;"
    unit = make_unit(collection, text, shelfmark=text, dates=[{"text": text, "normal": "1921"}])
    rows = archivist_client.get(reverse("cataloguing:branch", args=[collection.pk]), {"revealed": unit.pk}).text
    row = lxml.html.fromstring(rows).get_element_by_id(f"tree-{unit.pk}")
    assert row.xpath(".//@title") == ["Anderes Dokument", f"{text} {text} ({text})", text]
    assert row.text_content().split() == f"{text} {text} 1921".split()


def test_an_internal_collection_is_marked_in_its_own_row_alone(collection):
    make_unit(make_unit(collection, "Briefe", "file", audience="internal"), "Brief")
    everything = Viewpoint(set(Unit.objects.values_list("pk", flat=True)))
    assert [len(row.restrictions) for row in outline(collection, everything)] == [0, 1, 1]
    withdrawn = edit_unit(collection, {}, audience="internal", by=SYSTEM)
    assert [len(row.restrictions) for row in outline(withdrawn, everything)] == [1, 1, 0]
