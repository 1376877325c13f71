"""What the middleware does to every request."""

import errno
import json
import logging

import pytest
from django.db import OperationalError
from django.http import HttpResponse
from django.urls import path

import konvolut.urls
from core.errors import Forbidden, Refused
from core.web.http import safe_file_name, toast
from konvolut.logs import RedactingFormatter

HTMX = {"HX-Request": "true"}
ERRORS = {
    "refused": Refused("Das <geht> nicht."),
    "forbidden": Forbidden("Nicht für Sie."),
    "full": OSError(errno.ENOSPC, "No space left on device"),
    "away": OperationalError("connection refused"),
    "bug": ValueError("geheime " + "Notiz"),
}


def raising(request, name):
    raise ERRORS[name]


def echo(request):
    toast(request, "Verschöben", ("Zurück", "/zurueck/"))
    return HttpResponse(request.GET.get("q", "") + request.POST.get("q", ""))


urlpatterns = [path("raise/<name>", raising), path("echo", echo), *konvolut.urls.urlpatterns]
handler404, handler500 = konvolut.urls.handler404, konvolut.urls.handler500
pytestmark = [pytest.mark.database, pytest.mark.urls(__name__)]


@pytest.mark.parametrize(
    ("name", "status", "words"),
    [
        ("refused", 422, "geht"),
        ("forbidden", 403, "Nicht für Sie."),
        ("full", 503, "Datenträger ist voll"),
        ("away", 503, "Datenbank"),
        ("bug", 500, "unerwarteter Fehler"),
    ],
)
def test_every_failure_ends_in_a_sentence(archivist_client, name, status, words):
    archivist_client.raise_request_exception = False
    page, fragment = (archivist_client.get(f"/raise/{name}", headers=headers) for headers in ({}, HTMX))
    assert (page.status_code, words in page.text, "<geht>" in page.text) == (status, True, False)
    assert (fragment.status_code, words in fragment.text, fragment["HX-Reswap"]) == (status, True, "none")
    assert fragment["Content-Type"].startswith("text/plain")


def test_the_log_names_the_place_but_not_the_text(archivist_client, caplog):
    archivist_client.raise_request_exception = False
    with caplog.at_level(logging.ERROR):
        archivist_client.get("/raise/bug?q=Suchwort")
    line = RedactingFormatter().format(caplog.records[-1])
    assert ("in raising" in line, "ValueError" in line) == (True, True)
    assert ("geheime Notiz" in line, "Suchwort" in line) == (False, False)


def test_a_visitor_is_sent_to_the_login_but_a_script_is_told(client, archivist):
    assert client.get("/echo").url == "/anmelden/?next=/echo"
    assert client.get("/echo", headers=HTMX).status_code == 401


def test_nul_never_reaches_a_view(archivist_client):
    assert archivist_client.post("/echo?q=a%00b", {"q": "c\0d"}).text == "abcd"
    assert archivist_client.get("/raise/a%00").status_code == 404


def test_messages_reach_htmx_in_a_header(archivist_client):
    events = json.loads(archivist_client.get("/echo", headers=HTMX)["HX-Trigger"])
    action = {"label": "Zurück", "url": "/zurueck/"}
    assert events["site:messages"]["messages"] == [{"text": "Verschöben", "level": "success", "action": action}]


def test_german_is_the_default_and_english_a_choice(client, archivist):
    assert "Anmelden" in client.get("/anmelden/", headers={"Accept-Language": "en"}).text
    assert client.post("/darstellung/", {"language": "en", "theme": "dark", "next": "//example.org"}).url == "/"
    page = client.get("/anmelden/").text
    assert ("Log in" in page, '<html lang="en" data-theme="dark">' in page) == (True, True)


def test_editor_pages_are_not_cached_and_run_no_inline_script(archivist_client):
    response = archivist_client.get("/auftraege/")
    assert "no-store" in response["Cache-Control"]
    assert "script-src 'self'" in response["Content-Security-Policy"]
    assert "unsafe" not in response["Content-Security-Policy"]


def test_file_names():
    names = ['../NL 1/2: "Müller"\r\n.xml', "..", "ü" * 300 + ".csv"]
    assert list(map(safe_file_name, names)) == ["_NL 1_2_ _Müller_.xml", "konvolut", "ü" * 90 + ".csv"]
