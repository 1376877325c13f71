"""Steps in the workspace, and a network that a test controls."""

from contextlib import suppress
from dataclasses import dataclass

from playwright.sync_api import APIResponse, Error, Route, expect


def field(page, element, part="text", row=0):
    control = ":is(input[type=text], textarea, select, [contenteditable])"
    return page.locator(f"#element-{element} [data-part={part}] {control}").nth(row)


def save(page):
    page.keyboard.press("Control+s")
    expect(page.locator("#save-state .text-ok")).to_be_visible()


def expect_state(page, state):
    expect(page.locator("#save-state")).to_have_attribute("data-shows", state)


def drafts(page):
    return page.evaluate("Object.keys(localStorage).filter(key => key.startsWith('konvolut-draft'))")


def paste(page, text, html=None):
    """Through the real clipboard, so that the field does what it would do."""
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    kinds = {"text/plain": text} | ({"text/html": html} if html else {})
    page.evaluate("kinds => navigator.clipboard.write([new ClipboardItem(kinds)])", kinds)
    page.keyboard.press("Control+v")


@dataclass
class Held:
    """A request that is on its way. The page may have given it up meanwhile."""

    route: Route
    reply: APIResponse | None = None

    def reach_server(self):
        self.reply = self.reply or self.route.fetch(max_redirects=5)
        return self

    def deliver(self):
        with suppress(Error):
            self.route.fulfill(response=self.reach_server().reply)

    def lose(self):
        with suppress(Error):
            self.route.abort()


class SlowLine:
    """Holds back those requests of the page's scripts that `holds` chooses, by default every save."""

    def __init__(self, page, holds=lambda request: "idempotency-key" in request.headers):
        self.page, self.holds, self.held = page, holds, []
        page.route("**/*", self._take)

    def _take(self, route):
        if route.request.resource_type in ("fetch", "xhr") and self.holds(route.request):
            self.held.append(Held(route))
        else:
            route.continue_()

    def next(self):
        for _ in range(3000):
            if self.held:
                return self.held.pop(0)
            self.page.wait_for_timeout(10)
        raise AssertionError("no request was sent")

    def mend(self):
        self.holds = lambda _request: False
        while self.held:
            self.next().deliver()
