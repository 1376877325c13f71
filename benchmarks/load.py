"""Fifty editors and twenty public readers at once, over HTTP on loopback, against two web processes.

An editor opens a unit, and saves a new title after a pause of 2 to 8 seconds; a reader searches or opens a page every
1 to 4 seconds. The clients share the machine with the servers.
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

EDITORS, READERS, WEB_PROCESSES, SECONDS = 50, 20, 2, 60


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

    def edit(self, pks: list[int], until: float) -> None:
        time.sleep(self.chance.uniform(0, 5))
        headers = {"HX-Request": "true", "HX-Target": "workspace"}
        while time.monotonic() < until:
            path = f"/einheiten/{self.chance.choice(pks)}/"
            page = self.send("open a unit", "GET", path, headers=headers)
            form = PageForm(page).type("title", f"Brief {self.chance.random()}") if page else None
            time.sleep(self.chance.uniform(2, 8))
            if form:
                self.send("save a unit", "POST", path, data=dict(form.data.lists()), headers=headers)

    def read(self, units: list[tuple[str, str]], until: float) -> None:
        while time.monotonic() < until:
            time.sleep(self.chance.uniform(1, 4))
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


def main() -> None:
    size = harness.start(__doc__, 10_000)
    harness.command("import_ead", harness.make_ead(size))

    from cataloguing import gate
    from cataloguing.models import Unit

    letters = gate.public_units().filter(level="item")
    pks, shown = list(letters.values_list("pk", flat=True)), list(letters.values_list("identifier", "title"))
    logins, times = [logged_in(number) for number in range(EDITORS)], defaultdict(list)
    with ExitStack() as stack, ThreadPoolExecutor(EDITORS + READERS) as pool:
        urls = [serve(stack) for _process in range(WEB_PROCESSES)]
        for url in urls:  # the first request of a process compiles its templates
            for path in (f"/einheiten/{pks[0]}/", "/katalog/suche/?q=Brief", f"/katalog/einheit/{shown[0][0]}/"):
                Visitor(url, 0, defaultdict(list), logins[0]).send("", "GET", path)
        until = time.monotonic() + SECONDS
        work = [
            *(
                pool.submit(Visitor(urls[n % len(urls)], n, times, logins[n]).edit, pks[n::EDITORS], until)
                for n in range(EDITORS)
            ),
            *(pool.submit(Visitor(urls[n % len(urls)], -n, times, {}).read, shown, until) for n in range(READERS)),
        ]
        for visitor in work:
            visitor.result()
    errors, every = times.pop("error", []), [took for kind in times.values() for took in kind]
    stored = sum(version - 1 for version in Unit.objects.filter(version__gt=1).values_list("version", flat=True))
    harness.report(f"requests in {SECONDS} s, on {size:,} units", len(every), "")
    harness.report("errors", len(errors), "", under=1)
    harness.report("acknowledged saves that were not stored", len(times["save a unit"]) - stored, "", under=1)
    harness.report("all requests, 95th percentile", harness.percentile(every), "ms", under=300)
    for name, kind in sorted(times.items()):
        harness.report(f"{name}, 95th percentile", harness.percentile(kind), "ms")


if __name__ == "__main__":
    main()
