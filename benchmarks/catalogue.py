"""The public catalogue on a site of many collections: searches with their facets, a unit's page, a harvest."""

import random
import re
from collections import Counter, defaultdict
from functools import partial
from operator import itemgetter

from benchmarks import harness

COLLECTION_SIZE, ROUNDS = 20_000, 12


def searches(chance: random.Random, collections: int) -> dict[str, dict[str, object]]:
    """One of each kind, with words and names drawn from a random unit, so that nothing is asked twice."""
    from cataloguing.models import Unit
    from cataloguing.visibility.reading import Edition, describe

    last = Unit.objects.order_by("pk").values_list("pk", flat=True).last() or 1
    unit = next(u for u in describe(chance.sample(range(1, last + 1), 50), Edition.PUBLIC) if u.level == "item")
    words = re.findall(r"\w{4,}", unit.get("contents")[0]["text"])
    (writer, _link), (addressee, _link) = unit.links("actors")
    year = chance.randrange(1890, 1940)
    return {
        "one word": {"q": words[0]},
        "two words": {"q": f"{words[1]} {words[2]}"},
        "a word in nearly every unit": {"q": "Briefe"},
        "a forename": {"q": writer.name.split()[-1]},
        "a full name": {"q": writer.name},
        "a phrase": {"q": f'"{words[3]} {words[4]}"'},
        "a name as a phrase": {"q": f'"von {writer.name}"'},
        "a word and an exclusion": {"q": f"Brief -{words[5]}"},
        "the start of a word": {"q": f"{words[6][:5]}*"},
        "a shelfmark": {"q": unit.shelfmark},
        "no hit": {"q": f"unauffindbar{year}"},
        "everything": {},
        "within a collection": {"q": words[7], "zweig": f"DE-MUS-000000-{chance.randint(1, collections)}"},
        "within a branch": {"q": "Brief", "zweig": unit.ancestors[1].identifier},
        "a period and a level": {"von": year, "bis": year + 10, "stufe": "item"},
        "a person in a role": {"mit": f"{writer.identifier}~verfasser"},
        "letters from A to B in a decade": {
            "absender": writer.name,
            "empfaenger": addressee.name,
            "von": year,
            "bis": year + 10,
        },
        "by fields": {"modus": "felder", "titel": "Tagebuch", "name": unit.links("places")[0][0].name, "art": "place"},
        "sorted by date": {"q": words[0], "folge": "oldest"},
        "a late page": {"q": "Brief", "seite": 2000},
    }


def costly_searches() -> dict[str, str]:
    """The phrases whose words most units have."""
    from cataloguing.models import Unit
    from cataloguing.search.facets import Facets
    from cataloguing.search.finder import Finder
    from core.accounts.rights import VISITOR
    from core.elements.declaration import first_text

    (person,) = Facets(Finder(VISITOR)).records(["person"], limit=1)
    contents = " ".join(first_text(unit.description, "contents") for unit in Unit.objects.order_by("pk")[:1000])
    words = [word for word, _count in Counter(re.findall(r"\w{4,}", contents)).most_common(3)]
    return {
        "a phrase in nearly every unit": '"Brief von"',
        "the commonest name in a phrase": f'"Brief von {person.heading.name} an"',
        "the two commonest words as a phrase": f'"{words[0]} {words[1]}"',
        "the three commonest words as a phrase": f'"{words[0]} {words[1]} {words[2]}"',
    }


def main() -> None:
    size = harness.start(__doc__, 100_000)
    collections = max(1, round(size / COLLECTION_SIZE))
    for number in range(1, collections + 1):
        made = harness.make_ead(size // collections, "--collection", str(number))
        harness.command("import_ead", made)
        made.unlink()
    measure(collections)


def measure(collections: int) -> None:
    from django.test import Client

    from cataloguing.visibility import gate
    from portal.interfaces.oai.arguments import Selection
    from portal.interfaces.oai.repository import RECORDS_A_PAGE
    from portal.models import OaiItem

    harness.analyse()
    client, chance = Client(headers={"host": "localhost"}), random.Random(1)

    def get(path: str, parameters: dict[str, object] | None = None) -> None:
        if (status := client.get(path, parameters).status_code) != 200:
            raise SystemExit(f"{path} {parameters} answered {status}")

    get("/katalog/suche/", {"q": "warm"})
    times, asked = defaultdict(list), []
    for _round in range(ROUNDS):
        for name, parameters in searches(chance, collections).items():
            times[name].append(1000 * harness.seconds(partial(get, "/katalog/suche/", parameters)))
            asked.append((times[name][-1], parameters))
    every = [time for kind in times.values() for time in kind]
    slowest = max(times, key=lambda name: harness.percentile(times[name], 0.5))
    harness.report("public units", gate.public_units().count(), "")
    harness.report(f"search page with facets, median of {len(every)}", harness.percentile(every, 0.5), "ms")
    harness.report("search page with facets, 95th percentile", harness.percentile(every), "ms", under=200)
    harness.report(f"slowest kind ({slowest}), median", harness.percentile(times[slowest], 0.5), "ms")
    harness.report(f"slowest single search ({max(times, key=lambda name: max(times[name]))})", max(every), "ms")
    slowest_ten = sorted(asked, key=itemgetter(0))[-10:]
    longest = max(harness.median_ms(partial(get, "/katalog/suche/", query), 3) for _took, query in slowest_ten)
    harness.report("slowest of the ten slowest, each as the median of three more", longest, "ms")
    for name, query in costly_searches().items():
        took = harness.median_ms(partial(get, "/katalog/suche/", {"q": query}), 3)
        harness.report(f"outside the mix: {name}", took, "ms")
        longest = max(longest, took)
    harness.report("slowest of all, over the 95th percentile", longest / harness.percentile(every), "times", under=3)

    identifiers = chance.sample(list(gate.public_units().values_list("identifier", flat=True)), 200)
    pages = [1000 * harness.seconds(partial(get, f"/katalog/einheit/{identifier}/")) for identifier in identifiers]
    harness.report("a unit's page, 95th percentile of 200", harness.percentile(pages), "ms", under=50)

    before_last = OaiItem.objects.order_by("-datestamp", "-pk")[RECORDS_A_PAGE]
    token = Selection("oai_dc", "", 2**40, before_last.datestamp, before_last.pk).token
    for name, argument in (("first", {"metadataPrefix": "oai_dc"}), ("last", {"resumptionToken": token})):
        harness.report(
            f"{name} page of a harvest",
            harness.median_ms(partial(get, "/oai", {"verb": "ListRecords", **argument})),
            "ms",
        )
    harness.report("peak memory", harness.peak_megabytes(), "MB")


if __name__ == "__main__":
    main()
