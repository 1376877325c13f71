"""The editor's requests on one large collection: a fifth of its units are siblings, and a tenth form one branch."""

import random
import re
import statistics
import time
from collections.abc import Callable
from functools import partial
from itertools import count, cycle, islice
from typing import Any
from urllib.parse import urlencode

import lxml.etree
import lxml.html

from benchmarks.harness import (
    Release,
    analyse,
    beside_release,
    median_ms,
    peak_megabytes,
    report,
    report_beside,
    seconds,
    start,
)

FOLDER = 50
FORM_ENCODING = "application/x-www-form-urlencoded"


def letter(number: int, names: list[int], chance: random.Random) -> dict[str, Any]:
    year, (writer, addressee) = str(chance.randint(1880, 1960)), chance.sample(names, 2)
    return {
        "shelfmark": [{"text": f"NL 1/{number}"}],
        "title": [{"text": f"Brief {number} von Person {writer} an Person {addressee}"}],
        "dates": [{"text": year, "normal": year}],
        "extent": [{"text": f"{chance.randint(1, 9)} Bl."}],
        "actors": [{"record": writer, "roles": ["Verfasser"]}, {"record": addressee, "roles": ["Adressat"]}],
        "contents": [{"text": "<p>Dank für die Sendung, Pläne für den Sommer und Grüße an alle.</p>"}],
    }


