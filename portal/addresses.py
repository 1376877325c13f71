"""The lasting addresses of what is published."""

from urllib.parse import quote


def unit_url(base: str, identifier: str) -> str:
    return f"{base}/katalog/einheit/{quote(identifier, safe='')}/"


def record_url(base: str, identifier: str) -> str:
    return f"{base}/katalog/normdatensatz/{quote(identifier, safe='')}/"
