"""What all benchmarks share: a throw-away site, test data, clocks, and the form of their figures.

Each benchmark is a module whose `main` calls `start`, measures, and reports each figure with `report`. It runs in a
process of its own, and may import the product only after `start`.

For a figure beside the first release's, split the benchmark into a part that prepares and one that measures:

    site, release = prepare(size), Release(prepare, size)
    for name, figure in beside_release(measure, site, release).items():
        report_beside(name, figure, "ms", ratio_under=0.5)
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
from multiprocessing import Pipe
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import urlsplit

import psycopg

from tests.installation import has_first_release, unpack_first_release

ROOT = Path(__file__).resolve().parent.parent
TOOLS = ROOT.parent / "shared" / "tools"
ROUNDS = 3

_postgres_server = ""


class Run(NamedTuple):
    seconds: float
    megabytes: float
    output: str


class Beside(NamedTuple):
    """One figure in each round, of today's code and of the release."""

    today: list[float]
    release: list[float]

    @property
    def ratio(self) -> float:
        return statistics.median(ours / theirs for ours, theirs in zip(self.today, self.release, strict=True))


class Release:
    """A second site, in a process that runs today's benchmarks on the first release's code until the benchmark ends.

    It calls `prepare(*arguments)` there and keeps the result. The functions that it runs are at the top of their
    module, take and give plain values, and use only what both versions have. `command` runs the release's commands.
    """

    def __init__(self, prepare: Callable[..., Any], *arguments: object) -> None:
        code = _release_with_benchmarks()
        self._connection, theirs = Pipe()
        with theirs:
            process = subprocess.Popen(
                [sys.executable, "-m", "benchmarks._release_site", str(theirs.fileno()), _postgres_server],
                cwd=code,
                env=os.environ | {"PYTHONPATH": str(code)},
                pass_fds=[theirs.fileno()],
            )
        atexit.register(process.wait)
        atexit.register(self._connection.close)
        self.run(prepare, *arguments)

    def run(self, function: Callable[..., Any], *arguments: object) -> Any:
        """What `function(prepared, *arguments)` gives there."""
        module = sys.modules[function.__module__].__spec__.name  # also of the module that runs as `__main__`
        self._connection.send((f"{module}:{function.__qualname__}", arguments))
        try:
            return self._connection.recv()
        except (EOFError, ConnectionError):
            sys.exit(f"{function.__qualname__} failed on the release")


def start(description: str | None, usual_size: int) -> int:
    """Set up an empty, migrated site that goes away at the end, and give the size that was asked for."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--size", type=int, default=usual_size, help="default: %(default)s")
    parser.add_argument("--times", type=float, default=1, help="multiplies the size")
    parser.add_argument("--postgres", metavar="URL", help="a server on which to make a database; default: SQLite")
    options = parser.parse_args()
    set_up_site(options.postgres or "")
    return max(1, round(options.size * options.times))


def set_up_site(postgres_server: str) -> None:
    global _postgres_server
    _postgres_server = postgres_server
    os.environ["PYTHONDONTWRITEBYTECODE"] = ""  # or each command would compile the code anew
    os.environ.update(KONVOLUT_HOME=str(scratch()), KONVOLUT_GND_URL="off", DJANGO_SETTINGS_MODULE="konvolut.settings")
    os.environ.pop("DATABASE_URL", None)
    os.environ.pop("KONVOLUT_S3_URL", None)
    if postgres_server:
        os.environ["DATABASE_URL"] = _new_database(postgres_server)

    import django
    from django.core.management import call_command

    from konvolut.cli import COLLECTOR_THRESHOLDS

    django.setup()
    gc.set_threshold(*COLLECTOR_THRESHOLDS)  # as in the server
    gc.freeze()
    call_command("migrate", verbosity=0)


def beside_release(
    measure: Callable[..., dict[str, float]], prepared: Any, release: Release, *arguments: object
) -> dict[str, Beside]:
    """The figures of `measure(prepared, *arguments)`. The sites take turns, so a busy spell slows both."""
    rounds = [(measure(prepared, *arguments), release.run(measure, *arguments)) for _round in range(ROUNDS)]
    return {
        name: Beside([today[name] for today, _theirs in rounds], [theirs[name] for _today, theirs in rounds])
        for name in rounds[0][0]
    }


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
        [sys.executable, ROOT / "benchmarks" / "_launcher.py", figures, *program], capture_output=True, check=False
    )
    if done.returncode:
        sys.exit(f"{arguments[0]} failed: {done.stderr.decode(errors='replace')}")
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


def report_beside(name: str, figure: Beside, unit: str, *, ratio_under: float | None = None) -> None:
    """The medians of the rounds."""
    report(name, statistics.median(figure.today), unit)
    report("  the release", statistics.median(figure.release), unit)
    report("  over the release's", figure.ratio, "×", under=ratio_under)


def _release_with_benchmarks() -> Path:
    if not has_first_release():
        sys.exit("This benchmark needs a clone with the project's history.")
    code = unpack_first_release(scratch() / "release")
    for package in ("benchmarks", "tests"):
        shutil.rmtree(code / package)
        shutil.copytree(ROOT / package, code / package)
    (code.parent / "shared").symlink_to(TOOLS.parent)
    return code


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
