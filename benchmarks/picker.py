"""The picker and the name search among many authority records, and loading and searching a dump of the GND."""

import json
import random
from functools import partial
from typing import Any

from benchmarks.harness import command, median_ms, peak_megabytes, report, scratch, seconds, start

COMMON = ["Müller", "Schmidt", "Schneider", "Fischer", "Weber", "Meyer", "Wagner", "Becker"]
FORENAMES = "Hans Anna Maria Johann Karl Helene Friedrich Elisabeth Otto Emma Wilhelm Käthe Paul Erna Georg Luise"
SYLLABLES = "an bach berg brand burg dorf eck feld gar hau hein hof kel kra ler lin mann mar ner ros sch sen stein tal"
TYPED = [
    "",
    "m",
    "sc",
    "mül",
    "sch",
    "mann",
    "müller, ha",
    "hans mueller",
    "ma sch",
    "verein stein",
    "zzz",
    "anna 1901",
]


def made_up_name(chance: random.Random) -> str:
    """One in twelve has one of a few surnames."""
    surname = "".join(chance.choices(SYLLABLES.split(), k=chance.randint(2, 4))).capitalize()
    forenames = " ".join(chance.sample(FORENAMES.split(), chance.randint(1, 2)))
    return f"{chance.choice(COMMON) if chance.random() < 1 / 12 else surname}, {forenames}"


def add_records(size: int, chance: random.Random) -> None:
    from authority.store import new_records, save_records
    from core.bulk import chunks
    from core.history.recording import changing
    from core.rights import Right

    for kinds in chunks(chance.choices(["person", "body", "place"], [8, 1, 1], k=size), 5000):
        with changing(None, "Benchmark", Right.CURATE) as log:
            drafts = new_records(kinds, None)
            for draft in drafts:
                name, born = made_up_name(chance), chance.randint(1700, 1950)
                draft.description = {
                    "name": [{"text": f"Verein {name}" if draft.kind == "body" else name}],
                    "variant_names": [{"text": made_up_name(chance)} for _ in range(chance.randint(0, 2))],
                    "existence": [{"text": f"{born}-{born + 70}", "normal": f"{born}/{born + 70}"}],
                }
            save_records(log, drafts)


def measure_picker() -> None:
    from django.db import connection
    from django.test import Client
    from django.urls import reverse

    from authority.models import Record
    from authority.names.browse import browse
    from authority.names.search import search_names
    from authority.picker.picking import REMEMBERED, remember
    from core.models import User

    if connection.vendor == "postgresql":  # as the server does by itself within a minute
        connection.cursor().execute("ANALYZE")
    client = Client(SERVER_NAME="localhost")
    client.force_login(user := User.objects.create_superuser("benchmark"))
    for record in Record.objects.all()[:REMEMBERED]:
        remember(user, record)

    def ask(text: str, kinds: str) -> Any:
        return client.get(reverse("authority:picker"), {"q": text, "kinds": kinds}).json()["options"]

    for kinds in ("person,family,body", "place", "subject"):
        times = {text: median_ms(partial(ask, text, kinds), 5) for text in TYPED}
        slowest = max(times, key=times.__getitem__)
        report(f"picker, {kinds}: slowest of {len(TYPED)} texts, “{slowest}”", times[slowest], "ms", under=100)
    report("name search, counting all with “mann”", median_ms(lambda: search_names("mann").count(), 5), "ms")
    report("alphabetical index", median_ms(lambda: browse("m"), 5), "ms")


def measure_dump(size: int, chance: random.Random) -> None:
    from authority.gnd import offline
    from authority.gnd.numbers import check_digit

    path = scratch() / "made-up.jsonl"
    with path.open("w") as file:
        for digits in map(str, range(190_000_000, 190_000_000 + size)):
            names = {"preferredName": made_up_name(chance), "variantName": [made_up_name(chance)]}
            number = digits + check_digit(digits, hyphenated=False)
            print(json.dumps({"gndIdentifier": number, "type": ["Person"], "dateOfBirth": ["1900"]} | names), file=file)
    run = command("load_gnd", path)
    report(f"load_gnd, {size:,} entities", run.seconds, "s")
    report("load_gnd, peak memory", run.megabytes, "MB")
    times = [median_ms(partial(offline.search, text, ["person"], 8), 3) for text in TYPED if len(text) > 2]
    report("search in the dump, slowest text", max(times), "ms")


def main() -> None:
    size, chance = start(__doc__, 20_000), random.Random(1)
    report(f"saving and indexing {size:,} records", seconds(lambda: add_records(size, chance)), "s")
    measure_picker()
    report("peak memory", peak_megabytes(), "MB")
    measure_dump(size, chance)


if __name__ == "__main__":
    main()
