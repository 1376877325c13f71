import os
import subprocess
import sys

import pytest

from benchmarks.harness import ROOT, command
from tests.installation import has_first_release


def test_the_peak_memory_of_a_command_leaves_out_that_of_the_benchmark():
    held = b"x" * 300 * 2**20
    assert 5 < command("--version").megabytes < len(held) / 2**20


def test_each_benchmark_can_be_imported_before_it_has_set_up_its_site():
    names = [f"benchmarks.{path.stem}" for path in (ROOT / "benchmarks").glob("[a-z]*.py")]
    environment = {name: value for name, value in os.environ.items() if name != "DJANGO_SETTINGS_MODULE"}
    arguments = [sys.executable, "-c", f"import {', '.join(names)}"]
    imported = subprocess.run(arguments, cwd=ROOT, env=environment, capture_output=True, text=True)
    assert (imported.returncode, imported.stderr) == (0, "")


@pytest.mark.skipif(not has_first_release(), reason="needs a clone with the project's history")
def test_the_benchmark_of_the_editor_finds_its_pages_and_changes_what_it_times():
    arguments = [sys.executable, "-m", "benchmarks.editor", "--size", "20"]
    run = subprocess.run(arguments, cwd=ROOT, capture_output=True, text=True)
    assert (run.returncode, run.stderr) == (0, "")
    assert "Undo the bulk change" in run.stdout
    assert "over the release's" in run.stdout
