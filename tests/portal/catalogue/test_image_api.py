"""The IIIF Image API 3 at level 1, as a viewer on another site uses it."""

import pytest

from tests.makers import make_unit
from tests.publishing import CC_BY, SITE, release_scan
from tests.scans import picture_in


@pytest.fixture
def service(collection):
    return f"/katalog/datei/{release_scan(make_unit(collection, 'Brief'), 1300, 900, rights=CC_BY).pk}/bild"


def test_the_bare_address_leads_to_the_information(service, client):
    for address in (service, f"{service}/"):
        led = client.get(address)
        assert (led.status_code, led["Location"]) == (303, f"{SITE}{service}/info.json")
        assert led["Access-Control-Allow-Origin"] == "*"
    answer = client.get(f"{service}/info.json")
    assert answer["Content-Type"] == 'application/ld+json;profile="http://iiif.io/api/image/3/context.json"'
    information = answer.json()
    assert (information["id"], information["profile"], information["width"]) == (SITE + service, "level1", 1300)
    assert information["rights"] == "http://creativecommons.org/licenses/by/4.0/"
    plain = client.get(f"{service}/info.json", headers={"Accept": "application/json"})
    assert (plain["Content-Type"], plain.json()) == ("application/json", information)
    assert "Accept" in plain["Vary"]


def test_every_size_and_tile_that_it_offers_is_served(service, client):
    information = client.get(f"{service}/info.json").json()
    asked = {f"full/{size['width']},{size['height']}": tuple(size.values()) for size in information["sizes"]}
    for factor in information["tiles"][0]["scaleFactors"]:
        step = information["tiles"][0]["width"] * factor
        for x, y in ((x, y) for x in range(0, 1300, step) for y in range(0, 900, step)):
            width, height = min(step, 1300 - x), min(step, 900 - y)
            size = (-(-width // factor), -(-height // factor))
            asked[f"{x},{y},{width},{height}/{size[0]},{size[1]}"] = size
    assert len(asked) == 12
    asked |= {"full/max": (1300, 900), "square/90,": (90, 90), "full/,90": (130, 90), "full/^130,": (130, 90)}
    asked |= {"full/!5000,90": (130, 90), "0,0,9,9/!150,150": (9, 9), "1200,800,500,500/max": (100, 100)}
    for parameters, size in asked.items():
        picture = picture_in(client.get(f"{service}/{parameters}/0/default.jpg"))
        assert (picture.width, picture.height) == size, parameters


def test_what_cannot_be_served_is_refused_with_its_cause_and_no_log(service, client, caplog):
    refused = {
        "Ausschnitt": ("1300,0,9,9/max", "0,0,0,9/max", "pct:1,1,9,9/max", "-1,0,9,9/max"),
        "Größe": ("full/full", "full/0,", "full/,", "full/!9,", "full/pct:50", "full/9,0", f"full/{'9' * 5000},"),
        "vergrößert": ("full/1301,", "full/!2000,3000", "0,0,9,9/10,9"),
        "4096": ("full/^5000,",),
    }
    asked = [(f"{one}/0/default.jpg", cause, 400) for cause, some in refused.items() for one in some]
    asked += [(one, "Drehung", 400) for one in ("full/max/45/default.jpg", "full/max/0/default.png", "full")]
    for parameters, cause, status in (*asked, ("full/^max/0/default.jpg", "vergrößert", 501)):
        answer = client.get(f"{service}/{parameters}")
        assert (answer.status_code, answer["Content-Type"]) == (status, "text/plain; charset=utf-8"), parameters
        assert cause in answer.text, parameters
        assert answer["Access-Control-Allow-Origin"] == "*"
    assert not caplog.records


def test_other_sites_may_ask_first_and_may_read_a_404(service, client):
    for address in (f"{service}/info.json", f"{service}/full/max/0/default.jpg"):
        answer = client.options(address)
        assert (answer.status_code, answer["Access-Control-Allow-Origin"], answer.content) == (200, "*", b"")
        assert "GET" in answer["Access-Control-Allow-Methods"]
        assert client.post(address).status_code == 405
    for pk in (999, 10**30):
        missing = client.get(f"/katalog/datei/{pk}/bild/info.json")
        assert (missing.status_code, missing["Access-Control-Allow-Origin"]) == (404, "*")
