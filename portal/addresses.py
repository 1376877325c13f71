"""The addresses of the catalogue's pages. The lasting ones also stand in delivered files, so they come from there."""

from urllib.parse import urlencode

from django.urls import reverse

from exports.formats.common.addresses import record_url, unit_url

__all__ = ["record_url", "search_url", "term_url", "unit_url"]


def search_url(**parameters: object) -> str:
    return f"/katalog/suche/?{urlencode(parameters, doseq=True)}"


def term_url(identifier: str, page: str = "portal:thesaurus") -> str:
    return f"{reverse(page)}?{urlencode({'begriff': identifier})}"
