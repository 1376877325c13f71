"""How much a document may hold, and the refusals that all of its readers share."""

from django.utils.translation import gettext as _

from core.errors import Refused

MEGABYTE = 1024**2
LARGEST_FILE, LARGEST_UNPACKED = 200 * MEGABYTE, 100 * MEGABYTE
"""Pictures are never unpacked, and do not count for the second."""
MOST_PAGES, MOST_LINES, MOST_CHARACTERS = 2000, 200_000, 10_000_000
MOST_COLUMNS = 1000
PARAGRAPHS_OF_A_LINE = 3
"""Empty paragraphs and the cells of a row make no lines of their own, so a file may have so many more."""


def check_size(size: int) -> None:
    if size > LARGEST_FILE:
        raise Refused(_("A document may be at most %(size)s MB. Split it.") % {"size": LARGEST_FILE // MEGABYTE})


def check_unpacked(size: int) -> None:
    if size > LARGEST_UNPACKED:
        message = _("Unpacked, the text of a document may be at most %(size)s MB. Split it.")
        raise Refused(message % {"size": LARGEST_UNPACKED // MEGABYTE})


def check_length(*, pages: int = 0, lines: int = 0, characters: int = 0) -> None:
    if pages > MOST_PAGES:
        raise Refused(_("A document may have at most %(limit)s pages. Split it.") % {"limit": MOST_PAGES})
    if lines > MOST_LINES:
        raise Refused(_("A document may have at most %(limit)s lines. Split it.") % {"limit": MOST_LINES})
    if characters > MOST_CHARACTERS:
        raise Refused(_("A document may have at most %(limit)s characters. Split it.") % {"limit": MOST_CHARACTERS})


def damaged() -> Refused:
    return Refused(
        _("The file is damaged, or it is no document. Open it in its program and save it again as DOCX, ODT or PDF.")
    )


def protected() -> Refused:
    return Refused(_("The file is protected by a password. Save it without one."))
