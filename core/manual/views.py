"""The pages and pictures of the user manual."""

from django.http import FileResponse, Http404, HttpRequest, HttpResponseBase
from django.shortcuts import render
from django.views.decorators.http import require_safe

from core.manual import pages as manual


@require_safe
def page(request: HttpRequest, name: str = manual.INDEX) -> HttpResponseBase:
    if (path := manual.files().get(name)) is None:
        raise Http404
    if path.suffix == ".png":
        return FileResponse(path.open("rb"))
    context = {"chapter": manual.chapter(path), "contents": manual.contents(), "current": name}
    return render(request, "core/manual.html", context)
