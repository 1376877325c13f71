import json
import threading
from contextlib import ExitStack, closing, contextmanager
from http.client import HTTPConnection
from urllib.parse import urlsplit

import pytest
from waitress import wasyncore
from waitress.server import create_server

from core.web.lanes import TURNED_AWAY, Lane, lane_of
from konvolut import dispatching
from konvolut.serving import listen, serve_until
from tests.installation import Browser
from tests.konvolut.routes import all_routes
from tests.konvolut.test_serve import eventually
from tests.makers import described

HOLD_THE_LOCK = """
import sys
from django.db import transaction
from core.db.locks import lock_for_writing
with transaction.atomic():
    lock_for_writing()
    print("locked", flush=True)
    sys.stdin.read()
"""
ISSUE_TOKEN = """
from core.models import User
from portal.interfaces.api.tokens import issue_token
print(issue_token("Test", by=User.objects.get()))
"""


def send(stack, port, path, method="GET", body=None, headers=None):
    """Does not wait for the answer."""
    client = stack.enter_context(closing(HTTPConnection("127.0.0.1", port, timeout=120)))
    client.request(method, path, body, headers or {})
    return client


@contextmanager
def server_whose_sru_hangs():
    """Gives a function that sends a request, the paths that have got a thread, and the event that lets SRU go on."""
    begun, may_end, stop = [], threading.Event(), threading.Event()

    def application(environ, start_response):
        is_turned_away = f"HTTP_{TURNED_AWAY}" in environ
        if environ["PATH_INFO"] == "/sru" and not is_turned_away:
            begun.append(environ["PATH_INFO"])
            may_end.wait()
        start_response("503 Busy" if is_turned_away else "200 OK", [("Content-Length", "0")])
        return []

    listener = listen("127.0.0.1", 0)
    server = create_server(application, sockets=[listener], _dispatcher=dispatching.Dispatcher(threads=1))
    thread = threading.Thread(target=serve_until, args=[stop, server])
    thread.start()
    try:
        with ExitStack() as stack:
            yield lambda *request: send(stack, int(server.effective_port), *request), begun, may_end
    finally:
        may_end.set()
        stop.set()
        thread.join()
        server.task_dispatcher.shutdown()
        wasyncore.close_all(server._map)


def test_visitors_wait_for_each_other_and_nobody_else_does():
    with server_whose_sru_hangs() as (ask, begun, may_end):
        visitors = [ask(path) for path in ("/sru", "//sru", "/%73ru") * 3]
        eventually(lambda: len(begun) == 2)
        others = [("/einheiten/1/",), ("/einheiten/1/", "POST"), ("/anmelden/", "POST"), ("/healthz",), ("/%00",)]
        assert {ask(*request).getresponse().status for request in others} == {200}
        assert len(begun) == 2
        may_end.set()
        assert {visitor.getresponse().status for visitor in visitors} == {200}


def test_a_full_lane_turns_further_requests_away_at_once(monkeypatch):
    monkeypatch.setattr(dispatching, "MOST_WAITING", 1)
    with server_whose_sru_hangs() as (ask, begun, may_end):
        admitted = []
        for count in (1, 2):
            admitted.append(ask("/sru"))
            eventually(lambda count=count: len(begun) == count)
        admitted.append(ask("/sru"))
        assert ask("/healthz").getresponse().status == 200  # by now the server has read the one before
        assert ask("/katalog/").getresponse().status == 503
        may_end.set()
        assert [visitor.getresponse().status for visitor in admitted] == [200, 200, 200]


def test_a_request_that_has_waited_too_long_is_not_begun(monkeypatch):
    with server_whose_sru_hangs() as (ask, begun, may_end):
        first = [ask("/sru"), ask("/sru")]
        eventually(lambda: len(begun) == 2)
        monkeypatch.setitem(dispatching.LONGEST_WAIT, Lane.PUBLIC, -1)
        late = ask("/sru")
        may_end.set()
        assert [visitor.getresponse().status for visitor in (*first, late)] == [200, 200, 503]


