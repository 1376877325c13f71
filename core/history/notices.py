"""The notice after an action, with a button that takes the action back."""

from contextvars import ContextVar
from typing import Any

from django.contrib import messages
from django.core.signals import request_started
from django.dispatch import receiver
from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext as _

from core.history.recording import ChangeSetWritten
from core.models import ChangeSet
from core.web import http

_written: ContextVar[ChangeSet | None] = ContextVar("written", default=None)


def notify(request: HttpRequest, text: str) -> None:
    """Report success. If this request has written a change set, offer to undo the latest."""
    if change_set := _written.get():
        text = with_review_note(text)
        label = _("Redo") if change_set.is_reversal else _("Undo")
        http.toast(request, text, (label, reverse("core:undo", args=[change_set.pk])))
        show_cautions(request)
    else:
        messages.success(request, text)


def show_cautions(request: HttpRequest) -> None:
    for caution in cautions():
        messages.warning(request, caution)


def cautions() -> list[str]:
    """Those of the latest change set that this request or job has written."""
    change_set = _written.get()
    return list(change_set.cautions) if change_set else []


def with_cautions(text: str) -> str:
    return " ".join([text, *cautions()])


def with_review_note(text: str) -> str:
    note = _("The public will see it once it has been reviewed.")
    return f"{text} {note}" if has_proposed() else text


def has_proposed() -> bool:
    change_set = _written.get()
    return bool(change_set and change_set.has_proposals)


@receiver(request_started)
def forget(**_signal: Any) -> None:
    _written.set(None)


def last_written() -> ChangeSet | None:
    return _written.get()


def remember(event: ChangeSetWritten) -> None:
    _written.set(event.change_set)
