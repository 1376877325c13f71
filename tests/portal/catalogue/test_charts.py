import pytest

from authority.operations.edit_record import edit_record
from cataloguing.search import facets
from cataloguing.search import letters as finding_letters
from cataloguing.search.finder import Finder
from core.accounts.rights import SYSTEM, VISITOR
from core.operations.site import change_site
from tests.makers import link, make_record, make_unit
from tests.portal.catalogue.pages import address_of, hits, texts

pytestmark = pytest.mark.database


def counted(visit, page, path):
    """What each link of a drawing says, having checked that it leads to as many units."""
    labels = []
    for anchor in page.xpath(f".//svg[@class='{path}']/a"):
        labels.append(label := anchor.get("aria-label"))
        assert len(hits(visit(anchor.get("href")))) == int(label.rpartition(": ")[2])
    return labels


@pytest.fixture
def tiles(db):
    change_site(by=SYSTEM, tile_url="https://tiles.example.org/{z}/{x}/{y}.png")


def test_the_map_stays_out_of_the_navigation_until_it_has_tiles(visit, collection, letters, request):
    def links():
        pages = (visit("/katalog/suche/", q="Brief"), visit(address_of(collection)), visit(address_of(letters.kubin)))
        return [len(page.getroottree().xpath("//a[contains(@href, '/karte/')]")) for page in pages]

    assert links() == [0, 0, 0]
    page = visit("/katalog/karte/")
    assert (page.xpath(".//*[@id='map']"), texts(page, ".//tbody//td[1]")) == ([], ["Bern", "Wien", "Zwickledt"])
    request.getfixturevalue("tiles")
    assert links() == [2, 2, 2]


def test_requirement_5_the_units_of_a_search_on_a_map_by_their_places(visit, letters, tiles):
    page = visit(visit("/katalog/suche/", q="Brief").xpath(".//a[contains(@href, '/karte/')]/@href")[0])
    assert counted(visit, page, "plan") == ["Bern: 2", "Wien: 1"]
    bern, wien = ((int(circle.get("cx")), int(circle.get("cy"))) for circle in page.xpath(".//circle"))
    assert (wien[0] > bern[0], wien[1] < bern[1]) == (True, True)
    assert texts(page, ".//tbody//td[1]") == ["Bern", "Wien", "Zwickledt ohne Koordinaten"]
    assert counted(visit, visit("/katalog/karte/", von=1930), "plan") == ["Wien: 1"]


def test_the_map_of_many_hits_leaves_out_no_rare_place(visit, letters, tiles, monkeypatch):
    monkeypatch.setattr(facets, "SAMPLE", 1)
    make_unit(letters.file, "Zettel", places=[link(nowhere := make_record("Ohne Ort", "place"))])
    edit_record(nowhere, {}, by=SYSTEM, is_linkable=False)
    page = visit("/katalog/karte/")
    assert (counted(visit, page, "plan"), "Ohne Ort" in page.text_content()) == (["Bern: 2", "Wien: 1"], False)


def test_only_the_map_may_load_tiles_and_only_from_the_named_server(client, letters):
    def policy(address):
        return client.get(address)["Content-Security-Policy"]

    assert "http" not in policy("/katalog/karte/")
    change_site(by=SYSTEM, tile_url="https://{s}.tiles.example.org/{z}/{x}/{y}.png")
    assert "https://*.tiles.example.org" in policy("/katalog/karte/")
    assert "http" not in policy("/katalog/")


def test_a_collections_letters_over_time_and_as_a_network(visit, collection, letters):
    page = visit(f"{address_of(collection)}korrespondenz/")
    assert counted(visit, page, "timeline") == ["1921: 2", "1935: 1"]
    assert "davon 1 ohne Datum" in page.text_content()
    assert counted(visit, page, "network") == [
        "Kubin, Alfred → Piper, Reinhard: 2",
        "Piper, Reinhard → Kubin, Alfred: 1",
        "Hesse, Hermann → Piper, Reinhard: 1",
        *("Piper, Reinhard: 4", "Kubin, Alfred (1877-1959): 3", "Hesse, Hermann: 1"),
    ]
    assert [len(table.xpath("tbody/tr")) for table in page.xpath(".//table")] == [2, 3, 3]


def test_a_persons_letters_leave_out_their_works_and_the_letters_of_others(visit, letters):
    page = visit(f"{address_of(letters.kubin)}korrespondenz/")
    assert counted(visit, page, "timeline") == ["1921: 2", "1935: 1"]
    assert counted(visit, page, "network")[2:] == ["Kubin, Alfred (1877-1959): 3", "Piper, Reinhard: 3"]


def test_on_a_phone_two_parties_do_not_get_the_same_short_name(visit, collection, letters):
    actors = [link(make_record("Kubin, Anna"), "Verfasser"), link(letters.piper, "Adressat")]
    make_unit(collection, "Karte", actors=actors)
    short = texts(visit(f"{address_of(collection)}korrespondenz/"), ".//*[@class='short']")
    assert short == ["Piper, R.", "Kubin, Alfred", "Hesse, H.", "Kubin, Anna"]


def test_both_ways_of_finding_letters_agree(letters, monkeypatch):
    for few in (0, 100):
        monkeypatch.setattr(finding_letters, "_FEW", few)
        finder = Finder(VISITOR)
        assert list(finding_letters.letters_among(finder, finder.visible)) == [unit.pk for unit in letters.units]
