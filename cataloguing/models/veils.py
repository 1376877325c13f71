"""The units that a long write hides from the public."""

from django.db import models


class Veil(models.Model):
    """Plain integers, since it outlasts a unit that is deleted and may come back."""

    unit_pk = models.BigIntegerField(primary_key=True)
    change_set_pk = models.BigIntegerField()

    def __str__(self) -> str:
        return str(self.unit_pk)
