"""Middleware for the language, NUL characters, messages, redirects, the login and errors."""

import logging
from collections.abc import Callable
from typing import Any

from django.conf import settings
from django.contrib import messages
from django.contrib.auth import middleware as auth
from django.http import HttpRequest, HttpResponse, QueryDict
from django.utils import translation
from django.utils.cache import add_never_cache_headers, patch_vary_headers
from django.utils.deprecation import MiddlewareMixin
from django_htmx.http import trigger_client_event

from core.errors import Forbidden, InTrash, Refused
from core.errors import views as errors
from core.errors.faults import explain, is_outage
from core.web.http import LEADS_ON_HEADER, SAVED_HEADER, action_of

logger = logging.getLogger(__name__)
View = Callable[[HttpRequest], HttpResponse]


def language(get_response: View) -> View:
    """German unless the user chose otherwise: many archivists work in a browser that asks for English."""

    def middleware(request: HttpRequest) -> HttpResponse:
        chosen = request.COOKIES.get(settings.LANGUAGE_COOKIE_NAME, "")
        request.LANGUAGE_CODE = chosen if chosen in dict(settings.LANGUAGES) else settings.LANGUAGE_CODE
        with translation.override(request.LANGUAGE_CODE):
            response = get_response(request)
        patch_vary_headers(response, ["Cookie", "HX-Request"])
        return response

    return middleware


class WithoutNul(MiddlewareMixin):
    """PostgreSQL cannot store or look up a NUL, and no one means to type one."""

    def process_request(self, request: HttpRequest) -> HttpResponse | None:
        if "\0" in request.path:
            return errors.not_found(request)
        _strip_nul(request.GET)
        if request.content_type in ("application/x-www-form-urlencoded", "multipart/form-data"):
            _strip_nul(request.POST)
        return None


def _strip_nul(parameters: QueryDict) -> None:
    if any("\0" in text for key, values in parameters.lists() for text in (key, *values)):
        clean = QueryDict(mutable=True)
        for key, values in parameters.lists():
            clean.setlist(key.replace("\0", ""), [value.replace("\0", "") for value in values])
        dict.clear(parameters)
        dict.update(parameters, clean.lists())


_LEADING_ON = ("HX-Redirect", "HX-Refresh", LEADS_ON_HEADER)


class MessagesForHtmx(MiddlewareMixin):
    """A fragment has no place for Django's messages, so they travel in a header and become toasts."""

    def process_response(self, request: HttpRequest, response: HttpResponse) -> HttpResponse:
        leads_on = 300 <= response.status_code < 400 or any(header in response for header in _LEADING_ON)
        if "HX-Request" not in request.headers or leads_on:
            return response
        waiting = [
            {"text": str(message)[:600], "level": message.level_tag, "action": action_of(message)}
            for message in messages.get_messages(request)
        ]
        if waiting:
            trigger_client_event(response, "site:messages", {"messages": waiting[-5:]})
        return response


class RedirectsForForms(MiddlewareMixin):
    """The script that sends a form decides itself whether to leave it, and cannot read a redirect."""

    def process_response(self, request: HttpRequest, response: HttpResponse) -> HttpResponse:
        if "Konvolut-Form" in request.headers and request.method == "POST" and response.status_code == 302:
            response.status_code, response["Konvolut-Location"] = 204, response["Location"]
            response.setdefault(SAVED_HEADER, request.get_full_path())
            del response["Location"]
        return response


class LoginRequired(auth.LoginRequiredMiddleware):
    def handle_no_permission(self, request: HttpRequest, view_func: Any) -> Any:
        """A script cannot use the login page: it gets a 401, and its own page keeps what was typed."""
        if errors.is_scripted(request):
            return HttpResponse(status=401)
        return super().handle_no_permission(request, view_func)

    def process_view(self, request: HttpRequest, view_func: Any, view_args: Any, view_kwargs: Any) -> Any:
        request.META["konvolut.private"] = getattr(view_func, "login_required", True)
        return super().process_view(request, view_func, view_args, view_kwargs)

    def process_response(self, request: HttpRequest, response: HttpResponse) -> HttpResponse:
        if request.META.get("konvolut.private") and "Cache-Control" not in response:
            add_never_cache_headers(response)
        return response


class PlainErrors(MiddlewareMixin):
    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if isinstance(error, Forbidden):
            return errors.forbidden(request, error)
        if isinstance(error, InTrash):
            return errors.in_trash(request, error)
        if isinstance(error, Refused):
            return errors.refused(request, str(error))
        if is_outage(error):
            logger.error("%s %s failed", request.method, request.path, exc_info=error)
            return errors.unavailable(request, explain(error))
        return None
