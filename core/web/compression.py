"""Compresses pages and static files on their way out."""

from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.middleware.gzip import GZipMiddleware
from whitenoise.middleware import WhiteNoiseFileResponse

_TEXT = ("text/", "application/json", "application/ld+json", "application/xml", "image/svg+xml")


class CompressedText(GZipMiddleware):
    """Against guessing a secret from the length (BREACH), Django pads each answer and masks the CSRF token anew.

    The session's cookie is also not sent with requests that other sites make in the background.
    """

    def process_response(self, request: HttpRequest, response: HttpResponseBase) -> HttpResponseBase:
        is_text = response.get("Content-Type", "").startswith(_TEXT)
        is_whole = request.method != "HEAD" and "Content-Range" not in response
        # A download keeps its length, by which a browser shows progress and notices that it broke off.
        is_download = response.streaming and not isinstance(response, WhiteNoiseFileResponse)
        return super().process_response(request, response) if is_text and is_whole and not is_download else response
