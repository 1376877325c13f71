"""Long work: declare it with `task`, queue it with `start_job`, and a worker runs it."""

from core.jobs.queue import start_job
from core.jobs.tasks import Cancelled, Progress, Run, no_progress, task
from core.jobs.worker import run_pending

__all__ = ["Cancelled", "Progress", "Run", "no_progress", "run_pending", "start_job", "task"]
