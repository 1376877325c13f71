"""The terms of the pick lists."""

from django.db import models
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _

from core.fields import DocumentField

_FREELY_NAMED = ("techniques", "stages", "relation_roles")


class Term(models.Model):
    """An entry of a pick list. Descriptions hold its German label as text.

    The program and the exchange formats know the supplied terms by that label. Renaming one of them therefore gives
    it a `wording`, which people read and type in its place. Renaming any other rewrites the descriptions.
    """

    vocabulary = models.CharField(max_length=40, db_index=True)
    label = models.TextField(_("Term"))
    wording = models.TextField(_("Renamed to"), blank=True, default="")
    english = models.TextField(_("English"), blank=True)
    code = models.TextField(_("Code"), blank=True)
    sort = models.IntegerField(_("Sort number"), default=1000)
    details = DocumentField(_("Details"), default=dict, blank=True)
    is_own = models.BooleanField(_("The institution's own"), default=False)
    is_offered = models.BooleanField(_("Offered in forms"), default=True)

    class Meta:
        ordering = ["sort", "pk"]
        constraints = [models.UniqueConstraint(fields=["vocabulary", "label"], name="one_term_per_label")]

    def __str__(self) -> str:
        return self.german

    @property
    def german(self) -> str:
        return self.wording or self.label

    @property
    def shown(self) -> str:
        return self.english if self.english and get_language() == "en" else self.german

    @property
    def keeps_its_label(self) -> bool:
        """A resource type's label leads to its authority record."""
        return self.vocabulary == "resource_types" or not (self.is_own or self.vocabulary in _FREELY_NAMED)
