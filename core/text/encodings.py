"""Turns the bytes of a text file into text, and tells which encoding was taken."""

import codecs
import re
from typing import NamedTuple

import chardet
from django.db import models
from django.utils.translation import gettext_lazy as _

from core.errors import Refused


class Encoding(models.TextChoices):
    """What a user can choose. The values are the names of Python's codecs."""

    UTF_8 = "utf-8", "UTF-8"
    WINDOWS_WESTERN = "cp1252", _("Windows-1252 (Western European)")
    WINDOWS_CENTRAL = "cp1250", _("Windows-1250 (Central European)")
    WINDOWS_CYRILLIC = "cp1251", _("Windows-1251 (Cyrillic)")
    WINDOWS_GREEK = "cp1253", _("Windows-1253 (Greek)")
    DOS_WESTERN = "cp850", _("DOS 850 (Western European)")
    DOS_CENTRAL = "cp852", _("DOS 852 (Central European)")
    MAC_ROMAN = "mac-roman", "Mac Roman"
    ISO_CENTRAL = "iso8859-2", _("ISO 8859-2 (Central European)")
    ISO_WESTERN = "iso8859-15", _("ISO 8859-15 (Western European)")
    UTF_16 = "utf-16", "UTF-16"
    UTF_16_LE = "utf-16-le", "UTF-16 LE"
    UTF_16_BE = "utf-16-be", "UTF-16 BE"
    UTF_32 = "utf-32", "UTF-32"
    ASCII = "ascii", "ASCII"

    @property
    def is_code_page(self) -> bool:
        """Unlike Unicode, one of these can be taken for another."""
        return not self.startswith(("utf", "ascii"))


# Each further code page makes a short Western file likelier to be misread, so the rare ones have to be chosen.
_DETECTED = ("ascii", "utf-8", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "cp1250", "cp850", "mac-roman")


def codec_named(name: str) -> str:
    """For any of its names. Latin-1 is read as Windows-1252, which has all its characters."""
    try:
        codec = codecs.lookup(name).name
    except LookupError:
        return name
    return Encoding.WINDOWS_WESTERN.value if codec == "iso8859-1" else codec


class NoText(Refused):
    """The bytes are text in none of the encodings that are detected."""


class WrongEncoding(Refused):
    """The bytes do not fit the encoding that was chosen."""


class Decoded(NamedTuple):
    text: str
    """Without a byte order mark."""
    encoding: Encoding


def decode(content: bytes, encoding: str = "") -> Decoded:
    """Without an `encoding`, the likeliest is taken. That can be wrong, so show it and let the user choose another."""
    name = encoding or _detect(content)
    if name is None:
        raise NoText(_("The file is damaged, or it is no text."))
    taken = Encoding(name)
    try:
        return Decoded(content.decode(taken).removeprefix("\ufeff"), taken)
    except UnicodeDecodeError as error:
        lines = re.split(r"\r\n?|\n", content[: error.start].decode(taken))
        message = _("Line %(line)s cannot be read as %(encoding)s. Choose another encoding.")
        raise WrongEncoding(message % {"line": len(lines), "encoding": taken.label}) from error


def _detect(content: bytes) -> str | None:
    everything = len(content) + 1  # the first umlaut may come in the last row
    found = chardet.detect(
        content, max_bytes=everything, include_encodings=_DETECTED, no_match_encoding=None, compat_names=False
    )
    return found["encoding"]
