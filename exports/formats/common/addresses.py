"""The lasting addresses of the public catalogue, and other people's addresses as a file may carry them."""

import re
from functools import lru_cache
from urllib.parse import quote, urlsplit

from core.files.scaling import Size
from core.models import Site
from core.web.http import site_url

_HOST = re.compile(r"[A-Za-z0-9._-]+(:[0-9]{1,5})?")
_PLAIN = re.compile(r"https?://(?:[A-Za-z0-9-]{1,63}\.)+[A-Za-z]{1,63}/[A-Za-z0-9/._~:=&,;+-]*")
_OF_OWN_COPY = re.compile(
    r"/katalog/(einheit/[^/]+/(#scans|manifest\.json|mets\.xml)|datei/[0-9]+/bild/full/[0-9,]+/0/default\.jpg)$"
)
_LONE_PERCENT = re.compile(r"%(?![0-9A-Fa-f]{2})")


def public_address() -> str:
    """Where others find the public catalogue, or nothing. The address of a request may be a private one."""
    return site_url() if Site.current().is_public else ""


def catalogue_url(base: str) -> str:
    return f"{base}/katalog/"


def unit_url(base: str, identifier: str) -> str:
    return f"{catalogue_url(base)}einheit/{quote(identifier, safe='')}/"


def record_url(base: str, identifier: str) -> str:
    return f"{catalogue_url(base)}normdatensatz/{quote(identifier, safe='')}/"


def viewer_url(base: str, identifier: str) -> str:
    return f"{unit_url(base, identifier)}#scans"


def manifest_url(base: str, identifier: str) -> str:
    return f"{unit_url(base, identifier)}manifest.json"


def mets_url(base: str, identifier: str) -> str:
    return f"{unit_url(base, identifier)}mets.xml"


def logo_url(base: str, identifier: str) -> str:
    return f"{unit_url(base, identifier)}logo.png"


def image_service_url(base: str, pk: int) -> str:
    return f"{catalogue_url(base)}datei/{pk}/bild"


def picture_url(base: str, pk: int, size: Size) -> str:
    return f"{image_service_url(base, pk)}/{size.parameters}"


def original_url(base: str, pk: int) -> str:
    return f"{catalogue_url(base)}datei/{pk}/original"


def site_of_own_copy(url: str) -> str:
    """The address of the site, if this is a link that Konvolut writes for a unit's own files; else nothing."""
    found = _OF_OWN_COPY.search(url)
    return url[: found.start()] if found else ""


def permalink(base: str, identifier: str) -> str:
    """A unit's page for a file that leaves the house: nothing where the catalogue has no public address."""
    return unit_url(base, identifier) if base else ""


@lru_cache(maxsize=1024)
def web_address(url: str) -> str:
    """The address as a valid URI, or nothing if it leads nowhere from outside."""
    if _PLAIN.fullmatch(url):
        return url
    try:
        parts = urlsplit(url.strip())
        host = parts.netloc.encode("idna").decode()
    except ValueError:
        return ""
    if parts.scheme not in ("http", "https", "ftp") or not _HOST.fullmatch(host):
        return ""
    path, query, fragment = (quote(_LONE_PERCENT.sub("%25", part), safe="%/?:@!$&'()*+,;=") for part in parts[2:])
    return parts._replace(netloc=host, path=path, query=query, fragment=fragment).geturl()
