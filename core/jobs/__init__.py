"""Long work: declare it with `task`, queue it with `start_job`, and a worker runs it."""

from core.jobs.queue import start_job
from core.jobs.tasks import Cancelled, JobResult, Run, task
from core.progress import Progress, no_progress

__all__ = ["Cancelled", "JobResult", "Progress", "Run", "no_progress", "start_job", "task"]