def test_a_request_that_is_turned_away_is_told_when_to_come_back_without_a_query(client):
    page, data = (client.get(path, headers={TURNED_AWAY: "1"}) for path in ("/katalog/", "/api/v1/units"))
    assert (page.status_code, page["Retry-After"], data.status_code) == (503, "10", 503)
    assert "ausgelastet" in page.text
    assert "ausgelastet" in data.json()["detail"]


def test_only_a_few_cheap_routes_are_open_to_visitors_outside_their_lane():
    addresses = (next(route.addresses([1], {"any": ["x"]})) for route in all_routes() if route.is_public)
    for_visitors = (Lane.PUBLIC, Lane.TILES, Lane.LARGE_PICTURES)
    assert {path for path in addresses if lane_of("GET", path, has_token=False) not in for_visitors} == {
        *("/", "/anmelden/", "/abmelden/", "/darstellung/", "/healthz", "/robots.txt", "/logo/"),
        *("/einrichten/", "/einrichten/sicherung/", "/einrichten/isil/"),
    }


@pytest.mark.parametrize(
    ("method", "path", "lane"),
    [
        ("GET", "/api/v1/units", Lane.READING),
        ("PATCH", "/api/v1/units/x", Lane.WRITING),
        ("GET", "/api/v1/openapi.json", Lane.PUBLIC),
        ("GET", "/sru", Lane.PUBLIC),
    ],
)
def test_a_token_counts_only_where_it_is_checked(method, path, lane):
    assert lane_of(method, path, has_token=True) is lane


@pytest.mark.parametrize(
    ("asked", "lane"),
    [
        ("info.json", Lane.TILES),
        ("2048,0,2048,2048/512,512/0/default.jpg", Lane.TILES),
        ("0,0,512,512/max/0/default.jpg", Lane.TILES),
        ("full/!300,300/0/default.jpg", Lane.TILES),
        ("full/max/0/default.jpg", Lane.LARGE_PICTURES),
        ("0,0,4000,512/^max/0/default.jpg", Lane.LARGE_PICTURES),
        ("full/1,4096/0/default.jpg", Lane.LARGE_PICTURES),
    ],
)
def test_large_pictures_hold_up_neither_tiles_nor_pages(asked, lane):
    assert lane_of("GET", f"/katalog/datei/1/bild/{asked}", has_token=False) is lane


def test_only_checking_a_password_waits_for_other_logins():
    assert [lane_of(method, "/anmelden/", has_token=False) for method in ("GET", "POST")] == [Lane.READING, Lane.LOGIN]


@pytest.mark.database
def test_people_read_while_more_saves_wait_than_there_are_threads_and_no_save_is_lost(installation):
    with installation.serving("--workers", 0, "--threads", 2) as server, ExitStack() as stack:
        browser = Browser(server.url).set_up()
        token = installation.run("shell", "-v0", "-c", ISSUE_TOKEN).strip()
        headers = {"Authorization": f"Bearer {token}", "Content-Type": "application/json"}
        writer = stack.enter_context(installation.start("shell", "-v0", "-c", HOLD_THE_LOCK))
        assert writer.stdout.readline() == "locked\n"
        bodies = (json.dumps({"institution": "DE-1a", "description": described(f"Nachlass {n}")}) for n in range(8))
        port = urlsplit(server.url).port
        saves = [send(stack, port, "/api/v1/collections", "POST", body, headers) for body in bodies]
        for path in ("/healthz", "/", "/verlauf/", "/katalog/"):
            assert browser.get(path, timeout=30).status_code == 200
        assert browser.get("/api/v1/collections", headers=headers, timeout=30).json()["count"] == 0
        writer.stdin.close()
        assert [save.getresponse().status for save in saves] == [201] * 8
        assert browser.get("/api/v1/collections", headers=headers).json()["count"] == 8
