import threading
from dataclasses import replace
from http.server import BaseHTTPRequestHandler, HTTPServer
from urllib.parse import parse_qs, urlsplit

import pytest

from authority.gnd import client, transport
from authority.gnd.entities import read_entity
from authority.gnd.transport import INTERACTIVE, Unavailable
from authority.operations.link_to_gnd import draft_with_entity
from authority.operations.pick_record import record_for_entity
from core.accounts.rights import SYSTEM
from core.errors import Refused
from tests.gnd import GOETHE, number
from tests.makers import make_record


def cause_of(pace=INTERACTIVE):
    with pytest.raises(Unavailable) as failure:
        client.entity(GOETHE, pace)
    return failure.value.cause


def test_an_entity_is_fetched_once_and_under_our_name(gnd):
    assert client.entity(GOETHE) == client.entity(GOETHE)
    (request,) = gnd.requests()
    assert request["user_agent"].startswith("Konvolut")


def test_a_merged_number_leads_on_and_an_unknown_one_to_nothing(gnd):
    assert "https://d-nb.info/gnd/4350998-8" in client.entity("4350998-8")["deprecatedUri"]
    assert client.entity(number(1)) is None


def test_nothing_that_is_typed_is_an_operator(gnd):
    for text in ('goethe, "johann', "[goethe] {johann}~ ^", "Goethe / Johann /", "(GOETHE) -johann"):
        assert GOETHE in [json["gndIdentifier"] for json in client.search(text, ["person", "family"])], text
    assert client.escaped("A OR b:*") == r"a or b\:\*"
    gnd.reset()
    assert (client.search("* / -"), gnd.requests()) == ([], [])


def test_an_institution_is_found_by_its_isil(gnd):
    found = client.organisation("DE-1a")
    assert (found.city, found.email, found.gnd_id) == ("Berlin", "info@sbb.spk-berlin.de", "5036103-X")
    assert client.organisation("DE-0/x") is None


@pytest.mark.parametrize("fault", [{"status": 500}, {"truncate": True}, {"status": 429, "retry_after": 0}])
def test_one_fault_is_tried_again_and_a_lasting_one_is_reported(gnd, fault):
    gnd.fault(**fault, times=3)
    assert cause_of() == ("busy" if "retry_after" in fault else "down")
    assert client.entity(GOETHE, INTERACTIVE)["gndIdentifier"] == GOETHE
    assert len(gnd.requests()) == 4


def test_nothing_is_sent_during_the_pause_that_the_service_asks_for(gnd):
    gnd.fault(status=429, retry_after=600)
    assert (cause_of(), cause_of(), len(gnd.requests())) == ("busy", "busy", 1)


def test_a_slow_service_is_given_up(gnd):
    gnd.fault(delay=1)
    assert cause_of(replace(INTERACTIVE, timeout=0.1, longest_wait=0.05)) == "slow"


def test_switched_off_it_says_so():
    assert cause_of() == "off"


def test_a_redirect_out_of_the_service_is_not_followed(gnd, settings):
    class Redirecting(BaseHTTPRequestHandler):
        def do_GET(self):
            self.send_response(301)
            self.send_header("Location", f"{gnd.url}{self.path}")
            self.end_headers()

    with HTTPServer(("127.0.0.1", 0), Redirecting) as server:
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        settings.KONVOLUT_GND_URL = f"http://127.0.0.1:{server.server_port}"
        assert (cause_of(), gnd.requests()) == ("down", [])
        server.shutdown()


def test_requests_beyond_the_rate_have_to_wait():
    throttle = transport.Throttle(most=2, seconds=600)
    throttle.wait(1)
    throttle.wait(1)
    with pytest.raises(Unavailable):
        throttle.wait(1)


@pytest.mark.parametrize(
    ("text", "names"),
    [("London K", ["London, Kurt"]), ("London,A.", ["London, Arved"]), ("Hamann J.G.", ["Hamann, Johann Georg"])],
)
def test_initials_are_not_sent_but_sifted_for(gnd, text, names):
    assert [json["preferredName"] for json in client.search(text, ["person"])] == names
    (request,) = gnd.requests()
    assert parse_qs(urlsplit(request["path"]).query)["q"][0].strip(",") == text[:6].lower()


def test_an_entity_without_a_name_is_readable_and_leaves_a_records_name_alone(db):
    nameless = {"gndIdentifier": GOETHE, "type": ["Person"], "dateOfBirth": ["1749"]}
    assert client.is_entity(nameless)
    record = make_record("Goethe", gnd_id=GOETHE, from_gnd={"name": [{"text": "Goethe, J. W."}]})
    assert draft_with_entity(record, read_entity(nameless)).from_gnd.keys() == {"name", "existence"}
    with pytest.raises(Refused, match="keinen Namen"):
        record_for_entity(read_entity(nameless | {"gndIdentifier": number(1)}), ["person"], by=SYSTEM)
