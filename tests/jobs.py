"""A worker's round, here and now."""

import logging

from core.errors.faults import FAULTS
from core.jobs import worker
from konvolut.housekeeping import BETWEEN_JOBS


class RaiseBugs(logging.Handler):
    def emit(self, record):
        if not isinstance(error := record.exc_info[1], FAULTS):
            raise error


def run_pending():
    """Runs the waiting jobs and the chores between them. A fault of the program is raised, and not only logged."""
    worker.logger.addHandler(handler := RaiseBugs())
    try:
        while worker.run_next():
            pass
    finally:
        worker.logger.removeHandler(handler)
    for chore in BETWEEN_JOBS:
        chore()
