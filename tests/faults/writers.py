"""People who edit, move and delete in one collection through the pages of a running server."""

import random
import re
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

import lxml.html
from lxml import etree

from tests.forms import PageForm
from tests.installation import Browser

FOLDERS = 4


def import_collection(installation, path, writers, letters):
    """Folders, and in the first of them some letters for each writer."""

    def unit(level, title, inner=""):
        return f'<c level="{level}" audience="external"><did><unittitle>{title}</unittitle></did>{inner}</c>'

    items = "".join(unit("item", f"Brief {writer}.{n}") for writer in range(writers) for n in range(letters))
    folders = "".join(unit("file", f"Mappe {n}", "" if n else items) for n in range(FOLDERS))
    path.write_text(
        '<ead xmlns="urn:isbn:1-931666-22-9"><eadheader><eadid>NL</eadid></eadheader><archdesc level="collection">'
        f"<did><unittitle>Nachlass</unittitle></did><dsc>{folders}</dsc></archdesc></ead>"
    )
    return installation.run("import_ead", path, "--isil", "DE-1a").strip()


class Crowd:
    """Each writer keeps to their own letters and so knows what must become of them; all shuffle the shared folders."""

    def __init__(self, installation, browser, writers, letters):
        self.installation, self.browser, self.writers = installation, browser, writers
        self.collection = import_collection(installation, installation.home.with_name("nl.xml"), writers, letters)
        self.keys = self._keys()
        self.folders = [f"Mappe {n}" for n in range(FOLDERS)]
        # The titles and folders that each letter may have; None is the trash. A failed step may have happened.
        self.titles = {name: {name} for name in self.keys if name.startswith("Brief")}
        self.places = {name: {"Mappe 0"} for name in self.titles}
        self.answers = []

    def _keys(self):
        keys = {}
        for query in ("Mappe", "Brief"):
            for number in range(1, 100):
                page = lxml.html.fromstring(self.browser.get("/suche/", params={"q": query, "seite": number}).text)
                links = ((a.text_content().strip(), a.get("href")) for a in page.xpath("//main//a[@href]"))
                keys |= {name: m[1] for name, href in links if (m := re.fullmatch(r"/einheiten/(\d+)/", href))}
                if not page.xpath("//a[@rel='next']"):
                    break
        return keys

    @property
    def statuses(self):
        return Counter(answer.status_code for answer in self.answers)

    def work(self, rounds):
        with ThreadPoolExecutor(self.writers) as pool:
            list(pool.map(lambda writer: self._write(writer, rounds), range(self.writers)))

    def _write(self, writer, rounds):
        browser, chance = Browser(self.browser.url, self.browser.cookies), random.Random(writer)
        for _round in range(rounds):
            mine = [name for name, at in self.places.items() if name.startswith(f"Brief {writer}.") and None not in at]
            self.edit(browser, chance.choice(mine))
            self._move(browser, chance.choice(mine), chance.choice(self.folders))
            self._shuffle(browser, *chance.sample(self.folders, 2))
            if len(mine) > 1:
                answer = browser.post("/ordnen/loeschen/", {"units": self.keys[name := chance.choice(mine)]})
                self._note(answer, self.places, name, None)

    def edit(self, browser, name):
        url = f"/einheiten/{self.keys[name]}/"
        if not (page := browser.get(url)).ok:
            return self.answers.append(page)
        title = f"{name} Fassung {len(self.answers)}"
        form = PageForm(page.text).type("title", title)
        return self._note(browser.post(url, dict(form.data.lists()), allow_redirects=False), self.titles, name, title)

    def _move(self, browser, name, folder):
        answer = browser.post("/ordnen/verschieben/", {"units": self.keys[name], "target": self.keys[folder]})
        self._note(answer, self.places, name, folder)

    def _shuffle(self, browser, folder, other):
        """Two of these at once may try to put each folder into the other; then one must be refused."""
        target = {"target": self.keys[other], "place": "after" if folder < other else "first"}
        answer = browser.post("/ordnen/verschieben/", {"units": self.keys[folder]} | target)
        if answer.status_code != 422:
            self.answers.append(answer)

    def _note(self, answer, possible, name, value):
        self.answers.append(answer)
        possible[name] = {value} if answer.ok else possible[name] | {value}

    def assert_nothing_is_lost(self):
        self.installation.run("verify")
        export = self.installation.run("export_ead", self.collection, "--profile", "full")
        found = {}
        for unit in etree.fromstring(export.encode()).iter("{*}c"):
            title = unit.findtext("{*}did/{*}unittitle")
            found[title.partition(" Fassung")[0]] = title, unit.getparent().findtext("{*}did/{*}unittitle")
        assert set(self.folders) <= set(found)
        for name in self.titles:
            title, place = found.get(name, (None, None))
            assert place in self.places[name], name
            assert place is None or title in self.titles[name], name
