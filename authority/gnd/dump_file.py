"""Reads lobid's JSON lines, plain or gzipped, one entity at a time."""

import codecs
import gzip
import io
import zlib
from collections.abc import Iterator
from contextlib import suppress
from typing import IO, cast

import orjson
from django.utils.translation import gettext as _

from authority.gnd.client import is_entity
from authority.gnd.entities import Entity, read_entity
from core.errors import Refused

LONGEST_LINE = 10_000_000
_MOST_BLANK_LINES = 10_000


def entities_in(file: io.BufferedReader) -> Iterator[Entity | None]:
    """None stands for one without a number or a name, as lobid has served some."""
    number = blanks = 0
    try:
        text = _as_text(file)
        while line := text.readline(LONGEST_LINE):
            number, blanks = number + 1, blanks + 1 if line.isspace() else 0
            if len(line) == LONGEST_LINE:
                raise Refused(_("Line %(line)s is too long to be an entity of the GND.") % {"line": number})
            if blanks == 0 or blanks > _MOST_BLANK_LINES:
                yield _entity(line, number)
    except (EOFError, zlib.error, gzip.BadGzipFile) as error:
        message = _("The packed file is cut off or damaged after line %(line)s. Download it again.")
        raise Refused(message % {"line": number}) from error
    except UnicodeError as error:
        raise Refused(_("After line %(line)s the file is not UTF-8 text.") % {"line": number}) from error


def _as_text(file: io.BufferedReader) -> IO[str]:
    stream = cast(io.BufferedReader, gzip.GzipFile(fileobj=file)) if file.peek(2)[:2] == b"\x1f\x8b" else file
    is_wide = stream.peek(2)[:2] in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)
    return io.TextIOWrapper(stream, "utf-16" if is_wide else "utf-8-sig")


def _entity(line: str, number: int) -> Entity | None:
    json = None
    with suppress(orjson.JSONDecodeError):
        json = orjson.loads(line.lstrip("\ufeff"))
    if not isinstance(json, dict):
        message = _("Line %(line)s is no complete JSON object. A dump has one entity on each line (format=jsonl).")
        if line.lstrip().startswith("<"):
            message = _("Line %(line)s is XML. Only lobid's JSON lines can be loaded (format=jsonl), not RDF or MARC.")
        raise Refused(message % {"line": number})
    entity = read_entity(json) if is_entity(json) else None
    return entity if entity and entity.is_named else None
