"""Many authority records: the search for duplicates, the picker's local answer, and the editor's pages."""

import random
from collections.abc import Callable
from functools import partial

from benchmarks.harness import median_ms, peak_megabytes, report, seconds, start
from benchmarks.picker import add_records, measure_picker

SLIPS: dict[str, Callable[[str, str], str]] = {
    "the same name": lambda surname, forenames: f"{surname}, {forenames}",
    "forename first": lambda surname, forenames: f"{forenames} {surname}",
    "an initial": lambda surname, forenames: f"{surname}, {forenames[0]}.",
    "a letter doubled": lambda surname, forenames: f"{surname[:3]}{surname[2:]}, {forenames}",
}


def plant_duplicates(count: int, chance: random.Random) -> dict[str, set[tuple[int, int]]]:
    """Enter some persons again, every other one without its dates. Gives the pairs by the way they differ."""
    from authority.models import Record
    from authority.store import new_records, save_records
    from core.history.recording import changing
    from core.rights import Right

    planted: dict[str, set[tuple[int, int]]] = {slip: set() for slip in SLIPS}
    with changing(None, "Benchmark", Right.CURATE) as log:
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

    report("search for duplicates", seconds(search_duplicates), "s", under=120)
    found = set(open_pairs().values_list("first", "second"))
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
        "a record": "/normdaten/1/",
        "thesaurus, opened at a record": "/normdaten/thesaurus/?begriff=1",
        "list of duplicates": "/normdaten/dubletten/",
    }.items():
        report(f"page: {name}", median_ms(partial(load, address), 5), "ms")


def main() -> None:
    size, chance = start(__doc__, 20_000), random.Random(1)
    add_records(size - size // 100, chance)
    measure_duplicates(plant_duplicates(size // 100, chance))
    measure_picker()
    measure_pages()
    report(f"peak memory with {size:,} records", peak_megabytes(), "MB")


if __name__ == "__main__":
    main()
