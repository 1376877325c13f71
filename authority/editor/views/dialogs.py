"""A form that opens in the dialog, or as a page of its own when htmx did not ask for it."""

from typing import Any

from django.forms import BaseForm
from django.http import HttpResponse
from django.shortcuts import render

from core.web.http import EditorRequest


def render_dialog(request: EditorRequest, template: str, title: str, form: BaseForm, **context: Any) -> HttpResponse:
    frame = "authority/editor/_dialog.html" if request.htmx else "authority/editor/dialog_page.html"
    context |= {"fragment": template, "title": title, "form": form}
    response = render(request, frame, context, status=422 if form.errors else 200)
    response["Vary"] = "HX-Request"
    return response
