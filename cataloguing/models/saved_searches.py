"""The searches that an account has saved. They describe nothing, so they have no history."""

from django.conf import settings
from django.db import models
from django.urls import reverse


class SavedSearch(models.Model):
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    name = models.CharField(max_length=100)
    parameters = models.TextField(blank=True, help_text="The query string of the editor's search.")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["user", "name"], name="one_search_per_name")]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return f"{reverse('cataloguing:search')}?{self.parameters}"
