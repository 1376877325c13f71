"""Somebody types, pastes, saves and changes unit at random, while replies are delayed, lost and reordered."""

import json
import os
import random
import re
from collections import Counter
from itertools import product
from string import ascii_lowercase

import pytest
from playwright.sync_api import expect

from cataloguing.models import Unit
from tests.browser.editor import SlowLine, drafts, expect_state, field, paste
from tests.makers import make_unit

SEEDS = range(int(os.environ.get("KONVOLUT_TEST_SEEDS", "2")))
STEPS = 70
WORD = re.compile(r"Qxq[a-z]{2}zxZ")  # so long that no random token of the form holds one
SHOWN = """() => ({
  state: document.getElementById("save-state").dataset.shows,
  form: [...new FormData(document.getElementById("unit-form")).values()].join(" "),
  drafts: Object.values(localStorage).join(" "),
})"""
# The next unit's shelfmark would rightly repeat a word in this one's.
IS_IN_TEXT = """document.activeElement.matches(
  "#unit-form .element:not(#element-shelfmark) :is(textarea, input[type=text]:not([role], [list]))"
)"""


class Archivist:
    """Each word that she types is unlike all others, so that it can be counted."""

    def __init__(self, page, chance):
        self.page, self.chance, self.typed = page, chance, []
        self.words = (f"Qxq{one}{other}zxZ" for one, other in product(ascii_lowercase, repeat=2))

    def _word(self):
        self.typed.append(next(self.words))
        return f" {self.typed[-1]}"

    def _enter(self, *elements):
        box = field(self.page, self.chance.choice(elements))
        (box if box.is_visible() else field(self.page, "title")).focus()
        self.page.keyboard.press("Control+End")

    def type(self):
        self._enter("title", "title", "extent", "notes")
        self.page.keyboard.type(self._word())

    def paste(self):
        self._enter("title", "extent")
        paste(self.page, self._word())

    def tab(self):
        self.type()
        for _ in range(4):
            self.page.keyboard.press("Tab")
            if self.page.evaluate(IS_IN_TEXT):
                self.page.keyboard.press("Control+End")
                self.page.keyboard.type(self._word())
                break

    def save(self):
        self.page.keyboard.press("Control+s")

    def save_and_go_on(self):
        self.page.keyboard.press("Control+Enter")

    def change_unit(self):
        self.page.locator(f"#tree [data-key='{self.chance.choice(self.units)}']").click()

    def try_again(self):
        self.page.evaluate("[...document.querySelectorAll('[data-retry]')].find(one => one.offsetParent)?.click()")


def stored_words():
    descriptions = Unit.objects.values_list("description", flat=True)
    return Counter(WORD.findall(json.dumps(list(descriptions))))


def disturb(line, chance):
    held = chance.choice(line.held)
    fate = chance.choices(["delivered", "answered later", "lost", "answer lost"], [6, 3, 1, 2])[0]
    if fate != "lost":
        held.reach_server()
    if fate != "answered later":
        line.held.remove(held)
        held.deliver() if fate == "delivered" else held.lose()
    return f"{fate}: {held.route.request.method} {held.route.request.url}"


def save_what_is_left(page):
    """As she would the next morning: open each draft from the list and save it."""
    for _ in range(40):
        page.goto("/bestaende/")
        page.wait_for_load_state("networkidle")
        if not drafts(page):
            return
        page.locator("[data-drafts-of] a").last.click()
        expect(page.locator("#unit-form[data-unsaved]")).to_be_attached()
        page.keyboard.press("Control+s")
        expect_state(page, re.compile("clean|refused"))
        assert page.locator("#save-state").get_attribute("data-shows") == "clean", page.inner_text("[data-summary]")
    raise AssertionError("the drafts do not end")


@pytest.mark.parametrize("seed", SEEDS)
def test_every_word_is_saved_once(page, login, archivist, collection, console_errors, seed):
    chance = random.Random(seed)
    units = [make_unit(collection, f"Mappe {n}", "file", shelfmark=f"NL 1/{n}", extent="1 Bl.") for n in (1, 2, 3)]
    login(archivist).goto(units[0].get_absolute_url())
    user = Archivist(page, chance)
    user.units = [unit.pk for unit in units]
    steps = [user.type, user.paste, user.tab, user.save, user.save_and_go_on, user.change_unit, user.try_again]
    line = SlowLine(page, lambda request: request.headers.get("hx-target") == "workspace")

    for _ in range(STEPS):
        if line.held and chance.random() < 0.35:
            print(disturb(line, chance))
            page.wait_for_timeout(chance.choice([0, 0, 50]))
        else:
            step = chance.choices(steps, [4, 2, 2, 4, 2, 2, 1])[0]
            step()
            print(step.__name__, user.typed[-1:], page.url)
        shown, stored = page.evaluate(SHOWN), stored_words()
        assert set(user.typed) <= {*stored, *WORD.findall(shown["form"] + shown["drafts"])}
        assert max(stored.values(), default=1) == 1
        if shown["state"] == "clean":
            assert set(WORD.findall(shown["form"])) <= set(stored)

    line.mend()
    save_what_is_left(page)
    assert stored_words() == Counter(user.typed)
    shelfmarks = [shelfmark for shelfmark in Unit.objects.values_list("shelfmark", flat=True) if shelfmark]
    assert len(shelfmarks) == len(set(shelfmarks))
    console_errors[:] = [error for error in console_errors if not re.search("ERR_FAILED|htmx:sendError", error)]
