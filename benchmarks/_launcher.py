"""Runs a program, and writes its seconds and peak memory to a file: `_launcher.py FIGURES PROGRAM ARGUMENT...`

The peak memory of a child starts at that of its parent, so a measured command needs a parent as small as this one.
"""

import resource
import subprocess
import sys
import time
from pathlib import Path


def main() -> None:
    figures, *program = sys.argv[1:]
    began = time.perf_counter()
    status = subprocess.call(program)
    Path(figures).write_text(f"{time.perf_counter() - began} {resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss}")
    sys.exit(status)


if __name__ == "__main__":
    main()
