"""The manifest, which lists a backup's release, migrations, tables and checksums."""

from contextlib import suppress
from dataclasses import dataclass, field
from datetime import datetime
from typing import NamedTuple

from core.dates.showing import moment_shown
from core.files.store import checksum_in

FORMAT = 1
MANIFEST = "manifest.json"
FOLDERS = ("jobs", "deliveries", "files")
"""The folders of the home that a backup holds as they are, apart from what belongs to the store."""
STORE, OUTSIDE = "store/", "outside.jsonl"


class Original(NamedTuple):
    name: str
    """In the store."""
    size: int
    label: str

    def __str__(self) -> str:
        return f"{self.label} [{checksum_in(self.name)[:12]}]" if self.label else checksum_in(self.name)


@dataclass
class DumpedTable:
    columns: list[str]
    rows: int = 0
    last_serial: int = 0


@dataclass
class Manifest:
    made_at: str
    migrations: list[tuple[str, str]]
    release: str
    format: int = FORMAT
    tables: dict[str, DumpedTable] = field(default_factory=dict)
    checksums: dict[str, str] = field(default_factory=dict)

    @property
    def files(self) -> list[str]:
        return [name for name in self.checksums if name.startswith("files/")]

    @property
    def moment(self) -> str:
        """As the page of backups shows it, in local time."""
        with suppress(TypeError, ValueError, OverflowError):
            return moment_shown(datetime.fromisoformat(self.made_at))
        return self.made_at


def member_of(table: str) -> str:
    return f"tables/{table}.jsonl"
