"""Made-up authority records."""

import random

COMMON = ["Müller", "Schmidt", "Schneider", "Fischer", "Weber", "Meyer", "Wagner", "Becker"]
FORENAMES = "Hans Anna Maria Johann Karl Helene Friedrich Elisabeth Otto Emma Wilhelm Käthe Paul Erna Georg Luise"
SYLLABLES = "an bach berg brand burg dorf eck feld gar hau hein hof kel kra ler lin mann mar ner ros sch sen stein tal"


def made_up_name(chance: random.Random) -> str:
    """One in twelve has one of a few surnames."""
    surname = "".join(chance.choices(SYLLABLES.split(), k=chance.randint(2, 4))).capitalize()
    forenames = " ".join(chance.sample(FORENAMES.split(), chance.randint(1, 2)))
    return f"{chance.choice(COMMON) if chance.random() < 1 / 12 else surname}, {forenames}"


def add_records(size: int, chance: random.Random) -> None:
    from authority.store.records import new_records, save_records
    from core.accounts.rights import SYSTEM, Right
    from core.db.bulk import chunks
    from core.history.recording import changing

    for kinds in chunks(chance.choices(["person", "body", "place"], [8, 1, 1], k=size), 5000):
        with changing(SYSTEM, "Benchmark", Right.MANAGE_RECORDS) as log:
            drafts = new_records(kinds, None)
            for draft in drafts:
                name, born = made_up_name(chance), chance.randint(1700, 1950)
                draft.description = {
                    "name": [{"text": f"Verein {name}" if draft.kind == "body" else name}],
                    "variant_names": [{"text": made_up_name(chance)} for _ in range(chance.randint(0, 2))],
                    "existence": [{"text": f"{born}-{born + 70}", "normal": f"{born}/{born + 70}"}],
                }
            save_records(log, drafts)
