"""How often the workbench puts the right entity first, for names of the Kalliope samples without their numbers.

Few of those names are among the recorded entities, and they have hardly a rival there. So a second, synthetic trial
turns each person of the samples into an entity and adds made-up namesakes. It shows what the units' dates can decide,
not how the workbench fares against the whole GND. The size plays no part.
"""

import json
import random
import statistics
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any

from benchmarks.harness import TOOLS, command, report, scratch, start

if TYPE_CHECKING:
    from authority.models import Record

SHARED = TOOLS.parent
NAMESAKES, FARTHEST_BIRTH = 4, 150


def load(entities: Sequence[dict[str, Any]]) -> None:
    path = scratch() / "entities.jsonl"
    path.write_text("".join(json.dumps(entity) + "\n" for entity in entities))
    command("load_gnd", path)


def trial(title: str, records: Sequence["Record"], *, with_dates: bool) -> None:
    """A first place that is shared with another candidate does not count as first."""
    from authority.models import Record
    from cataloguing.matching.candidates import candidates_for
    from cataloguing.matching.evidence import evidence_for
    from core.accounts.rights import SYSTEM

    first = shared = doubted = 0
    counts = []
    for record in records:
        kept = {name: s for name, s in record.description.items() if with_dates or name != "existence"}
        stripped = Record(pk=record.pk, kind=record.kind, name=record.name, description=kept)
        evidence = evidence_for(stripped, SYSTEM)
        evidence.companions.discard(record.gnd_id or "")
        found, _notice = candidates_for(stripped, evidence)
        best = [candidate.entity.number for candidate in found if candidate.points == found[0].points]
        first += best == [record.gnd_id]
        shared += record.gnd_id in best and len(best) > 1
        doubted += any(candidate.is_unlikely for candidate in found if candidate.entity.number == record.gnd_id)
        counts.append(len(found))
    total = f"of {len(records)}"
    report(f"{title}: right entity first", first, total)
    report("  first, but level with another", shared, total)
    report("  right entity called unlikely", doubted, total)
    report("  candidates for a name, mean", statistics.mean(counts), "")


def with_namesakes(records: Sequence["Record"]) -> Iterator[dict[str, Any]]:
    from authority.gnd.numbers import check_digit

    chance, serials = random.Random(1), map(str, range(190_000_000, 199_999_999))
    for record in records:
        born, died = map(int, record.dates.split("-"))
        lives = {record.gnd_id: (born, died)}
        for _namesake in range(NAMESAKES):
            digits, year = next(serials), born + chance.randint(-FARTHEST_BIRTH, FARTHEST_BIRTH)
            lives[digits + check_digit(digits, hyphenated=False)] = (year, year + chance.randint(40, 90))
        for number, (birth, death) in lives.items():
            dates = {"dateOfBirth": [f"{birth:04}"], "dateOfDeath": [f"{death:04}"]}
            yield {"gndIdentifier": number, "preferredName": record.name, "type": ["Person"], **dates}


def main() -> None:
    start(__doc__, 1)
    from authority.models import Record

    for sample in sorted((SHARED / "samples/ead/kalliope").glob("*.xml")):
        command("import_ead", sample)
    recorded = [json.loads(path.read_bytes()) for path in sorted((SHARED / "gnd/entities").glob("*.json"))]
    load(recorded)
    numbered = Record.objects.exclude(gnd_id=None).order_by("pk")
    report("names with a GND number in the samples", numbered.count(), "names")
    held = list(numbered.filter(gnd_id__in=[entity["gndIdentifier"] for entity in recorded]))
    trial(f"among the {len(recorded)} recorded entities", held, with_dates=True)

    people = list(numbered.filter(kind="person", dates__regex=r"^1[0-9]{3}-[0-9]{4}$"))
    load(list(with_namesakes(people)))
    trial(f"synthetic, {NAMESAKES} namesakes each, life dates kept", people, with_dates=True)
    trial(f"synthetic, {NAMESAKES} namesakes each, life dates stripped", people, with_dates=False)


if __name__ == "__main__":
    main()
