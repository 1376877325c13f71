"""What colleagues tell each other about their work. It is no part of any description, and so in no output."""

from django.conf import settings
from django.db import models
from django.db.models import F, Q
from django.utils import timezone
from django.utils.translation import gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _

from authority.models import Record
from cataloguing.models.unit import Unit
from core.text.folding import clean_line
from core.text.shortening import shortened


class Stage(models.TextChoices):
    """The states of work."""

    DRAFT = "draft", pgettext_lazy("state of work", "draft")
    TO_REVIEW = "to_review", pgettext_lazy("state of work", "to review")
    DONE = "done", pgettext_lazy("state of work", "done")


class WorkState(models.Model):
    """How far a unit's description has come. It has its unit's key, and stays when the state is taken away."""

    unit = models.OneToOneField(Unit, models.CASCADE, related_name="work_state", verbose_name=_("Unit"))
    stage = models.CharField(_("State of work"), max_length=10, choices=Stage, blank=True, db_index=True)

    class Meta:
        constraints = [models.CheckConstraint(condition=Q(id=F("unit")), name="work_state_has_key_of_unit")]

    def __str__(self) -> str:
        return str(self.unit)


class Comment(models.Model):
    """On a unit, whose holder it belongs to, or on a shared record, where it names its institution."""

    unit = models.ForeignKey(Unit, models.CASCADE, null=True, related_name="comments", verbose_name=_("Unit"))
    record = models.ForeignKey(Record, models.CASCADE, null=True, related_name="+", verbose_name=_("Authority record"))
    institution = models.ForeignKey("core.Institution", models.PROTECT, null=True, related_name="comments")
    answers = models.BigIntegerField(null=True, db_index=True, help_text="Of an answer: the comment that it follows.")
    text = models.TextField(_("Comment"))
    author = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+", verbose_name=_("Written by")
    )
    written_at = models.DateTimeField(default=timezone.now)
    is_edited = models.BooleanField(default=False)
    # An answer has neither of these.
    assignee = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+", verbose_name=_("Given to")
    )
    is_done = models.BooleanField(_("Ticked off"), default=False)

    class Meta:
        constraints = [
            models.CheckConstraint(
                condition=Q(unit__isnull=False, record=None, institution=None)
                | Q(unit=None, record__isnull=False, institution__isnull=False),
                name="comment_on_unit_or_record",
            )
        ]

    def __str__(self) -> str:
        return shortened(clean_line(self.text), 80)

    @property
    def about(self) -> Unit | Record:
        about = self.unit or self.record
        assert about
        return about

    @property
    def owner_id(self) -> int:
        owner = self.unit.institution_id if self.unit else self.institution_id
        assert owner
        return owner

    @property
    def author_name(self) -> str:
        return self.author.display_name if self.author else gettext("Command line")


OPEN = Q(answers=None, is_done=False)
"""The condition for comments that still wait for someone."""
