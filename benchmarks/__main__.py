"""Run the benchmarks one after the other, each at the usual size and at ten times that, and print every figure."""

import argparse
import subprocess
import sys

from benchmarks.harness import ROOT

_NOT_BENCHMARKS = ("harness",)


def main() -> int:
    known = sorted(p.stem for p in (ROOT / "benchmarks").glob("[a-z]*.py") if p.stem not in _NOT_BENCHMARKS)
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"some of: {', '.join(known)}; default: all")
    parser.add_argument("--times", type=float, nargs="+", default=[1, 10], help="multiples of the usual sizes")
    parser.add_argument("--postgres", metavar="URL", help="a server on which to make databases; default: SQLite")
    options = parser.parse_args()
    if unknown := set(options.names) - set(known):
        parser.error(f"no such benchmark: {', '.join(sorted(unknown))}")
    failures = 0
    for name in options.names or known:
        for times in options.times:
            print(f"\n{name}, {times:g} × the usual size, {'PostgreSQL' if options.postgres else 'SQLite'}", flush=True)
            database = ["--postgres", options.postgres] if options.postgres else []
            arguments = [sys.executable, "-m", f"benchmarks.{name}", "--times", str(times), *database]
            failures += subprocess.run(arguments, cwd=ROOT).returncode != 0
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
