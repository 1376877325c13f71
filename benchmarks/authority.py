"""Many authority records: the search for duplicates, the picker, the editor's pages, and a dump of the GND."""

import json
import random
from collections.abc import Callable
from functools import partial
from typing import Any

from benchmarks._records import add_records, made_up_name
from benchmarks.harness import command, median_ms, peak_megabytes, report, scratch, seconds, start

SLIPS: dict[str, Callable[[str, str], str]] = {
    "the same name": lambda surname, forenames: f"{surname}, {forenames}",
    "forename first": lambda surname, forenames: f"{forenames} {surname}",
    "an initial": lambda surname, forenames: f"{surname}, {forenames[0]}.",
    "a letter doubled": lambda surname, forenames: f"{surname[:3]}{surname[2:]}, {forenames}",
}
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
    "hans otto käthe",
    "Schmitd",
    "Fischer, Wilhlem",
]


def plant_duplicates(count: int, chance: random.Random) -> dict[str, set[tuple[int, int]]]:
    """Enter some persons again, every other one without its dates. Gives the pairs by the way they differ."""
    from authority.models import Record
    from authority.store.records import new_records, save_records
    from core.accounts.rights import SYSTEM, Right
    from core.history.recording import changing

    planted: dict[str, set[tuple[int, int]]] = {slip: set() for slip in SLIPS}
    with changing(SYSTEM, "Benchmark", Right.MANAGE_RECORDS) as log:
        originals = list(Record.objects.filter(kind="person").order_by("pk")[:count])
        drafts = new_records(["person"] * len(originals), None)
        for number, (original, draft) in enumerate(zip(originals, drafts, strict=True)):
            slip = chance.choice(list(SLIPS))
            draft.description = {"name": [{"text": SLIPS[slip](*original.name.split(", "))}]}
            draft.description["existence"] = original.description["existence"] if number % 2 else []
            planted[slip].add((original.pk, draft.pk))
        save_records(log, drafts)
    return planted


def measure_duplicates(planted: dict[str, set[tuple[int, int]]]) -> None:
    from authority.duplicates.search import open_pairs, search_duplicates
    from core.accounts.rights import SYSTEM

    report("search for duplicates", seconds(lambda: search_duplicates(by=SYSTEM)), "s", under=120)
    found = set(open_pairs(SYSTEM).values_list("first", "second"))
    report("pairs proposed (made-up names collide by chance too)", len(found), "pairs")
    for slip, pairs in planted.items():
        if pairs:
            report(f"found, of {len(pairs):,} entered again with {slip}", 100 * len(pairs & found) / len(pairs), "%")


def measure_pages() -> None:
    from django.test import Client

    from core.models import User

    client = Client(SERVER_NAME="localhost")
    client.force_login(User.objects.create_superuser("pages"))

    def load(address: str) -> None:
        if (status := client.get(address).status_code) != 200:
            raise SystemExit(f"{address} answered {status}")

    for name, address in {
        "list of records": "/normdaten/",
        "search by name": "/normdaten/?q=mueller+hans",
        "search in all fields": "/normdaten/?q=stein+1901&feld=all",
        "search by period": "/normdaten/?zeit=1700-1705",
        "suggestions for a misspelt name": "/normdaten/?q=hans+schneidre",
        "the same in the catalogue": "/katalog/suche/?q=hans+schneidre",
        "a record": "/normdaten/1/",
        "thesaurus, opened at a record": "/normdaten/thesaurus/?begriff=1",
        "list of duplicates": "/normdaten/dubletten/",
    }.items():
        report(f"page: {name}", median_ms(partial(load, address), 5), "ms")


def measure_picker() -> None:
    from django.db import connection
    from django.test import Client
    from django.urls import reverse

    from authority.models import Record
    from authority.operations.pick_record import REMEMBERED, remember
    from authority.search.alphabet import browse
    from authority.search.by_name import search_names
    from core.accounts.rights import SYSTEM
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
    report(
        "name search, counting all with “mann”",
        median_ms(lambda: search_names("mann", Record.objects.all(), by=SYSTEM).count(), 5),
        "ms",
    )
    report("alphabetical index", median_ms(lambda: browse("m", by=SYSTEM), 5), "ms")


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
    report("saving and indexing the records", seconds(lambda: add_records(size - size // 100, chance)), "s")
    measure_duplicates(plant_duplicates(size // 100, chance))
    measure_picker()
    measure_pages()
    report(f"peak memory with {size:,} records", peak_megabytes(), "MB")
    measure_dump(size, chance)


if __name__ == "__main__":
    main()
