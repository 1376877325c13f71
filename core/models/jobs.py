"""The jobs that wait for a worker, and what became of them."""

import secrets
from pathlib import Path

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import pgettext_lazy

from core.fields import DocumentField


def new_key() -> str:
    return secrets.token_hex(12)


class Job(models.Model):
    """Long work that a worker does while its starter does something else."""

    class State(models.TextChoices):
        WAITING = "waiting", pgettext_lazy("job", "Waiting")
        RUNNING = "running", pgettext_lazy("job", "Running")
        DONE = "done", pgettext_lazy("job", "Done")
        FAILED = "failed", pgettext_lazy("job", "Failed")
        CANCELLED = "cancelled", pgettext_lazy("job", "Cancelled")

    key = models.CharField(max_length=24, default=new_key, help_text="The name of its folder.")
    name = models.CharField(max_length=60)
    title = models.TextField()
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, null=True, related_name="+")
    institution = models.ForeignKey("core.Institution", models.SET_NULL, null=True, related_name="+")
    right = models.CharField(max_length=20)
    language = models.CharField(max_length=10)
    arguments = DocumentField(default=dict)
    state = models.CharField(max_length=10, choices=State, default=State.WAITING, db_index=True)
    worker = models.CharField(max_length=40, blank=True, help_text="The sign of life of whoever runs it.")
    result = DocumentField(default=dict)
    error = models.TextField(blank=True)
    output_name = models.TextField(blank=True)
    created_at = models.DateTimeField(default=timezone.now)
    finished_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return reverse("core:job", args=[self.pk])

    @property
    def is_open(self) -> bool:
        return self.state in (self.State.WAITING, self.State.RUNNING)

    @property
    def tone(self) -> str:
        return {"running": "accent", "done": "ok", "failed": "danger"}.get(self.state, "")

    @property
    def folder(self) -> Path:
        return Path(settings.KONVOLUT_HOME) / "jobs" / self.key

    @property
    def uploads(self) -> list[Path]:
        """Each lies under the name that it came with."""
        return sorted(self.folder.glob("in/*/*"))

    @property
    def output(self) -> Path | None:
        path = self.folder / "out" / self.output_name
        return path if self.state == self.State.DONE and self.output_name and path.is_file() else None
