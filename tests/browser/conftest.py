"""Chromium on a live server. A test fails on an error in the console, a breach of the content policy included."""

import os
import shutil
import threading
from pathlib import Path

import pytest
from axe_playwright_python.sync_playwright import Axe
from django.conf import settings
from django.db import connections
from django.test import Client
from playwright.sync_api import expect, sync_playwright

from core.jobs.worker import work
from konvolut.housekeeping import BETWEEN_JOBS

# The first draws no window around the page, and so is the quickest.
PROGRAMS = ["chromium-headless-shell", "chromium", "chromium-browser", "google-chrome", "chrome", "msedge"]
FLAGS = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]
PATIENCE = 30_000
# Chromium reports every answer of 400 and above, and htmx each that it does not swap. Refusals are meant.
EXPECTED = ("the server responded with a status of 4", "Response Status Error Code 4")
# A page that is no longer wanted is given up, and htmx reports that twice.
EXPECTED += ("htmx:sendAbort", "htmx:afterRequest")


def pytest_collection_modifyitems(items):
    for item in items:
        if Path(__file__).parent in item.path.parents:
            item.add_marker(pytest.mark.browser)


@pytest.fixture(scope="module")
def browser():
    """Not for the whole session: while Playwright's loop runs, Django uses other connections than a forked child."""
    program = next(filter(None, map(shutil.which, [os.environ.get("CHROMIUM", ""), *PROGRAMS])), None)
    if program is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("needs Chromium on PATH, or its path in CHROMIUM")
    expect.set_options(timeout=PATIENCE)
    with pytest.MonkeyPatch.context() as patch, sync_playwright() as playwright:
        # Playwright keeps an event loop in this thread, which Django takes for asynchronous code.
        patch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "1")
        yield playwright.chromium.launch(executable_path=program, args=FLAGS)
        connections.close_all()


@pytest.fixture
def worker(transactional_db):
    stop = threading.Event()

    def run():
        work(stop, BETWEEN_JOBS, pause=0.1)
        connections.close_all()

    thread = threading.Thread(target=run, daemon=True)
    thread.start()
    yield
    stop.set()
    thread.join()


@pytest.fixture
def console_errors():
    """What went wrong in the pages. A test that provokes an error clears the list."""
    errors = []
    yield errors
    assert not errors


@pytest.fixture
def new_page(live_server, worker, browser, console_errors):
    """`new_page()` opens a browser with cookies of its own, as a second person would."""
    contexts = []

    def note(message):
        if message.type == "error" and not any(text in message.text for text in EXPECTED):
            console_errors.append(f"{message.text} ({message.location['url']})")

    def open_page(**options):
        options = {"base_url": live_server.url, "viewport": {"width": 1366, "height": 800}} | options
        contexts.append(context := browser.new_context(**options))
        context.set_default_timeout(PATIENCE)
        context.on("console", note)
        context.on("weberror", lambda failure: console_errors.append(str(failure.error)))
        return context.new_page()

    yield open_page
    for context in contexts:
        context.close()


@pytest.fixture
def page(new_page):
    """`page.goto("/anmelden/")` goes to the live server."""
    return new_page()


@pytest.fixture
def login(page, live_server):
    """`login(user)` logs `page` in, `login(user, other_page)` another."""

    def log_in(user, where=page):
        client = Client()
        client.force_login(user)
        name = settings.SESSION_COOKIE_NAME
        where.context.add_cookies([{"name": name, "value": client.cookies[name].value, "url": live_server.url}])
        return where

    return log_in


@pytest.fixture(scope="session")
def assert_accessible():
    """`assert_accessible(page)`: axe finds nothing serious, light or dark."""
    axe = Axe()

    def check(page):
        if not page.evaluate("'axe' in window"):
            page.evaluate(axe.axe_script)
        found = []
        # Only the colours differ between the themes.
        for scheme, options in (("dark", {"runOnly": ["color-contrast", "link-in-text-block"]}), ("light", {})):
            page.emulate_media(color_scheme=scheme)
            options = options | {"resultTypes": ["violations"], "preload": False}
            found += [
                f"{scheme}, {rule['id']}: {node['html'][:200]}\n{node['failureSummary']}"
                for rule in page.evaluate("options => axe.run(options).then(result => result.violations)", options)
                if rule["impact"] in ("serious", "critical")
                for node in rule["nodes"]
            ]
        assert not found, "\n".join(found)

    return check
