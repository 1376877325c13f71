"""Taking in 48-megapixel TIFFs and cutting tiles, each beside pyvips alone, and opening a unit of many pages."""

import statistics
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from benchmarks.harness import ROUNDS, analyse, command, report, scratch, seconds, start

WIDTH, HEIGHT, TILE = 6000, 8000, 512
FEW_PAGES, MANY_PAGES = 2, 2000


def draw_scan(path: Path, seed: int) -> Path:
    """Uncompressed, with blots and the grain of paper, so that it is as hard to compress as a real one."""
    import pyvips

    blots = pyvips.Image.perlin(WIDTH // 8, HEIGHT // 8, cell_size=8, seed=seed).resize(8, kernel="linear")
    grain = pyvips.Image.gaussnoise(500, 500, mean=0, sigma=5, seed=seed).copy_memory().replicate(12, 16)
    paper = (blots * 60 + grain + [200, 190, 170]).cast("uchar")
    paper.copy(interpretation="srgb").tiffsave(str(path))
    return path


def pyramids_alone(paths: list[Path], folder: Path) -> None:
    import pyvips

    from core.files.pyramids import OPTIONS

    for path in paths:
        pyvips.Image.tiffload(str(path), access="sequential").tiffsave(str(folder / path.name), keep="none", **OPTIONS)


def attach(unit_pk: int, paths: list[Path] | list[str]) -> list[Any]:
    from cataloguing.models import Unit
    from cataloguing.operations.attach_files import NamedFile, attach_files
    from core.accounts.rights import SYSTEM
    from core.files.originals import take_in

    unit = Unit.objects.get(pk=unit_pk)
    files = [NamedFile(take_in(path, path.name), path.name) for path in map(Path, paths)]
    return attach_files(unit, {unit: files}, by=SYSTEM, is_public=True)


def forget_files() -> None:
    """So that the same ones are new again."""
    from core.accounts.rights import SYSTEM
    from core.history.undo import undo
    from core.models import ChangeSet, StoredFile
    from core.operations.purge_files import purge_files

    undo(ChangeSet.objects.latest("pk"), by=SYSTEM)
    purge_files(StoredFile.objects.values_list("pk", flat=True), by=SYSTEM)
    StoredFile.objects.all().delete()


def in_turns(rounds: list[tuple[Callable[[], Any], Callable[[], Any]]]) -> tuple[float, float]:
    """The median ms of each of two kinds of work. They take turns, so a busy spell slows both."""
    ones, others = zip(*((seconds(one), seconds(other)) for one, other in rounds), strict=True)
    return 1000 * statistics.median(ones), 1000 * statistics.median(others)


def fetch(client: Any, address: str) -> None:
    if (status := client.get(address).status_code) != 200:
        raise SystemExit(f"{address} answered {status}")


def measure_intake(unit_pk: int, paths: list[Path], folder: Path) -> None:
    rounds = []
    for _round in range(ROUNDS):
        alone = seconds(partial(pyramids_alone, paths, folder))
        rounds.append((seconds(partial(attach, unit_pk, paths)), alone))
        forget_files()
    report(f"Take in and attach {len(paths)} TIFFs of 48 megapixels", statistics.median(r[0] for r in rounds), "s")
    report("  pyvips alone, for their pyramids", statistics.median(r[1] for r in rounds), "s")
    report("  over pyvips alone", statistics.median(ours / alone for ours, alone in rounds), "×", under=1.5)
    program = f"from benchmarks.scans import attach; attach({unit_pk}, {[str(path) for path in paths]})"
    report("  peak memory, in a process of its own", command("shell", "-c", program).megabytes, "MB", under=300)


def measure_tiles(clients: dict[str, Any], page_pk: int, pyramid: Path) -> None:
    import pyvips

    def alone(x: int, y: int) -> None:
        pyvips.Image.tiffload(str(pyramid)).crop(x, y, TILE, TILE).jpegsave_buffer(Q=85, keep="none")

    corners = [(x * TILE, y * TILE) for x in range(10) for y in range(10)]
    for who, start_of_address in (("staff", "/dateien"), ("a visitor", "/katalog/datei")):
        address = f"{start_of_address}/{page_pk}/bild/{{}},{{}},{TILE},{TILE}/{TILE},{TILE}/0/default.jpg"
        rounds = [(partial(fetch, clients[who], address.format(*at)), partial(alone, *at)) for at in corners]
        ours, theirs = in_turns(rounds)
        report(f"A tile for {who}, the whole request", ours, "ms")
        report("  pyvips alone", theirs, "ms")
        report("  over pyvips alone", ours / theirs, "×", under=3)


def measure_opening(clients: dict[str, Any], few: Any, many: Any) -> None:
    from tests.scans import pdf

    for unit, pages in ((few, FEW_PAGES), (many, MANY_PAGES)):
        (path := scratch() / "pages.pdf").write_bytes(pdf(pages))
        attach(unit.pk, [path])
    analyse()
    addresses = {
        "staff": [unit.get_absolute_url() for unit in (many, few)],
        "a visitor": [f"/katalog/einheit/{unit.identifier}/" for unit in (many, few)],
    }
    for who, (of_many, of_few) in addresses.items():
        long, short = in_turns([(partial(fetch, clients[who], of_many), partial(fetch, clients[who], of_few))] * 30)
        report(f"Open a unit of {MANY_PAGES:,} pages, as {who}", long, "ms")
        report(f"  one of {FEW_PAGES}", short, "ms")
        report(f"  over one of {FEW_PAGES}", long / short, "×", under=2)


def main() -> None:
    size = start(__doc__, 3)
    from django.test import Client

    from cataloguing.operations.add_units import add_collection, add_units
    from core.files.libraries import vips
    from core.models import Institution, Membership, User

    vips()  # pyvips alone gets the same settings, without its cache of earlier results
    institution, user = Institution.objects.create(isil="DE-0", name="Archiv"), User.objects.create_user("archivist")
    Membership.objects.create(user=user, institution=institution, role="archivist")
    clients = {who: Client(headers={"Host": "localhost"}) for who in ("staff", "a visitor")}
    clients["staff"].force_login(user)
    collection = add_collection(institution, {"title": [{"text": "Nachlass"}]}, by=user, audience="external")
    scanned, few, many = add_units(collection, "item", [{"title": [{"text": title}]} for title in "ABC"], by=user)
    originals, pyramids = scratch(), scratch()
    paths = [draw_scan(originals / f"{number}.tif", number) for number in range(size)]
    measure_intake(scanned.pk, paths, pyramids)
    measure_tiles(clients, scanned.attachments.earliest("position").pk, pyramids / paths[0].name)
    measure_opening(clients, few, many)


if __name__ == "__main__":
    main()
