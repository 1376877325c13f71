"""What docs/api.md promises is there, and it leaves out no command or option."""

import inspect
import os
import re
import subprocess
import sys
from argparse import SUPPRESS
from functools import partial

import pytest
from django.core.management import BaseCommand, get_commands, load_command_class

from konvolut import api
from konvolut.environment import PACKAGES
from tests.installation import ROOT, Installation

PAGE = (ROOT / "docs/api.md").read_text(encoding="utf-8")


def options_of(command):
    actions = command.create_parser("konvolut", "command")._actions
    return {action.option_strings[0] for action in actions if action.option_strings and action.help is not SUPPRESS}


def test_each_command_is_listed_with_just_its_options():
    section = PAGE.partition("### Importing")[2].partition("## Public routes")[0]
    rows = re.findall(r"^\| `(\w+)([^`]*)` \|", section, re.MULTILINE)
    listed = {name: set(re.findall(r"(?<=[ \[])--?[a-z][a-z-]*", usage)) for name, usage in rows}
    for name, table in re.findall(r"^\| Option of `(\w+)` .*\n((?:\|.*\n)+)", section, re.MULTILINE):
        listed[name] |= set(re.findall(r"^\| `(--[a-z-]+)", table, re.MULTILINE))
    ours = {name: load_command_class(app, name) for name, app in get_commands().items() if app in PACKAGES}
    assert listed == {name: options_of(command) - options_of(BaseCommand()) for name, command in ours.items()}


def test_the_stable_functions_take_the_arguments_shown():
    calls = re.findall(r"`(\w+)\((.*?)\)`", PAGE.partition("## Python")[2])
    assert {name for name, _shown in calls} == set(api.__all__) - {"Refused"}
    for name, shown in calls:
        arguments, signature = shown.split(", "), inspect.signature(getattr(api, name))
        positional = [argument for argument in arguments if not argument.endswith("=")]
        signature.bind(*positional, **{argument[:-1]: None for argument in arguments if argument.endswith("=")})
        assert list(signature.parameters)[: len(positional)] == positional


def test_a_program_finds_what_is_there_and_is_refused_what_is_not(collection, make_user):
    make_user("reader")
    with pytest.raises(api.Refused):
        api.add_unit(collection, "item", {}, by=api.find_account("reader"))
    last, first = (api.add_unit(collection, "item", {}, by=None) for _unit in range(2))
    api.move_units([first], collection, by=None, first=True)
    assert api.children_of(collection) == [first, last]
    assert api.find_institution("de-mus-000001") == collection.institution
    for find in (api.find_unit, api.find_record, api.find_institution, api.find_account, partial(api.export, first)):
        with pytest.raises(api.Refused, match="DE-0"):
            find("DE-0")


def test_the_example_program_runs_on_its_own(tmp_path):
    example = re.search(r"```python\n(.*?)```", PAGE, re.DOTALL)[1]
    demo = "import konvolut.api, django.core.management as commands; commands.call_command('load_demo')\n"
    settings = Installation(tmp_path).settings | {"DJANGO_SETTINGS_MODULE": "konvolut.settings"}
    printed = subprocess.check_output([sys.executable, "-c", demo + example], env=os.environ | settings, cwd=ROOT)
    assert re.fullmatch(rb"DE-Demo1-1\s+DE-Demo1-\d+ \d{5}\s+", printed)
