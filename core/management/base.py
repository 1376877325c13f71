"""The base of every management command."""

import io
import shutil
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import Any, BinaryIO

from django.core.management.base import BaseCommand, CommandError, CommandParser, handle_default_options
from django.db import DatabaseError, connection, connections
from django.utils.translation import gettext as _

from core.db.migrating import prepare_database
from core.errors import Refused
from core.errors.faults import FAULTS, explain, is_outage
from core.files.atomic import atomic_write
from core.history.rollback import discard_abandoned, patiently

_DJANGOS_OPTIONS = {
    "--version",
    "--verbosity",
    "--settings",
    "--pythonpath",
    "--traceback",
    "--no-color",
    "--force-color",
}


class Command(BaseCommand):
    """Migrates first, and turns a refusal into its message and exit status 1.

    Through `call_command` a refusal is a `CommandError`. Raise `Usage` for exit status 2.
    """

    requires_system_checks: Any = []
    suppressed_base_arguments = _DJANGOS_OPTIONS
    needs_database = True
    help: Any = ""

    def create_parser(self, prog_name: str, subcommand: str, **kwargs: Any) -> CommandParser:
        parser = super().create_parser(prog_name, subcommand, **kwargs)
        parser.description = str(self.help)
        return parser

    def run_from_argv(self, argv: list[str]) -> None:
        self._called_from_command_line = True
        options = self.create_parser(argv[0], argv[1]).parse_args(argv[2:])
        handle_default_options(options)
        try:
            self.execute(*vars(options).pop("args", ()), **vars(options))
        except CommandError as error:
            if options.traceback:
                raise
            if str(error):
                self.warn(str(error))
            sys.exit(error.returncode)
        except KeyboardInterrupt:
            self.warn(_("Cancelled."))
            sys.exit(130)
        finally:
            connections.close_all()

    def execute(self, *args: Any, **options: Any) -> Any:
        try:
            if self.needs_database:
                prepare_database()
                with suppress(*FAULTS):  # a full disk must not keep a backup or an export from running
                    discard_abandoned()
            return patiently(partial(super().execute, *args, **options))
        except Refused as refusal:
            raise CommandError(str(refusal)) from refusal
        except BrokenPipeError as error:
            sys.stdout = io.StringIO()  # the reader has left, as `head` does; Python would complain on exit
            raise CommandError("") from error
        except Exception as error:
            if not (isinstance(error, OSError) or is_outage(error)):
                raise
            detail = ""
            if isinstance(error, DatabaseError):
                detail = f"\n({'DATABASE_URL: ' if connection.vendor == 'postgresql' else ''}{str(error).strip()})"
            raise CommandError(explain(error) + detail) from error

    def warn(self, text: str) -> None:
        """Progress and warnings go to standard error."""
        self.stderr.write(text, style_func=str)

    def add_output_argument(self, parser: CommandParser, *, required: bool = False) -> None:
        parser.add_argument("-o", "--output", metavar="FILE", required=required, help=_("the file to write"))

    @contextmanager
    def output(self, path: str | Path | None, *, mode: int = 0o666) -> Iterator[BinaryIO]:
        """A seekable file that reaches `path`, or standard output, only if the block ends well."""
        is_stdout = not path or str(path) == "-"
        target = Path(path or "-")
        if not is_stdout and (target.is_file() or not target.exists()):
            with atomic_write(target.resolve(), mode=mode) as file:
                yield file
            return
        with tempfile.TemporaryFile() as file:
            yield file
            file.seek(0)
            if is_stdout:
                self._copy_to_stdout(file)
            else:
                with target.open("wb") as device:
                    shutil.copyfileobj(file, device)

    def _copy_to_stdout(self, file: BinaryIO) -> None:
        stream: Any = self.stdout._out
        if isinstance(stream, io.StringIO):
            stream.write(file.read().decode())
            return
        stream.flush()
        binary = getattr(stream, "buffer", stream)
        shutil.copyfileobj(file, binary)
        binary.flush()


class Usage(CommandError):
    """Arguments that do not go together."""

    def __init__(self, message: str) -> None:
        super().__init__(message, returncode=2)
