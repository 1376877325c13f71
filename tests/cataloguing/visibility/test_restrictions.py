"""Internal, closed and hidden units in lists and in sums."""

import pytest
from django.urls import reverse
from lxml import html

from cataloguing.description.proposals import sums_from_below
from tests.makers import link, make_record, make_unit

CLOSES, HIDES = [{"until": "2999"}], [{"until": "2999", "hides": True}]


def badges(response, row, title):
    (found,) = [node for node in html.fromstring(response.text).xpath(row) if title in node.text_content()]
    return [badge.text for badge in found.xpath(".//*[contains(@class, 'restriction')][contains(@class, 'badge')]")]


@pytest.mark.parametrize(
    ("above", "own", "expected"),
    [
        ({}, {}, []),
        ({}, {"closure": [{"until": "1990", "hides": True}]}, []),
        ({}, {"closure": CLOSES}, ["gesperrt"]),
        ({}, {"closure": HIDES}, ["verborgen"]),
        ({"closure": CLOSES}, {}, ["↑gesperrt"]),
        ({"closure": HIDES}, {"closure": CLOSES}, ["↑verborgen"]),
        ({"audience": "internal", "closure": HIDES}, {}, ["↑intern", "↑verborgen"]),
        ({"closure": CLOSES}, {"audience": "internal"}, ["intern", "↑gesperrt"]),
    ],
)
def test_closed_and_hidden_differ_wherever_units_are_listed(archivist_client, collection, above, own, expected):
    writer, heading = make_record("Kubin, Alfred"), make_unit(collection, "Briefe", "class", **above)
    make_unit(heading, "Postkarte", actors=[link(writer, "Verfasser")], **own)
    lists = {
        "tree": (heading.get_absolute_url(), "//*[@role='treeitem']"),
        "children": (heading.get_absolute_url(), "//*[contains(@class, 'record-children')]//tr"),
        "hits": (reverse("cataloguing:search") + "?q=Postkarte", "//ol[contains(@class, 'hits')]/li"),
        "uses": (writer.get_absolute_url(), "//*[@id='units']//tr"),
    }
    shown = {name: badges(archivist_client.get(url), row, "Postkarte") for name, (url, row) in lists.items()}
    assert shown == dict.fromkeys(lists, expected)


@pytest.mark.parametrize("audience", ["external", "internal"])
def test_sums_leave_out_what_is_hidden_or_internal(collection, audience):
    top = make_unit(collection, "Briefe", "class", audience=audience)
    make_unit(top, "Offen", dates="1920", extent="1 Brief", languages="Deutsch")
    make_unit(top, "Gesperrt", dates="1921", extent="2 Briefe", closure=CLOSES)
    make_unit(top, "Intern", dates="1850", extent="4 Briefe", languages="Latein", audience="internal")
    make_unit(make_unit(top, "Verborgen", "file", closure=HIDES), "Darin", dates="1977", extent="8 Briefe")
    sums = {name: [statement["text"] for statement in found] for name, found in sums_from_below(top).items()}
    assert sums == {"dates": ["1920–1921"], "extent": ["3 Briefe"], "languages": ["Deutsch"]}
