"""The answer to a request that has changed a state of work or a comment."""

from django.http import HttpResponse
from django.shortcuts import redirect

from core.web.http import EditorRequest, close_dialog


def teamwork_changed(request: EditorRequest, back: str) -> HttpResponse:
    """A page with scripts redraws only what shows these, which leaves an open form alone."""
    return close_dialog("teamwork-changed") if request.htmx else redirect(back)
