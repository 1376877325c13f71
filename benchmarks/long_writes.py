"""The longest save of one field in another collection, beside each long operation on one large collection.

A second process saves all the time, as the editor's page does. The operations are asked for as an archivist would, and
the jobs that they start are run to their end.
"""

import multiprocessing
import os
import re
import statistics
import time
import uuid
from collections.abc import Callable
from functools import partial
from itertools import count, cycle
from multiprocessing.connection import Connection
from typing import Any
from urllib.parse import urlencode

import lxml.etree
import lxml.html

from benchmarks.harness import (
    ROUNDS,
    Release,
    analyse,
    beside_release,
    command,
    make_ead,
    report,
    report_beside,
    seconds,
    start,
)

BETWEEN_SAVES = 0.1
WHOLE = ": the whole operation"


class Site:
    """It is built on the release too, so through what both versions have."""

    def __init__(self, size: int, number: int = 1) -> None:
        from django.db.models import Count

        from authority.models import Record
        from konvolut import api

        made = make_ead(size, "--collection", str(number))
        (edited := made.with_name("edited.xml")).write_bytes(made.read_bytes().replace(b" von ", b" v. "))
        self.updates = cycle([edited, made])
        self.collection = api.find_unit(command("import_ead", made).output.split()[-1])
        self.person = Record.objects.filter(kind="person").annotate(uses=Count("links")).latest("uses")
        self.twin = api.add_record("person", {"name": [{"text": f"Doppelt {number}"}]}, by=None)
        other = api.add_collection(self.collection.institution, {"title": [{"text": "Sammlung"}]}, by=None)
        self.elsewhere = api.add_unit(other, "item", {"title": [{"text": "Plakat"}]}, by=None)
        self.client = logged_in()
        analyse()

    def post(self, url: str, **data: Any) -> str:
        from core.jobs.worker import run_next

        before = latest_change_set()
        response = self.client.post(url, data)
        while run_next():
            pass
        if response.status_code >= 400 or ("preview" not in data and latest_change_set() == before):
            raise SystemExit(f"{url} answered {response.status_code} and changed nothing")
        return str(response.text)

    def operations(self) -> dict[str, Callable[[], object]]:
        """In this order they leave the site as it was, but for its titles and shelfmarks."""
        from konvolut import api

        merge = f"/normdaten/zusammenfuehren/?record={self.twin.pk}&record={self.person.pk}"
        return {
            "Merging a person": partial(self.post, merge),
            "Its undo": self.undo,
            "Withdrawing the person": partial(api.edit_record, self.person, {}, by=None, is_publishable=False),
            "Publishing the person": partial(api.edit_record, self.person, {}, by=None, is_publishable=True),
            "Withdrawing the collection": partial(api.edit_unit, self.collection, {}, by=None, audience="internal"),
            "Publishing the collection": partial(api.edit_unit, self.collection, {}, by=None, audience="external"),
            "A bulk change": self.change_all,
            "Undoing it": self.undo,
            "Renumbering": self.renumber,
            "An update import": lambda: command("import_ead", "--update", next(self.updates)),
            "Deleting": partial(self.post, "/ordnen/loeschen/", units=self.collection.pk),
            "Restoring": self.restore,
        }

    def undo(self) -> None:
        self.post(f"/verlauf/aenderung/{latest_change_set()}/zuruecknehmen/")

    def change_all(self) -> None:
        url = f"/sammelaenderung/{self.collection.pk}/"
        form = {"extent": "branches", "action": "replace", "element": "title", "find": " an ", "replacement": " für "}
        seal = re.findall(r'name="(apply|expected)" value="(\w+)"', self.post(url, preview=1, **form))
        self.post(url, **form, **dict(seal))

    def renumber(self) -> None:
        pattern = f"{uuid.uuid4().hex[:6]} #"
        self.post("/ordnen/signaturen/", units=self.collection.pk, reach="branch", pattern=pattern, start=1, apply=1)

    def restore(self) -> None:
        from core.models import Change

        deletion = Change.objects.filter(kind="unit", object_id=self.collection.pk).latest("pk")
        self.post(f"/papierkorb/{deletion.pk}/wiederherstellen/")


def logged_in() -> Any:
    from django.test import Client

    from core.models import User

    client = Client(headers={"Host": "localhost"})
    client.force_login(User.objects.create_superuser(uuid.uuid4().hex))
    return client


def latest_change_set() -> int:
    """But for those of the saves."""
    from core.models import ChangeSet

    return ChangeSet.objects.exclude(subject__startswith="Plakat").values_list("pk", flat=True)[0]


def keep_saving(url: str, parent: Connection) -> None:
    """Tells when it is under way, and its longest save when it is asked to end."""
    client, times = logged_in(), []
    for number in count():
        page: Any = lxml.html.fromstring(client.get(url).text)
        lxml.etree.strip_elements(page, "template")
        form = [(name, value or "") for name, value in page.get_element_by_id("unit-form").form_values()]
        title = f"title.{dict(form)['title.rows']}.text"
        body = urlencode([(name, f"Plakat {uuid.uuid4().hex}" if name == title else value) for name, value in form])
        began, key = time.perf_counter(), {"Idempotency-Key": uuid.uuid4().hex}
        answer = client.post(url, body, "application/x-www-form-urlencoded", headers=key)
        times.append(time.perf_counter() - began)
        if answer.status_code not in (302, 503):  # the release gives up after a minute
            raise SystemExit(f"A save was answered with {answer.status_code}")
        if not number:
            parent.send("under way")
        elif parent.poll(BETWEEN_SAVES):
            parent.send(max(times[1:]))
            os._exit(0)  # the parent clears the site away


def longest_saves(site: Site) -> dict[str, float]:
    from django.db import connection

    figures = {}
    for name, operation in site.operations().items():
        connection.close()
        ours, theirs = multiprocessing.Pipe()
        saver = multiprocessing.get_context("fork").Process(
            target=keep_saving, args=(site.elsewhere.get_absolute_url(), theirs), daemon=True
        )
        saver.start()
        theirs.close()
        ours.recv()
        figures[name + WHOLE] = seconds(operation)
        ours.send("end")
        figures[name] = ours.recv()
        saver.join()
    return figures


def main() -> None:
    size = start(__doc__, 5_000)
    from konvolut import api

    small = Site(max(size // 10, 10), 2)
    rounds = [longest_saves(small) for _round in range(ROUNDS)]
    api.delete_units([small.collection], by=None)  # the same person is linked in both
    figures = beside_release(longest_saves, Site(size), Release(Site, size))
    for name in small.operations():
        report_beside(f"{name}, {size:,} units: longest save", figures[name], "s", ratio_under=0.1)
        at_a_tenth = statistics.median(one[name] for one in rounds)
        report("  at a tenth of the units", at_a_tenth, "s")
        report("  over that", statistics.median(figures[name].today) / at_a_tenth, "×", under=2)
        report_beside(name + WHOLE, figures[name + WHOLE], "s")


if __name__ == "__main__":
    main()
