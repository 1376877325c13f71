"""Formats log lines so that they hold nothing that users typed."""

import logging
import os
import traceback
from typing import Any


class RedactingFormatter(logging.Formatter):
    """An error's message may quote a row or a form, so a traceback names only its places and its class."""

    def __init__(self) -> None:
        super().__init__("%(asctime)s %(levelname)s %(name)s: %(message)s")

    def format(self, record: logging.LogRecord) -> str:
        record.exc_text = None  # another handler may have left its own wording here
        return super().format(record)

    def formatException(self, ei: Any) -> str:
        if os.environ.get("KONVOLUT_DEBUG") == "1":
            return super().formatException(ei)
        lines: list[str] = []
        error, seen = ei[1], set()
        while error is not None and id(error) not in seen:
            seen.add(id(error))
            code = next(filter(None, (getattr(error, n, None) for n in ("sqlstate", "sqlite_errorname", "errno"))), "")
            name = f"{type(error).__module__}.{type(error).__qualname__} {code}".rstrip()
            lines = [*traceback.format_tb(error.__traceback__), name + "\n", *lines]
            error = error.__cause__ or error.__context__
        return "".join(lines).rstrip()
