"""Draws Django's forms, and shows in them what an operation refuses."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import TypeVar

from django import forms
from django.forms.renderers import TemplatesSetting

from core.errors import Forbidden, Invalid, Problem, Refused

T = TypeVar("T")
R = TypeVar("R")


class Renderer(TemplatesSetting):
    form_template_name = "core/forms/form.html"
    field_template_name = "core/forms/field.html"


@contextmanager
def refusal_shown_in(form: forms.BaseForm) -> Iterator[None]:
    """Show what an operation refuses in the form, beside its field where it names one."""
    try:
        yield
    except Forbidden:
        raise
    except Invalid as invalid:
        show_problems(form, invalid.problems)
    except Refused as refusal:
        form.add_error(None, str(refusal))


def show_problems(form: forms.BaseForm, problems: Iterable[Problem]) -> None:
    for problem in problems:
        form.add_error(problem.part if problem.part in form.fields else None, problem.message)


def checked_by(rule: Callable[[T], R], value: T) -> R:
    """Apply an operation's rule to one field, so that a refusal appears beside it."""
    try:
        return rule(value)
    except Refused as refusal:
        raise forms.ValidationError(str(refusal)) from refusal


def day_input() -> forms.DateInput:
    return forms.DateInput({"type": "date"}, format="%Y-%m-%d")
