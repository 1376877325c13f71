"""Recognises failures of the disk, the memory and the database, and explains them in plain words."""

import errno

from django.db import DatabaseError, InterfaceError, OperationalError
from django.utils.translation import gettext as _

FAULTS = (OSError, MemoryError, OperationalError, InterfaceError)


class StoreAway(OSError):
    """The bucket that holds the files cannot be used. The message says why."""


def explain(error: BaseException) -> str:
    if isinstance(error, MemoryError):
        return _(
            "The memory has run out. This step was not saved; all earlier work is safe. "
            "Do it in smaller parts, or give Konvolut more memory."
        )
    if _is_disk_full(error):
        return _("The disk is full. This step was not saved; all earlier work is safe. Free some space and try again.")
    if isinstance(error, OSError):
        causes = {
            errno.ENOENT: _("There is no such file or folder."),
            errno.EACCES: _("Access is not permitted."),
            errno.EISDIR: _("This is a folder, not a file."),
            errno.ENOTDIR: _("This is a file, not a folder."),
        }
        cause = causes.get(error.errno or 0) or error.strerror or str(error)
        return f"{error.filename}: {cause}" if error.filename else cause
    if _is_damaged(error):
        return _("The database file is damaged. Keep it, and restore the last backup into an empty data folder.")
    if "locked" in str(error):
        return _("The database is busy with other work. This step was not saved. Try again in a moment.")
    return _("The database cannot be used at the moment. All earlier work is safe. Try again in a moment.")


def _is_disk_full(error: BaseException) -> bool:
    if isinstance(error, OSError):
        return error.errno in (errno.ENOSPC, errno.EFBIG, getattr(errno, "EDQUOT", errno.ENOSPC))
    cause = error.__cause__
    return getattr(cause, "sqlstate", "") == "53100" or getattr(cause, "sqlite_errorname", "") in (
        "SQLITE_FULL",
        "SQLITE_IOERR_WRITE",
        "SQLITE_IOERR_SHMSIZE",
    )


def unexpected() -> str:
    return _("An unexpected error occurred. All earlier work is safe. The server's log has the details.")


def is_outage(error: BaseException | None) -> bool:
    """The disk, the memory or the database failed, as against the program."""
    if isinstance(error, OSError):
        return _is_disk_full(error) or isinstance(error, StoreAway)
    return isinstance(error, FAULTS) or _is_damaged(error)


def _is_damaged(error: BaseException | None) -> bool:
    name = getattr(error.__cause__, "sqlite_errorname", "") if isinstance(error, DatabaseError) else ""
    return name.startswith(("SQLITE_CORRUPT", "SQLITE_NOTADB"))
