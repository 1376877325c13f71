import json

import pytest
from django.urls import reverse

from cataloguing.models import Unit
from cataloguing.operations.edit_unit import edit_unit
from core.accounts.rights import SYSTEM
from core.models import ChangeSet
from tests.makers import described, link, make_record, make_unit, titles_in

pytestmark = pytest.mark.database


def listed(client, top, **parameters):
    response = client.get(reverse("cataloguing:table", args=[top.pk]), parameters)
    return "".join(unit.title[0] for unit, *_rest in response.context["rows"])


def save(client, *edits):
    edits = [[str(unit.pk), *rest] for unit, *rest in edits]
    return client.post(reverse("cataloguing:save_cells"), {"edits": json.dumps(edits), "column": ["title", "dates"]})


def test_sorting_and_filters(archivist_client, collection):
    writer = link(make_record("Müller, Anna"), "Verfasserin")
    make_unit(collection, "X", shelfmark="A 10", dates="3.4.1921", actors=[writer])
    make_unit(collection, "Y", shelfmark="A 2", dates="Mai 1899")
    make_unit(collection, "Z", shelfmark="A 2")
    for parameters, expected in (
        ({}, "NXYZ"),
        ({"t_sort": "shelfmark"}, "YZXN"),
        ({"t_sort": "-dates"}, "XYNZ"),
        ({"t_filter.actors:Verfasser": "mueller"}, "X"),
        ({"t_filter.dates": "-"}, "NZ"),
        ({"t_missing": "dates"}, "NZ"),
        ({"t_repeated": "1"}, "YZ"),
        ({"t_sort": "?", "t_filter.?": "x", "t_column": "?", "t_rows": "-1", "seite": "x"}, "NXYZ"),
    ):
        assert listed(archivist_client, collection, **parameters) == expected, parameters


def test_a_search_as_a_table_remembers_its_columns(archivist_client, collection, foreign_collection):
    make_unit(collection, "Tagebuch", extent="3 Hefte")
    make_unit(foreign_collection, "Tagebuch")
    url = reverse("cataloguing:search_table")
    archivist_client.get(url, {"t_column": ["extent", "level"]})
    rows = archivist_client.get(url, {"q": "tagebuch"}).context["rows"]
    assert [cells[0].shown for _unit, _is_editable, cells, _badges in rows] == ["3 Hefte"]


def test_a_block_is_one_change_set(archivist_client, series, letters):
    response = save(archivist_client, (letters[0], "title", "A", "Karte"), (letters[1], "dates", "", "1921"))
    assert [cell["shown"] for cell in response.json()["rows"][str(letters[1].pk)]] == ["B", "1921"]
    assert (titles_in(series)[0], ChangeSet.objects.first().size) == ("Karte", 2)


def test_a_cell_does_not_overwrite_a_newer_value(archivist_client, series, letters):
    edit_unit(letters[0], described("Neuer"), by=SYSTEM)
    response = save(archivist_client, (letters[0], "title", "A", "Meiner"), (letters[1], "title", "B", "Karte"))
    (problem,) = response.json()["problems"]
    assert (problem["pk"], problem["column"], "Neuer" in problem["message"]) == (letters[0].pk, "title", True)
    assert save(archivist_client, (letters[0], "dates", "", "1921")).status_code == 200
    assert titles_in(series)[:2] == ["Neuer", "B"]


def test_a_bad_cell_is_named_and_stops_its_block(archivist_client, letters):
    response = save(archivist_client, (letters[0], "dates", "", "1921"), (letters[3], "dates", "", "31.2.1921"))
    assert [(problem["pk"], problem["column"]) for problem in response.json()["problems"]] == [(letters[3].pk, "dates")]
    assert Unit.objects.get(pk=letters[0].pk).date_text == ""


@pytest.mark.parametrize("edits", ["", "[]", "{}", "[[1]]", '[["1", "unknown", "", ""]]', "[" * 5000])
def test_unreadable_edits_are_refused(archivist_client, edits):
    assert archivist_client.post(reverse("cataloguing:save_cells"), {"edits": edits}).status_code == 422


def test_readers_and_strangers_cannot_edit(client, make_user, archivist, letters, foreign_collection):
    client.force_login(make_user("reader"))
    assert save(client, (letters[0], "title", "A", "x")).status_code == 403
    client.force_login(archivist)
    response = save(client, (foreign_collection, "title", "", "x"))
    assert (response.status_code, "Geheim" in response.text) == (422, False)


def test_senders_get_a_column_where_letters_name_them(archivist_client, collection):
    url = reverse("cataloguing:table", args=[collection.pk])
    assert 'data-column="actors:Absender"' not in archivist_client.get(url).text
    make_unit(collection, "Brief", actors=[link(make_record("Müller, Anna"), "Absenderin")])
    assert 'data-column="actors:Absender"' in archivist_client.get(url).text
