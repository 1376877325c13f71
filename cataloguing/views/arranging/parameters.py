"""What the pages of this package read from a request."""

import re
from itertools import islice

from django.http import QueryDict
from django.shortcuts import get_object_or_404

from cataloguing.models import Unit
from core.http import EditorRequest

_NUMBER = re.compile(r"(?<![0-9])[0-9]{1,15}(?![0-9])")


def parameters(request: EditorRequest) -> QueryDict:
    return request.POST if request.method == "POST" else request.GET


def numbers(text: str | None, most: int = 2000) -> list[int]:
    return [int(found[0]) for found in islice(_NUMBER.finditer(text or ""), most)]


def number(text: str | None) -> int:
    """0, which is no key, for anything but a number."""
    return int(text) if text and _NUMBER.fullmatch(text) else 0


def readable_unit(request: EditorRequest, pk: int) -> Unit:
    return get_object_or_404(Unit.objects.readable_by(request.user), pk=pk)
