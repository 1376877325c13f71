"""Moving a full box beside moving an empty one, and the pages of the stacks with many boxes."""

import statistics
from functools import partial

from benchmarks.harness import analyse, command, median_ms, report, scratch, seconds, start

_ROUNDS, _BOXES = 40, 1000


def main() -> None:
    size = start(__doc__, 500)
    from django.test import Client

    from cataloguing.models.stacks import Box
    from cataloguing.operations.add_units import add_collection
    from cataloguing.operations.edit_storage_places import add_places, edit_place
    from cataloguing.operations.move_boxes import move_boxes
    from core.accounts.rights import SYSTEM
    from core.models import Institution, User
    from core.spreadsheets.sheets import write_sheet

    institution = Institution.objects.create(isil="DE-Bench1", name="Benchmark")
    collection = add_collection(institution, {"title": [{"text": "Benchmark"}]}, by=SYSTEM)
    (room,) = add_places(institution.pk, None, ["Raum"], by=SYSTEM)
    shelves = add_places(institution.pk, room.pk, [f"Regal {n}" for n in range(1, 201)], by=SYSTEM)
    rows = [["Konvolut", f"Mappe {n}", "1", "Raum, Regal 1"] for n in range(size)]
    rows += [["Konvolut", f"Akte {n}", str(n + 3), ""] for n in range(_BOXES)]
    with (source := scratch() / "source.csv").open("wb") as file:
        write_sheet(file, "csv", ["Stufe", "Titel", "Kasten", "Standort"], rows)
    command("import_table", source, "--into", collection.identifier)
    full = Box.objects.get(number="1")
    assert full.shelvings.count() == size
    empty = Box.objects.create(
        institution=institution, collection=collection.pk, kind=full.kind, number="2", place=full.place
    )
    analyse()
    client = Client(HTTP_HOST="localhost")
    client.force_login(User.objects.create_superuser("benchmark"))

    def move(box: Box, to: int) -> None:
        answer = client.post("/magazin/kaesten/umstellen/", {"seen": f"{box.pk}:{box.place_id or ''}", "place": to})
        assert answer.status_code == 302
        client.cookies.pop("messages", None)
        box.place_id = to

    def show(address: str) -> None:
        assert client.get(address).status_code == 200

    # In turns, so that whatever else the machine does slows both alike.
    rounds = [[seconds(partial(move, box, shelf.pk)) for box in (full, empty)] for shelf in shelves[1 : _ROUNDS + 1]]
    full_ms, empty_ms = (1000 * statistics.median(times) for times in zip(*rounds, strict=True))
    report(f"move a box of {size:,} units", full_ms, "ms")
    report("move an empty box", empty_ms, "ms")
    report("the full box over the empty one", full_ms / empty_ms, "×", under=2)
    placeless = dict.fromkeys(Box.objects.filter(place=None).values_list("pk", flat=True))
    at_once = partial(move_boxes, institution.pk, placeless, shelves[0].pk, by=SYSTEM)
    report(f"move {len(placeless):,} boxes at once", seconds(at_once), "s")
    report("rename their room", seconds(partial(edit_place, room, {"name": "Keller"}, by=SYSTEM)), "s")
    pages = {"the tree of places": "", "the shelf list": "standortliste/", "the full box": f"kasten/{full.pk}/"}
    for name, address in pages.items():
        report(f"show {name}", median_ms(partial(show, f"/magazin/{address}"), 5), "ms")


if __name__ == "__main__":
    main()
