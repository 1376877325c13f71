"""What counts as complete."""

import pytest
from django.urls import reverse

from cataloguing.arranging.overview import Overview
from cataloguing.models import Unit
from cataloguing.operations.edit_unit import edit_unit
from cataloguing.visibility.reading import Edition, describe
from core.accounts.rights import SYSTEM
from tests.forms import PageForm
from tests.makers import described, make_unit

ASKED = {"actors", "places", "languages"}


@pytest.mark.parametrize(("level", "asked"), [("item", ASKED), ("file", ASKED), ("fonds", set()), ("class", set())])
def test_actor_place_and_language_are_asked_of_files_and_items(collection, level, asked):
    assert ASKED.intersection(make_unit(collection, "X", level).missing.split()) == asked


def test_does_not_apply_answers_until_the_element_gets_a_value(archivist_client, collection):
    unit = make_unit(collection, "Stein")
    url = unit.get_absolute_url()
    for name in ("languages", "places", "places"):
        form = PageForm(archivist_client.get(url)).type("extent", "1 Stück")
        assert form.send(archivist_client, url, does_not_apply=name).status_code == 302
    unit = Unit.objects.get(pk=unit.pk)
    assert (ASKED.intersection(unit.missing.split()), unit.description["extent"]) == ({"actors"}, [{"text": "1 Stück"}])
    assert "not_applicable" not in describe([unit.pk], Edition.PUBLIC)[0].description
    edited = edit_unit(unit, described(languages="Latein"), by=SYSTEM)
    assert edited.description["not_applicable"] == [{"text": "places"}]


def test_a_cell_takes_the_answer_as_it_shows_it(collection):
    unit = edit_unit(make_unit(collection, "Stein"), described(not_applicable="orte"), by=SYSTEM)
    assert unit.description["not_applicable"] == [{"text": "places"}]


def test_nothing_empty_is_complete(archivist_client, collection):
    heading = make_unit(collection, "Werke", "class")
    page = archivist_client.get(heading.get_absolute_url()).text
    assert ("noch keine Einheit" in page, "Alle Kernelemente" in page) == (True, False)
    assert "Prozent" not in archivist_client.get(reverse("cataloguing:overview", args=[collection.pk])).text
    assert [tally.percent for _unit, tally in Overview(collection).parts()] == [0]
    make_unit(heading, "Lückenhaft")
    assert Overview(collection).whole.percent == 0


@pytest.mark.database
def test_summing_up_is_offered_only_above_more_than_headings(archivist_client, collection):
    def is_offered():
        return "Von unten zusammenfassen" in archivist_client.get(collection.get_absolute_url()).text

    heading = make_unit(collection, "Werke", "class")
    assert not is_offered()
    make_unit(heading, "Gedicht")
    assert is_offered()
