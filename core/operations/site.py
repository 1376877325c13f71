"""Changing the settings of the whole installation."""

import re

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from core.accounts.rights import By, Right, require_runs_site
from core.errors import Refused
from core.history.recording import changing
from core.models import Site
from core.text.folding import plain_text
from core.tracked.administration import SITE

LARGEST_LOGO = 500 * 1024
_IMAGE_TYPES = {
    "image/png": rb"\x89PNG\r\n",
    "image/jpeg": rb"\xff\xd8\xff",
    "image/gif": rb"GIF8[79]a",
    "image/webp": rb"RIFF.{4}WEBP",
    "image/svg+xml": rb"(?:\xef\xbb\xbf)?\s*(?=<).{0,2000}?<svg[\s>]",
}
_TILE_URL = re.compile(r"https?://(?:\{s\}\.)?[A-Za-z0-9.-]+(?::[0-9]+)?/[!-~]*")


def change_site(*, by: By, logo: bytes | None = None, **values: str | bool) -> None:
    """`logo` is None to keep the present one, and empty to remove it."""
    require_runs_site(by)
    with changing(by, gettext_noop("Settings changed"), Right.ADMINISTER) as log:
        site = Site.objects.get_or_create(pk=1)[0]
        for key, value in values.items():
            setattr(site, key, plain_text(value) if isinstance(value, str) else value)
        if logo is not None:
            site.logo, site.logo_type = logo, image_type(logo) if logo else ""
        check_tile_url(site.tile_url)
        SITE.save(log, site)


def image_type(image: bytes) -> str:
    if len(image) > LARGEST_LOGO:
        raise Refused(_("The logo may have at most 500 KB. Save it in a smaller size."))
    for name, start in _IMAGE_TYPES.items():
        if re.match(start, image, re.DOTALL):
            return name
    raise Refused(_("The logo must be a PNG, JPEG, GIF, WebP or SVG image."))


def check_tile_url(url: str) -> str:
    if url and not (_TILE_URL.fullmatch(url) and all(part in url for part in ("{z}", "{x}", "{y}"))):
        raise Refused(_("Give the address in the form https://tiles.example.org/{z}/{x}/{y}.png."))
    return url
