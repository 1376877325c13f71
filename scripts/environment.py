"""Sets up `.venv` from the lock file. Needs nothing but Python: uv is fetched if it is missing."""

import hashlib
import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
VENV = ROOT / ".venv"
PROGRAMS = VENV / ("Scripts" if os.name == "nt" else "bin")


def prepare(*, for_development):
    """Does nothing, and needs no network, while the lock file is the one that was installed."""
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit(f"Konvolut braucht Python 3.11 oder neuer; dies ist Python {sys.version.split()[0]}.")
    wanted = hashlib.sha256(b"".join([(ROOT / "uv.lock").read_bytes(), bytes(ROOT)])).hexdigest()
    stamps = [VENV / "installed-for-development", VENV / "installed"][: 1 if for_development else 2]
    if shutil.which("python", path=PROGRAMS) and any(s.exists() and s.read_text() == wanted for s in stamps):
        return
    print("Konvolut richtet seine Umgebung ein. Das dauert nur beim ersten Mal etwas länger.", file=sys.stderr)
    python = shutil.which("python", path=PROGRAMS) or sys.executable
    command = [_uv(), "sync", "--frozen", "--inexact", "--compile-bytecode", "--quiet", "--python", python]
    _step(*command, *([] if for_development else ["--no-dev"]))
    _step(PROGRAMS / "python", "-m", "compileall", "-q", *(path.parent for path in ROOT.glob("*/__init__.py")))
    stamps[-1].write_text(wanted)


def run(*arguments):
    """Hand over to the environment's Python."""
    command = [shutil.which("python", path=PROGRAMS), *map(str, arguments)]
    if os.name == "posix":
        os.execv(command[0], command)
    try:
        sys.exit(subprocess.call(command))
    except KeyboardInterrupt:
        sys.exit(130)


def _uv():
    for program in filter(None, (shutil.which("uv", path=PROGRAMS), shutil.which("uv"))):
        if subprocess.run([program, "--version"], capture_output=True).returncode == 0:
            return program
    _step(sys.executable, "-m", "venv", VENV)
    _step(PROGRAMS / "python", "-m", "pip", "install", "--quiet", "uv")
    return shutil.which("uv", path=PROGRAMS)


def _step(*command):
    environment = os.environ | {"UV_PROJECT_ENVIRONMENT": str(VENV), "VIRTUAL_ENV": str(VENV)}
    if subprocess.run(list(map(str, command)), cwd=ROOT, env=environment, stdout=sys.stderr).returncode:
        sys.exit("Die Einrichtung ist gescheitert; der Grund steht oben. Beim ersten Start ist Internet nötig.")
