"""The page on which users manage their API tokens."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_POST

from core.errors import Refused
from core.web.http import EditorRequest
from portal.interfaces.api.tokens import issue_token, revoke_token, tokens_for


@require_http_methods(["GET", "HEAD", "POST"])
def tokens(request: EditorRequest) -> HttpResponse:
    secret = error = ""
    if request.method == "POST":
        try:
            secret = issue_token(request.POST.get("name", ""), by=request.user)
        except Refused as refusal:
            error = str(refusal)
    context = {"tokens": tokens_for(request.user), "secret": secret, "error": error}
    return render(request, "portal/interfaces/tokens.html", context, status=422 if error else 200)


@require_POST
def revoke(request: EditorRequest, pk: int) -> HttpResponse:
    revoke_token(pk, by=request.user)
    messages.success(request, _("The token has been revoked."))
    return redirect("portal:tokens")
