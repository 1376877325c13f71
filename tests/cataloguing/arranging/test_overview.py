import pytest
from django.urls import reverse

from cataloguing.arranging.overview import Overview
from tests.makers import make_unit

pytestmark = pytest.mark.database


def test_the_counts(collection, series):
    make_unit(series, "F", shelfmark="NL 1", dates="1899-1921", audience="internal", closure=[{"until": "2999"}])
    overview = Overview(collection)
    assert (overview.whole.total, overview.whole.complete, overview.whole.percent) == (7, 0, 0)
    assert (overview.public, overview.closed, overview.repeated, overview.period) == (7, 1, 2, "1899–1921")
    tallies = {element.name: (tally.lacking, tally.total) for element, tally in overview.elements()}
    assert (tallies["title"], tallies["dates"], tallies["actors"]) == ((0, 7), (6, 7), (7, 7))
    assert [(unit, tally.lacking, tally.total) for unit, tally in overview.parts()] == [(series, 6, 6)]


def test_a_bad_pattern_is_sent_back_and_a_good_one_used(archivist_client, collection):
    url = reverse("cataloguing:overview", args=[collection.pk])
    refused = archivist_client.post(url, {"pattern": "ohne Nummer"})
    assert (refused.status_code, 'value="ohne Nummer"' in refused.text) == (422, True)
    assert archivist_client.post(url, {"pattern": "Ms ##"}, follow=True).context["next_shelfmark"] == "Ms 01"
