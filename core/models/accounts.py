"""Accounts and their role at each institution."""

from functools import cached_property

from django.contrib.auth.models import AbstractUser
from django.db import models
from django.utils.translation import gettext_lazy as _

from core.db.prepared import Prepared, Slot


class Role(models.TextChoices):
    ADMINISTRATOR = "administrator", _("Administrator")
    ARCHIVIST = "archivist", _("Archivist")
    AUTHORITY_EDITOR = "authority_editor", _("Authority editor")
    TRAINEE = "trainee", _("Trainee")
    READER = "reader", _("Reader")


class User(AbstractUser):
    """An account. `is_superuser` marks those who run the whole installation; all others have a role per institution."""

    @cached_property
    def roles(self) -> dict[int, Role]:
        return {institution: Role(role) for institution, role in _roles_of(self.pk)}

    @property
    def display_name(self) -> str:
        return self.get_full_name() or self.username


class Membership(models.Model):
    user = models.ForeignKey(User, models.CASCADE, related_name="memberships")
    institution = models.ForeignKey("core.Institution", models.CASCADE, related_name="memberships")
    role = models.CharField(max_length=20, choices=Role)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["user", "institution"], name="one_role_per_institution")]

    def __str__(self) -> str:
        return f"{self.user}: {self.get_role_display()}"


@Prepared
def _roles_of(user: Slot) -> models.QuerySet[Membership, tuple[int, str]]:
    return Membership.objects.filter(user=user).values_list("institution", "role")
