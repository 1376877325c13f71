"""The report of an import: a line for whatever was passed over, split, filled in, chosen or refused."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from django.utils.translation import gettext as _

from core.errors import Refused
from core.text.encodings import Encoding
from core.text.shortening import some_lines, some_of

_ERRORS_NAMED, _NAMES_SHOWN = 200, 8


class ReportLine(NamedTuple):
    message: str
    row: int = 0
    column: str = ""
    is_error: bool = False
    sheet: str = ""
    options: tuple[str, ...] = ()
    """Those of the command that settle it. The preview has controls instead."""
    line: int = 0
    """In an XML file."""
    value: str = ""
    """What the file says there, where the message does not quote it."""
    entry: str = ""
    """The key of the plan's entry that it concerns."""
    subject: str = ""
    """The title or name of that entry, where no row tells which it is."""
    is_doubt: bool = True
    """False for what the user should know, but need not check."""
    page: int = 0
    """In a document."""

    @property
    def place(self) -> str:
        parts = [_("Sheet “%(name)s”") % {"name": self.sheet}] if self.sheet else []
        parts += [_("Page %(page)s") % {"page": self.page}] if self.page else []
        parts += [_("Row %(row)s") % {"row": self.row}] if self.row else []
        parts += [_("Column %(column)s") % {"column": self.column}] if self.column else []
        parts += [_("Line %(line)s") % {"line": self.line}] if self.line else []
        parts += [_("“%(name)s”") % {"name": self.subject}] if self.subject else []
        return ", ".join(parts)

    def __str__(self) -> str:
        return ": ".join(filter(None, [self.place, self.message, self.value]))

    def with_options(self) -> str:
        return f"{self} ({', '.join(self.options)})" if self.options else str(self)


class ChoiceNeeded(Refused):
    """The file can be read in several ways, and the user has to say which."""

    def __init__(self, message: str, *options: str) -> None:
        super().__init__(message)
        self.problem = ReportLine(message, is_error=True, options=options)


def quoted(names: Iterable[str]) -> str:
    return ", ".join(map(_in_quotes, names))


def some_quoted(names: Iterable[str]) -> str:
    return some_of(map(_in_quotes, sorted(names)), _NAMES_SHOWN)


def _in_quotes(name: str) -> str:
    return _("“%(name)s”") % {"name": name}


def encoding_remark(encoding: Encoding) -> ReportLine:
    taken = _("The file was read as %(encoding)s.") % {"encoding": encoding.label}
    return ReportLine(f"{taken} {_('If letters look wrong, choose another encoding.')}", options=("--encoding",))


def refusal(errors: list[ReportLine], wording: Callable[[ReportLine], str] = str) -> Refused:
    lines = some_lines([wording(error) for error in errors], _ERRORS_NAMED)
    return Refused("\n".join([*lines, _("Nothing was imported.")]))
