"""What docs/api.md promises is there, and it leaves out no command or option."""

import inspect
import re
from argparse import SUPPRESS
from importlib import import_module
from pathlib import Path

from django.core.management import BaseCommand, get_commands, load_command_class

from konvolut.environment import PACKAGES

PAGE = (Path(__file__).parents[1] / "docs/api.md").read_text(encoding="utf-8")


def options_of(command):
    actions = command.create_parser("konvolut", "command")._actions
    return {action.option_strings[0] for action in actions if action.option_strings and action.help is not SUPPRESS}


def test_each_command_is_listed_with_just_its_options():
    section = PAGE.partition("### Importing")[2].partition("## Public routes")[0]
    rows = re.findall(r"^\| `(\w+)([^`]*)` \|", section, re.MULTILINE)
    listed = {name: set(re.findall(r"(?<=[ \[])--?[a-z][a-z-]*", usage)) for name, usage in rows}
    ours = {name: load_command_class(app, name) for name, app in get_commands().items() if app in PACKAGES}
    assert listed == {name: options_of(command) - options_of(BaseCommand()) for name, command in ours.items()}


def test_the_stable_functions_take_the_arguments_shown():
    rows = re.findall(r"^\| `([\w.]+)` \| (.*)", PAGE.partition("## Python")[2], re.MULTILINE)
    calls = [(module, *call) for module, cell in rows for call in re.findall(r"`(\w+)\((.*?)\)`", cell)]
    assert len(calls) >= 11
    for module, name, shown in calls:
        arguments, signature = shown.split(", "), inspect.signature(getattr(import_module(module), name))
        positional = [argument for argument in arguments if not argument.endswith("=")]
        signature.bind(*positional, **{argument[:-1]: None for argument in arguments if argument.endswith("=")})
        assert list(signature.parameters)[: len(positional)] == positional
