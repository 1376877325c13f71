"""The lasting addresses of what is published."""

from urllib.parse import quote, urlencode


def unit_url(base: str, identifier: str) -> str:
    return f"{base}/katalog/einheit/{quote(identifier, safe='')}/"


def record_url(base: str, identifier: str) -> str:
    return f"{base}/katalog/normdatensatz/{quote(identifier, safe='')}/"


def search_url(**parameters: object) -> str:
    return f"/katalog/suche/?{urlencode(parameters, doseq=True)}"
