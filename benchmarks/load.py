"""Fifty editors and twenty public readers at once, over HTTP on loopback, against two web processes.

An editor opens a unit and saves a new title after a pause; a reader searches or opens a page, twice as often. The run
is made at the pace of quick typists, and again at three times that. The clients share the machine with the servers.
The first release takes its turns on a site of its own.
"""

import atexit
import random
import re
import subprocess
import sys
import time
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor

import requests

from benchmarks import harness
from tests.forms import PageForm

EDITORS, READERS, WEB_PROCESSES, SECONDS = 50, 20, 2, 30
PAUSES = (15, 5)
"""An editor's mean pause in seconds, in each of the runs."""


class Visitor:
    def __init__(self, url: str, seed: int, times: dict[str, list[float]], cookies: dict[str, str]) -> None:
        self.url, self.chance, self.times = url, random.Random(seed), times
        self.session = requests.Session()
        self.session.trust_env = False
        self.session.cookies.update(cookies)

    def send(self, name: str, method: str, path: str, **options: object) -> str:
        began = time.perf_counter()
        try:
            reply = self.session.request(method, self.url + path, timeout=30, allow_redirects=False, **options)
            self.times[name if reply.status_code < 400 else "error"].append(1000 * (time.perf_counter() - began))
        except requests.RequestException:
            self.times["error"].append(0)
            return ""
        return reply.text if reply.ok else ""

    def edit(self, pks: list[int], pause: float, until: float) -> None:
        time.sleep(self.chance.uniform(0, pause))
        headers = {"HX-Request": "true", "HX-Target": "workspace"}
        while time.monotonic() < until:
            path = f"/einheiten/{self.chance.choice(pks)}/"
            page = self.send("open a unit", "GET", path, headers=headers)
            form = PageForm(page).type("title", f"Brief {self.chance.random()}") if page else None
            time.sleep(self.chance.uniform(0.4, 1.6) * pause)
            if form:
                self.send("save a unit", "POST", path, data=dict(form.data.lists()), headers=headers)

    def read(self, units: list[tuple[str, str]], pause: float, until: float) -> None:
        while time.monotonic() < until:
            time.sleep(self.chance.uniform(0.2, 0.8) * pause)
            identifier, title = self.chance.choice(units)
            if self.chance.random() < 0.5:
                self.send("public search", "GET", "/katalog/suche/", params={"q": " ".join(title.split()[:3])})
            else:
                self.send("public page", "GET", f"/katalog/einheit/{identifier}/")


def serve() -> str:
    arguments = [sys.executable, harness.ROOT / "manage.py", "serve", "--port", "0", "--workers", "0"]
    server = subprocess.Popen(arguments, stdout=subprocess.PIPE, text=True)
    atexit.register(server.wait)
    atexit.register(server.terminate)
    return next(found[0] for line in server.stdout if (found := re.search(r"http://127\.0\.0\.1:\d+", line)))


def logged_in(number: int) -> dict[str, str]:
    from django.test import Client

    from core.models import Institution, Membership, Role, User

    user = User.objects.create(username=f"editor{number}")
    Membership.objects.create(user=user, institution=Institution.objects.get(), role=Role.ARCHIVIST)
    client = Client()
    client.force_login(user)
    return {name: cookie.value for name, cookie in client.cookies.items()}


class Site:
    def __init__(self, size: int) -> None:
        from cataloguing.models import Unit

        harness.command("import_ead", harness.make_ead(size))
        harness.analyse()
        letters = Unit.objects.filter(level="item", hidden_until=0).order_by("pk")
        self.pks = list(letters.values_list("pk", flat=True))
        self.shown = list(letters.values_list("identifier", "title"))
        self.logins = [logged_in(number) for number in range(EDITORS)]
        self.urls = [serve() for _process in range(WEB_PROCESSES)]
        self.runs = 0
        pk, (identifier, _title) = self.pks[0], self.shown[0]
        for url in self.urls:  # the first request of a process compiles its templates
            for path in (f"/einheiten/{pk}/", "/katalog/suche/?q=Brief", f"/katalog/einheit/{identifier}/"):
                Visitor(url, 0, defaultdict(list), self.logins[0]).send("", "GET", path)


def run(site: Site, pause: int) -> dict[str, float]:
    from django.db.models import Sum

    from cataloguing.models import Unit

    def versions() -> int:
        return Unit.objects.aggregate(sum=Sum("version"))["sum"]

    def visitor(number: int, cookies: dict[str, str]) -> Visitor:
        return Visitor(site.urls[number % WEB_PROCESSES], 1000 * site.runs + number, times, cookies)

    site.runs += 1  # with the same seeds, an editor would save the same titles again, which changes nothing
    times, before, until = defaultdict(list), versions(), time.monotonic() + SECONDS
    with ThreadPoolExecutor(EDITORS + READERS) as pool:
        editors = [visitor(n, login) for n, login in enumerate(site.logins)]
        readers = [visitor(EDITORS + n, {}) for n in range(READERS)]
        work = [pool.submit(editor.edit, site.pks[n::EDITORS], pause, until) for n, editor in enumerate(editors)]
        for visit in [*work, *(pool.submit(reader.read, site.shown, pause, until) for reader in readers)]:
            visit.result()
    errors, every = times.pop("error", []), [took for kind in times.values() for took in kind]
    return {
        "requests": len(every),
        "errors": len(errors),
        "acknowledged saves not stored": len(times["save a unit"]) - (versions() - before),
        "all requests": harness.percentile(every),
        **{name: harness.percentile(kind) for name, kind in sorted(times.items())},
    }


def main() -> None:
    size = harness.start(__doc__, 10_000)
    site, release = Site(size), harness.Release(Site, size)
    for pause in PAUSES:
        figures = harness.beside_release(run, site, release, pause)
        harness.report(f"A save every {pause} s from each editor: requests", sum(figures.pop("requests").today), "")
        for name in ("errors", "acknowledged saves not stored"):
            harness.report(name, sum(figures.pop(name).today), "", under=1)
        for name, figure in figures.items():
            target = 0.2 if name == "all requests" and pause == min(PAUSES) else None
            harness.report_beside(f"{name}, 95th percentile", figure, "ms", ratio_under=target)


if __name__ == "__main__":
    main()
