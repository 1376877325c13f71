"""Long work: declare it with `task`, queue it with `start_job`, and a worker runs it."""

from core.jobs.queue import start_job
from core.jobs.tasks import Cancelled, Run, task
from core.jobs.worker import run_pending

__all__ = ["Cancelled", "Run", "run_pending", "start_job", "task"]