class Site:
    """It is built on the release too, so through operations that both versions have."""

    def __init__(self, size: int) -> None:
        from django.test import Client

        from authority.operations.add_record import add_record
        from cataloguing.operations.add_units import add_collection, add_units
        from core.models import Institution, Membership, User

        institution, chance = Institution.objects.create(isil="DE-0", name="Archiv"), random.Random(1)
        user = User.objects.create_user("archivist")
        Membership.objects.create(user=user, institution=institution, role="archivist")
        self.client = Client(headers={"Host": "localhost"})
        self.client.force_login(user)
        names = [add_record("person", {"name": [{"text": f"Person {n}"}]}, by=user).pk for n in range(200)]
        self.numbers = count(1)

        def add_letters(parent: Any, level: str, how_many: int) -> list[Any]:
            letters = [letter(number, names, chance) for number in islice(self.numbers, how_many)]
            return add_units(parent, level, letters, by=user)

        self.collection = add_collection(institution, {"title": [{"text": "Nachlass"}]}, by=user, audience="external")
        wide, branch, rest = add_units(self.collection, "class", [{"title": [{"text": t}]} for t in "ABC"], by=user)
        self.wide, self.branch, self.rest = wide.pk, branch.pk, rest.pk
        self.siblings = [unit.pk for unit in add_letters(wide, "item", max(size // 5, 4))]
        for heading, share in ((branch, 0.1), (rest, 0.7)):
            for folder in add_letters(heading, "file", max(1, round(size * share / FOLDER))):
                add_letters(folder, "item", FOLDER - 1)
        analyse()

    def ask(self, name: str, *arguments: int, post: bool = False, in_place: bool = False, **data: Any) -> str:
        """`in_place` asks as the open editor does, which gets the form back without the tree."""
        from django.urls import reverse

        headers = {"Referer": "/verlauf/"} | ({"HX-Request": "true", "HX-Target": "workspace"} if in_place else {})
        route = name if ":" in name else f"cataloguing:{name}"
        url = reverse(route, args=arguments)
        if post:  # encoded as a browser does it
            response = self.client.post(url, urlencode(data, doseq=True), FORM_ENCODING, headers=headers)
        else:
            response = self.client.get(url, data, headers=headers)
        if response.status_code >= 400:
            raise SystemExit(f"{name} answered {response.status_code}")
        return str(response.text)

    def change(self, name: str, *arguments: int, **data: Any) -> str:
        """A request that must leave a change set, or its time would mean nothing. Its jobs are run to their end."""
        from core.jobs.worker import run_next

        before = latest_change()
        answer = self.ask(name, *arguments, post=True, **data)
        while not data.get("in_place") and run_next():
            pass
        if latest_change() == before:
            raise SystemExit(f"{name} changed nothing")
        return answer

    def undo(self) -> None:
        self.change("core:undo", latest_change())


def latest_change() -> int:
    from core.models import ChangeSet

    return ChangeSet.objects.values_list("pk", flat=True)[0]


def saving(site: Site, pk: int) -> Callable[[], str]:
    page: Any = lxml.html.fromstring(site.ask("unit", pk))
    lxml.etree.strip_elements(page, "template")
    form: dict[str, Any] = {}
    for name, value in page.get_element_by_id("unit-form").form_values():
        form.setdefault(name, []).append(value or "")
    form[f"title.{form['title.rows'][0]}.text"] = f"Neuer Titel {next(site.numbers)}"
    return partial(site.change, "unit", pk, in_place=True, **form)


def open_and_save(site: Site) -> dict[str, float]:
    """The median time of each request in ms, and under `… size` its answer in kB before compression."""
    middle, repeats = site.siblings[len(site.siblings) // 2], min(20, len(site.siblings))
    requests = {
        "Open a unit, with the tree": [partial(site.ask, "unit", middle)] * repeats,
        "Go to another unit": [partial(site.ask, "unit", pk, in_place=True) for pk in site.siblings[:repeats]],
        "Save a unit, and get its form back": [saving(site, pk) for pk in site.siblings[-repeats:]],
    }
    figures = {}
    for label, sends in requests.items():
        times = []
        for send in sends:
            began, answer = time.perf_counter(), send()
            times.append(1000 * (time.perf_counter() - began))
        figures |= {label: statistics.median(times), f"{label}: size": len(answer.encode()) / 1000}
    return figures


def measure_one_unit(site: Site, size: int) -> None:
    for label, figure in beside_release(open_and_save, site, Release(Site, size)).items():
        is_size = label.endswith("size")
        report_beside(label, figure, "kB" if is_size else "ms", ratio_under=1 / 3 if is_size else 0.5)
    among, middle = f"among {len(site.siblings):,} siblings", site.siblings[len(site.siblings) // 2]
    ways = cycle(["move_up", "move_down"])
    report(f"Reorder {among}", median_ms(lambda: site.change(next(ways), units=middle)), "ms", under=100)
    report("Redraw the tree", median_ms(partial(site.ask, "branch", site.collection.pk, revealed=middle)), "ms")


def measure_a_branch(site: Site, size: int) -> None:
    branch = f"{size // 10:,} units"
    moving = seconds(partial(site.change, "move", units=site.branch, target=site.rest))
    report(f"Move a branch of {branch}", moving, "s", under=1)
    report("Undo the move", seconds(site.undo), "s")

    form = {"extent": "branches", "action": "replace", "find": "Brief", "replacement": "Schreiben"}
    pages: list[str] = []
    looking = seconds(lambda: pages.append(site.ask("bulk_branch", site.branch, post=True, preview=1, **form)))
    report(f"Preview a bulk change of {branch}", looking, "s")
    form |= dict(re.findall(r'name="(apply)" value="(\w+)"', pages[0]))
    report(f"Bulk change of {branch}", seconds(partial(site.change, "bulk_branch", site.branch, **form)), "s", under=10)
    report("Undo the bulk change", seconds(site.undo), "s", under=10)

    report(f"Delete a branch of {branch}", seconds(partial(site.change, "delete", units=site.branch)), "s")
    report("Undo the deletion", seconds(site.undo), "s")
    sorting = seconds(partial(site.change, "sort", units=site.wide, order="date"))
    report(f"Sort {len(site.siblings):,} siblings by date", sorting, "s")


def main() -> None:
    size = start(__doc__, 10_000)
    site = Site(size)
    measure_one_unit(site, size)
    measure_a_branch(site, size)
    for label, name in (("Table", "table"), ("Overview", "overview"), ("History", "collection_history")):
        report(f"{label} of {size:,} units", median_ms(partial(site.ask, name, site.collection.pk), 3), "ms")
    report("Peak memory", peak_megabytes(), "MB")


if __name__ == "__main__":
    main()
