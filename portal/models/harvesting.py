"""The items that OAI-PMH lists, with their datestamps."""

from django.db import models

from core.fields import KeyField


class OaiItem(models.Model):
    """A unit that is or once was public. The row outlives the unit, so that harvesters learn of its removal."""

    identifier = KeyField(unique=True)
    unit_pk = models.BigIntegerField(db_index=True)
    collection = KeyField(help_text="The identifier of its collection.")
    datestamp = models.BigIntegerField(help_text="Seconds since 1970.")
    is_deleted = models.BooleanField()
    # See `portal.interfaces.oai.digests`.
    record_digest = models.BigIntegerField(db_default=0)
    context_digest = models.BigIntegerField(db_default=0)

    class Meta:
        indexes = [
            models.Index(fields=["datestamp", "id"], name="oai_items_by_date"),
            models.Index(fields=["collection", "datestamp", "id"], name="oai_items_by_set"),
        ]

    def __str__(self) -> str:
        return self.identifier
