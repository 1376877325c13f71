from django.db import models


class Indexed(models.Model):
    """A row of an index of records, with who may find it. `readable_rows` asks these columns."""

    is_derived = True

    is_internal = models.BooleanField(default=False)
    keeper = models.BigIntegerField(null=True, help_text="The institution whose statement it is; none if shared.")

    class Meta:
        abstract = True
