"""A form that opens in the dialog, or as a page of its own when htmx did not ask for it."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

from django.forms import BaseForm
from django.http import HttpResponse
from django.shortcuts import render

from core.errors import Forbidden, Invalid, Problem, Refused
from core.web.http import EditorRequest


@contextmanager
def refusals_into(form: BaseForm) -> Iterator[None]:
    """Show what an operation refuses in the form, beside its field where it names one."""
    try:
        yield
    except Forbidden:
        raise
    except Invalid as invalid:
        show_problems(form, invalid.problems)
    except Refused as refusal:
        form.add_error(None, str(refusal))


def show_problems(form: BaseForm, problems: Iterable[Problem]) -> None:
    for problem in problems:
        form.add_error(problem.part if problem.part in form.fields else None, problem.message)


def render_dialog(request: EditorRequest, template: str, title: str, form: BaseForm, **context: Any) -> HttpResponse:
    frame = "authority/editor/_dialog.html" if request.htmx else "authority/editor/dialog_page.html"
    context |= {"fragment": template, "title": title, "form": form}
    response = render(request, frame, context, status=422 if form.errors else 200)
    response["Vary"] = "HX-Request"
    return response
