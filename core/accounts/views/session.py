"""Logging in and out, and the choices that a browser remembers."""

from typing import Any

from django.conf import settings
from django.contrib.auth import views as auth
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_POST

from core.accounts.throttling import throttle_key
from core.errors.views import refused
from core.models import Site, User
from core.web.http import own_path
from core.web.lanes import Lane, in_lane

_YEAR = 365 * 24 * 3600


class Login(auth.LoginView):
    template_name = "core/accounts/login.html"
    redirect_authenticated_user = True

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        return super().get(request, *args, **kwargs) if User.objects.exists() else redirect("setup")

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(is_public=Site.current().is_public, **kwargs)


@in_lane(Lane.READING)
@login_not_required
@csrf_exempt  # so that public pages need no cookie; the worst a forger can do is change the colours
@require_POST
def preferences(request: HttpRequest) -> HttpResponse:
    response = redirect(own_path(request.POST.get("next", "")) or "/")
    if (language := request.POST.get("language", "")) in dict(settings.LANGUAGES):
        response.set_cookie(settings.LANGUAGE_COOKIE_NAME, language, max_age=_YEAR, samesite="Lax")
    if (theme := request.POST.get("theme", "")) in ("light", "dark", "system"):
        response.set_cookie("theme", theme, max_age=_YEAR, samesite="Lax")
    return response


def name_tried(request: HttpRequest, credentials: dict[str, str] | None = None) -> str:
    """What failed logins are counted under. A digest, because people type their password into the name field."""
    name = (credentials or {}).get("username") or request.POST.get("username", "")
    return throttle_key(name)


def locked_out(request: HttpRequest, *_details: object) -> HttpResponse:
    message = _("Too many failed attempts. Wait 15 minutes, or ask an administrator for a new password.")
    return refused(request, message, 429, _("Login is locked"))
