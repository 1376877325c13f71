"""The history page of a collection."""

from django.http import HttpResponse
from django.views.decorators.http import require_safe

from cataloguing.editor.fetching import readable_unit
from core.history.reading import of_collection
from core.history.views.history import history_page
from core.web.http import EditorRequest


@require_safe
def collection_history(request: EditorRequest, pk: int) -> HttpResponse:
    collection = readable_unit(request, pk).collection
    return history_page(request, of_collection(collection.pk), "cataloguing/editor/history.html", collection=collection)
