"""Fifty editors and twenty public readers at once, over HTTP on loopback, against two web processes.

An editor opens a unit and saves a new title after a pause; a reader searches or opens a page, twice as often. The run
is made at the pace of quick typists, and again at three times that. The clients share the machine with the servers.
"""

import random
import re
import subprocess
import sys
import time
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import requests

from benchmarks import harness
from tests.forms import PageForm

EDITORS, READERS, WEB_PROCESSES, SECONDS = 50, 20, 2, 45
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


def serve(stack: ExitStack) -> str:
    arguments = [sys.executable, harness.ROOT / "manage.py", "serve", "--port", "0", "--workers", "0"]
    server = stack.enter_context(subprocess.Popen(arguments, stdout=subprocess.PIPE, text=True))
    stack.callback(server.terminate)
    return next(found[0] for line in server.stdout if (found := re.search(r"http://127\.0\.0\.1:\d+", line)))


def logged_in(number: int) -> dict[str, str]:
    from django.test import Client

    from core.models import Institution, Membership, Role, User

    user = User.objects.create(username=f"editor{number}")
    Membership.objects.create(user=user, institution=Institution.objects.get(), role=Role.ARCHIVIST)
    client = Client()
    client.force_login(user)
    return {name: cookie.value for name, cookie in client.cookies.items()}


def run(urls: list[str], logins: list[dict[str, str]], letters: list[tuple[int, str, str]], pause: int) -> None:
    from django.db.models import Sum

    from cataloguing.models import Unit

    def versions() -> int:
        return Unit.objects.aggregate(sum=Sum("version"))["sum"]

    times, before, until = defaultdict(list), versions(), time.monotonic() + SECONDS
    pks, shown = [letter[0] for letter in letters], [letter[1:] for letter in letters]
    with ThreadPoolExecutor(EDITORS + READERS) as pool:
        editors = [Visitor(urls[n % len(urls)], n + pause, times, logins[n]) for n in range(EDITORS)]
        readers = [Visitor(urls[n % len(urls)], 1000 + n, times, {}) for n in range(READERS)]
        work = [pool.submit(editor.edit, pks[n::EDITORS], pause, until) for n, editor in enumerate(editors)]
        for visit in [*work, *(pool.submit(reader.read, shown, pause, until) for reader in readers)]:
            visit.result()
    errors, every = times.pop("error", []), [took for kind in times.values() for took in kind]
    harness.report(f"a save every {pause} s from each editor: requests", len(every), "")
    harness.report("errors", len(errors), "", under=1)
    harness.report("acknowledged saves not stored", len(times["save a unit"]) - (versions() - before), "", under=1)
    harness.report("all requests, 95th percentile", harness.percentile(every), "ms", under=300)
    for name, kind in sorted(times.items()):
        harness.report(f"{name}, 95th percentile", harness.percentile(kind), "ms")


def main() -> None:
    size = harness.start(__doc__, 10_000)
    harness.command("import_ead", harness.make_ead(size))
    harness.analyse()

    from cataloguing.visibility import gate

    letters = list(gate.public_units().filter(level="item").values_list("pk", "identifier", "title"))
    logins, (pk, identifier, _title) = [logged_in(number) for number in range(EDITORS)], letters[0]
    with ExitStack() as stack:
        urls = [serve(stack) for _process in range(WEB_PROCESSES)]
        for url in urls:  # the first request of a process compiles its templates
            for path in (f"/einheiten/{pk}/", "/katalog/suche/?q=Brief", f"/katalog/einheit/{identifier}/"):
                Visitor(url, 0, defaultdict(list), logins[0]).send("", "GET", path)
        for pause in PAUSES:
            run(urls, logins, letters, pause)


if __name__ == "__main__":
    main()
