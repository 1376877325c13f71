"""Makes a request act only once, even if it is sent again because its answer was lost or the page was reloaded.

The browser gives each POST a key (`static/js/saving/requests.js`) and repeats the key with the request. A request that
wrote something leaves a receipt, and its repetition gets the first answer without reaching the view.
"""

import logging
import zlib
from collections.abc import Callable
from contextvars import ContextVar
from datetime import timedelta
from typing import Any

from django.contrib import messages
from django.db import DatabaseError, connection
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from core.db.locks import holding_lock
from core.errors import views as errors
from core.history.recording import ChangeSetWritten
from core.models import Receipt
from core.text.checksums import checksum
from core.web.http import SAVED_HEADER
from core.web.lanes import Lane, in_lane
from core.web.middleware import View

logger = logging.getLogger(__name__)

KEY_HEADER, KEY_FIELD = "Idempotency-Key", "request_key"
_RECEIPTS_KEPT, _ANSWERS_KEPT = timedelta(days=90), timedelta(days=1)
NOT_COMPARED = ("csrfmiddlewaretoken", KEY_FIELD)
_KEPT_HEADERS = ("content-type", "location", "hx-", "konvolut-")

_under_way: ContextVar[Receipt | None] = ContextVar("receipt_under_way", default=None)


def acting_once(get_response: View) -> View:
    def middleware(request: HttpRequest) -> HttpResponse:
        sent = request.method == "POST" and (request.headers.get(KEY_HEADER) or request.POST.get(KEY_FIELD))
        if not sent or not request.user.is_authenticated:
            return get_response(request)
        receipt = Receipt(key=_stored_key(request, sent), request=_digest_of(request))
        with holding_lock(f"request-{receipt.key}"):  # a repetition waits here until the first has its answer
            if earlier := Receipt.objects.filter(key=receipt.key).first():
                return _answer_again(request, earlier, is_the_same=earlier.request == receipt.request)
            return _answer(request, receipt, get_response)

    return middleware


@in_lane(Lane.WRITING)  # it waits for the request that it asks about
@require_safe
def look_up_receipt(request: HttpRequest) -> HttpResponse:
    """Tells a browser whether a request whose answer it never got was carried out to the end."""
    key = _stored_key(request, request.GET.get("key", ""))
    with holding_lock(f"request-{key}"):
        receipt = Receipt.objects.filter(key=key, status__isnull=False).defer("body").first()
    return JsonResponse({"saved": receipt.headers.get(SAVED_HEADER) if receipt else None})


def remove_old_receipts() -> None:
    """A draft may wait in a browser for weeks and then ask for its receipt. An answer is only good while fresh."""
    Receipt.objects.filter(at__lt=timezone.now() - _RECEIPTS_KEPT).delete()
    Receipt.objects.filter(at__lt=timezone.now() - _ANSWERS_KEPT, body__isnull=False).update(body=None)


def leave_receipt(_event: ChangeSetWritten) -> None:
    """In the same transaction, so that not even a crash right after the commit lets the request act twice."""
    if receipt := _under_way.get():
        Receipt.objects.bulk_create([receipt], ignore_conflicts=True)


def _answer(request: HttpRequest, receipt: Receipt, get_response: View) -> HttpResponse:
    has_written = False

    def watch(execute: Callable[..., Any], sql: str, *arguments: Any) -> Any:
        nonlocal has_written
        has_written = has_written or sql.startswith(("INSERT", "UPDATE", "DELETE"))
        return execute(sql, *arguments)

    token = _under_way.set(receipt)
    try:
        with connection.execute_wrapper(watch):
            response = get_response(request)
    finally:
        _under_way.reset(token)
    if has_written and response.status_code < 500:
        try:
            _save_answer(request, receipt, response)
        except DatabaseError:  # the work itself is saved, and the user should hear so
            logger.exception("The receipt for %s was not kept", request.path)
    return response


def _save_answer(request: HttpRequest, receipt: Receipt, response: HttpResponse) -> None:
    if response.status_code >= 400 or response.streaming:
        Receipt.objects.filter(key=receipt.key).delete()
        return
    receipt.status = response.status_code
    receipt.headers = {name: value for name, value in response.items() if name.lower().startswith(_KEPT_HEADERS)}
    # A whole page may show a secret, such as a new token, and can simply be loaded anew.
    receipt.body = zlib.compress(response.content, 1) if errors.is_scripted(request) else None
    receipt.save()


def _answer_again(request: HttpRequest, earlier: Receipt, *, is_the_same: bool) -> HttpResponse:
    if earlier.status is None:
        message = _("The server broke off, and may have saved this already. Look at the history before you try again.")
        return errors.refused(request, message, 409)
    if is_the_same and earlier.body is not None:
        return HttpResponse(zlib.decompress(earlier.body), status=earlier.status, headers=earlier.headers)
    if is_the_same and not errors.is_scripted(request):
        messages.info(request, _("This had already been done, and was not done a second time."))
        return redirect(earlier.headers.get("Location") or request.get_full_path())
    message = _("This form has been saved before, perhaps in another window. Check that before you save it again.")
    return errors.refused(request, message, 409)


def _stored_key(request: HttpRequest, key: str) -> str:
    return checksum(ascii((request.user.pk, key)))


def _digest_of(request: HttpRequest) -> str:
    fields = [(name, values) for name, values in request.POST.lists() if name not in NOT_COMPARED]
    files = [(name, file.name, file.size) for name, found in request.FILES.lists() for file in found]
    return checksum(ascii((request.get_full_path(), fields, files)))
