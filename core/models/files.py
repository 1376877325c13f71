"""What is known of each stored file. It follows from the content alone, and so has no history."""

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _


class StoredFile(models.Model):
    """An original, kept once however often it is attached. Who may see it is up to the rows that point at it."""

    class Form(models.TextChoices):
        IMAGE = "image", _("Image")
        PDF = "pdf", _("PDF")
        SOUND = "sound", _("Sound recording")
        FILM = "film", _("Film")
        OTHER = "other", _("Other file")

    class State(models.TextChoices):
        """The row outlasts a purge, since the history names it and the same content may come again."""

        KEPT = "kept"
        TO_ERASE = "to erase"
        ERASED = "erased"

    checksum = models.CharField(max_length=64, unique=True, help_text="SHA-256.")
    size = models.BigIntegerField()
    media_type = models.CharField(max_length=200)
    form = models.CharField(max_length=5, choices=Form)
    page_count = models.IntegerField(default=0, help_text="The number of its pictures.")
    state = models.CharField(max_length=8, choices=State, default=State.KEPT)
    taken_in_at = models.DateTimeField(default=timezone.now, help_text="The last time.")
    taken_in_as = models.TextField(blank=True, help_text="Any institution's name for it: for those who run the site.")

    def __str__(self) -> str:
        return self.checksum

    @property
    def is_purged(self) -> bool:
        return self.state != self.State.KEPT

    @property
    def is_playable(self) -> bool:
        return self.form in (self.Form.SOUND, self.Form.FILM)


class Picture(models.Model):
    """One page of an image or a PDF, upright."""

    file = models.ForeignKey(StoredFile, models.CASCADE, related_name="pictures", db_index=False)
    number = models.IntegerField(help_text="From 0.")
    width = models.IntegerField()
    height = models.IntegerField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["file", "number"], name="one_picture_per_page")]

    def __str__(self) -> str:
        return str(self.number + 1)
