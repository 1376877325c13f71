"""Sends an original to a browser, which never shows it as a page."""

from django.http import HttpRequest, HttpResponseBase

from core.files.originals import open_original
from core.models.files import StoredFile
from core.web.http import download


def original_response(request: HttpRequest, file: StoredFile, name: str) -> HttpResponseBase:
    """The caller has decided that it may be given. Players take sound and film although it is a download."""
    is_harmless = file.form != StoredFile.Form.OTHER
    response = download(open_original(file), name, file.media_type if is_harmless else "application/octet-stream")
    response["Content-Security-Policy"] = "sandbox; default-src 'none'"
    response["Cache-Control"] = "private, no-cache"
    return response
