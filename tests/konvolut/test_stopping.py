import re
import signal
import socket
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from http.client import HTTPConnection
from urllib.parse import urlsplit

from waitress import wasyncore
from waitress.server import create_server

from konvolut.serving import MINUTES_TO_FINISH, finish_requests, listen, serve_until
from tests.installation import ROOT
from tests.konvolut.test_serve import eventually

LARGE_REPLY = b"x" * 20_000_000


def is_refused(port):
    try:
        socket.create_connection(("127.0.0.1", port)).close()
    except ConnectionError:
        return True
    return False


@contextmanager
def stopped_during_a_request(seconds):
    """Gives the client's connection, the event that lets the request end, and the future of `finish_requests`."""
    begun, may_end, stop = threading.Event(), threading.Event(), threading.Event()

    def application(environ, start_response):
        begun.set()
        may_end.wait()
        start_response("200 OK", [("Content-Length", str(len(LARGE_REPLY)))])
        return [LARGE_REPLY]

    def run():
        serve_until(stop, server)
        return finish_requests(server, seconds)

    server = create_server(application, sockets=[listen("127.0.0.1", 0)], threads=1)
    port = int(server.effective_port)
    with ThreadPoolExecutor() as pool, closing(HTTPConnection("127.0.0.1", port)) as client:
        unanswered = pool.submit(run)
        try:
            with socket.create_connection(("127.0.0.1", port)) as idle:
                client.request("GET", "/")
                begun.wait()
                stop.set()
                assert idle.recv(1) == b""
            assert is_refused(port)
            yield client, may_end, unanswered
        finally:
            stop.set()
            may_end.set()
    for channel in list(server.active_channels.values()):
        channel.handle_close()
    server.task_dispatcher.shutdown()
    wasyncore.close_all(server._map)


def test_a_request_under_way_gets_its_whole_reply():
    with stopped_during_a_request(seconds=120) as (client, may_end, unanswered):
        may_end.set()
        assert client.getresponse().read() == LARGE_REPLY
        assert unanswered.result() == 0


def test_a_request_that_outlasts_the_limit_is_counted():
    with stopped_during_a_request(seconds=0) as (_client, _may_end, unanswered):
        assert unanswered.result() == 1


def test_the_command_answers_a_request_that_was_still_arriving(installation):
    with installation.serving("--workers", 0) as server:
        port = urlsplit(server.url).port
        with socket.create_connection(("127.0.0.1", port)) as client, client.makefile("rb") as reply:
            client.sendall(b"GET /healthz HTTP/1.1\r\nHost: 127.0.0.1\r\n")
            client.sendall(b"Expect: 100-continue\r\nContent-Length: 4\r\n\r\n")
            assert b"100 Continue" in reply.readline()
            server.send_signal(signal.SIGTERM)
            eventually(lambda: is_refused(port))
            client.sendall(b"Rest")
            assert reply.read().endswith(b"\r\n\r\nok\n")
        assert server.wait() == 0


def test_the_manual_states_the_limit_and_its_unit_file_waits_longer():
    manual = (ROOT / "docs/operating.md").read_text(encoding="utf-8")
    assert f"for up to {MINUTES_TO_FINISH} minutes" in manual
    assert int(re.search(r"TimeoutStopSec=(\d+)min", manual)[1]) > MINUTES_TO_FINISH
