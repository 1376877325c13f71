"""What all benchmarks share: a throw-away site, test data, clocks, and the form of their figures.

Each benchmark is a module whose `main` calls `start`, measures, and reports each figure with `report`. It runs in a
process of its own, and may import the product only after `start`.
"""

import argparse
import atexit
import gc
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
import uuid
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import urlsplit

import psycopg

ROOT = Path(__file__).resolve().parent.parent
TOOLS = ROOT.parent / "shared" / "tools"


class Run(NamedTuple):
    seconds: float
    megabytes: float
    output: str


def start(description: str | None, usual_size: int) -> int:
    """Set up an empty, migrated site that goes away at the end, and give the size that was asked for."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--size", type=int, default=usual_size, help="default: %(default)s")
    parser.add_argument("--times", type=float, default=1, help="multiplies the size")
    parser.add_argument("--postgres", metavar="URL", help="a server on which to make a database; default: SQLite")
    options = parser.parse_args()
    os.environ.update(KONVOLUT_HOME=str(scratch()), KONVOLUT_GND_URL="off", DJANGO_SETTINGS_MODULE="konvolut.settings")
    os.environ.pop("DATABASE_URL", None)
    if options.postgres:
        os.environ["DATABASE_URL"] = _new_database(options.postgres)

    import django
    from django.core.management import call_command

    from konvolut.cli import COLLECTOR_THRESHOLDS

    django.setup()
    gc.set_threshold(*COLLECTOR_THRESHOLDS)  # as in the server
    gc.freeze()
    call_command("migrate", verbosity=0)
    return max(1, round(options.size * options.times))


def scratch() -> Path:
    folder = Path(tempfile.mkdtemp(prefix="konvolut-benchmark-"))
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return folder


def make_ead(units: int, *options: str) -> Path:
    path = scratch() / "made.xml"
    with path.open("wb") as file:
        subprocess.run([sys.executable, TOOLS / "make-ead", str(units), *options], stdout=file, check=True)
    return path


def command(*arguments: object) -> Run:
    """Run a `konvolut` command on the site, start-up included, and give its time and peak memory."""
    figures = scratch() / "figures"
    program = [sys.executable, ROOT / "manage.py", *map(str, arguments)]
    done = subprocess.run(
        [sys.executable, ROOT / "benchmarks" / "_launcher.py", figures, *program], stdout=subprocess.PIPE, check=False
    )
    if done.returncode:
        sys.exit(f"{arguments[0]} failed")
    took, most_resident = figures.read_text().split()
    return Run(float(took), _megabytes(int(most_resident)), done.stdout.decode(errors="replace"))


def analyse() -> None:
    """Give PostgreSQL the statistics that autovacuum would have gathered by the time that people come."""
    from django.db import connection

    if connection.vendor == "postgresql":
        connection.cursor().execute("VACUUM ANALYZE")


def seconds(work: Callable[[], Any]) -> float:
    began = time.perf_counter()
    work()
    return time.perf_counter() - began


def median_ms(work: Callable[[], Any], repeats: int = 20) -> float:
    return 1000 * statistics.median(seconds(work) for _repeat in range(repeats))


def percentile(values: Sequence[float], share: float = 0.95) -> float:
    return sorted(values)[min(len(values) - 1, int(len(values) * share))]


def peak_megabytes() -> float:
    import resource

    return _megabytes(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)


def report(name: str, value: float, unit: str, *, under: float | None = None, at_least: float | None = None) -> None:
    target = f"under {under:,g}" if under is not None else f"at least {at_least:,g}" if at_least is not None else ""
    is_missed = (under is not None and value >= under) or (at_least is not None and value < at_least)
    figure = f"{value:,.0f}" if value >= 100 else f"{value:.3g}"
    print(f"{name:<68}{figure:>10} {unit:<9}{target}{'  MISSED' if is_missed else ''}".rstrip(), flush=True)


def _megabytes(most_resident: int) -> float:
    return most_resident / (1024**2 if sys.platform == "darwin" else 1024)


def _new_database(server: str) -> str:
    name = f"konvolut_benchmark_{uuid.uuid4().hex[:8]}"

    def execute(statement: str) -> None:
        with psycopg.connect(server, autocommit=True) as connection:
            connection.execute(statement.encode())

    execute(f"CREATE DATABASE {name}")
    atexit.register(execute, f"DROP DATABASE {name} WITH (FORCE)")
    return urlsplit(server)._replace(path=f"/{name}").geturl()
