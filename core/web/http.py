"""Helpers for requests and responses that the views of every package use."""

import io
import ipaddress
import json
import re
from pathlib import Path
from typing import IO, Any

from django.conf import settings
from django.contrib import messages
from django.contrib.messages.storage.base import Message
from django.core.paginator import Page, Paginator
from django.forms import BaseForm
from django.http import FileResponse, HttpRequest, HttpResponse, QueryDict
from django.http.request import split_domain_port
from django.shortcuts import redirect, render
from django.utils.http import url_has_allowed_host_and_scheme
from django_htmx.http import HttpResponseClientRedirect, trigger_client_event
from django_htmx.middleware import HtmxDetails

from core.models import User

SAVED_HEADER = "Konvolut-Saved"
LEADS_ON_HEADER = "Konvolut-Leads-On"
"""The fragment\'s script goes on to another page, which is to show the messages."""
_NOT_IN_A_FILE_NAME = re.compile(r'[\x00-\x1f\x7f<>:"/\\|?*]+')
_MOST_DIGITS = 15


class EditorRequest(HttpRequest):
    """A request that has passed the login."""

    user: User
    htmx: HtmxDetails


def safe_file_name(name: str) -> str:
    """A name that every system can store, and that leads out of no folder."""
    stem, dot, suffix = _NOT_IN_A_FILE_NAME.sub("_", name).strip(". ").rpartition(".")
    if not dot or len(suffix) > 12:
        stem, dot, suffix = stem + dot + suffix, "", ""
    return (stem.encode(errors="ignore")[:180].decode(errors="ignore") or "konvolut") + dot + suffix


def download(content: bytes | Path | IO[bytes], name: str, content_type: str | None = None) -> FileResponse:
    if isinstance(content, bytes):
        content = io.BytesIO(content)
    elif isinstance(content, Path):
        content = content.open("rb")
    return FileResponse(content, as_attachment=True, filename=safe_file_name(name), content_type=content_type)


def site_url(request: HttpRequest | None = None) -> str:
    """The public address without a closing slash; empty where neither KONVOLUT_URL nor a request tells it."""
    return str(settings.KONVOLUT_URL or (request.build_absolute_uri("/") if request else "")).rstrip("/")


def is_loopback(host: str) -> bool:
    name = (split_domain_port(host)[0] or host).strip("[]")
    try:
        return name == "localhost" or ipaddress.ip_address(name).is_loopback
    except ValueError:
        return False


def page_of(request: HttpRequest, items: Any, size: int = 50) -> Page[Any]:
    """The page that `?seite=` asks for, or the nearest; `core/_pagination.html` draws its links."""
    return Paginator(items, size).get_page(request.GET.get("seite"))


def go_to(request: HttpRequest, url: str) -> HttpResponse:
    """Load a whole page, whether or not htmx made the request."""
    return HttpResponseClientRedirect(url) if "HX-Request" in request.headers else redirect(url)


def own_path(address: str) -> str:
    """A way back that a request names, if it stays on this site; otherwise nothing."""
    is_ours = address.startswith("/") and address.isprintable() and url_has_allowed_host_and_scheme(address, None)
    return address if is_ours else ""


def close_dialog(event: str, **detail: object) -> HttpResponse:
    """Close the dialog, and tell the page's scripts by `event` what it has changed."""
    closed = trigger_client_event(HttpResponse(status=204), "site:close-dialog")
    return trigger_client_event(closed, event, detail)


def toast(
    request: HttpRequest, text: str, action: tuple[str, str] | None = None, level: int = messages.SUCCESS
) -> None:
    """`action` is the label of a button in the toast and the address that the button posts to."""
    extra = json.dumps({"label": str(action[0]), "url": action[1]}) if action else ""
    messages.add_message(request, level, text, extra_tags=extra)


def action_of(message: Message) -> dict[str, str] | None:
    extra = message.extra_tags or ""
    return json.loads(extra) if extra.startswith("{") else None


def saved(response: HttpResponse, edit_url: str) -> HttpResponse:
    """Tell the browser that its form is stored, and at which address what was typed since can be saved."""
    response[SAVED_HEADER] = edit_url
    return response


def posted(request: HttpRequest) -> QueryDict | None:
    """The data to bind a form to."""
    return request.POST if request.method == "POST" else None


def form_page(request: HttpRequest, template: str, form: BaseForm, **context: Any) -> HttpResponse:
    return render(request, template, {"form": form, **context}, status=422 if form.errors else 200)


def whole_number(text: object) -> int:
    """0, which is no key, for anything but a number that fits a database's column."""
    digits = str(text)
    return int(digits) if digits.isascii() and digits.isdigit() and len(digits) <= _MOST_DIGITS else 0
