"""The receipts by which a repeated request is recognised."""

from django.db import models
from django.utils import timezone

from core.fields import DocumentField


class Receipt(models.Model):
    """Proof that a request has acted, with the answer to give if it comes again. See `core.web.repeats`."""

    key = models.CharField(primary_key=True, max_length=64, help_text="A digest of the account and the browser's key.")
    request = models.CharField(max_length=64, help_text="A digest of the address and of what was sent.")
    at = models.DateTimeField(default=timezone.now)
    status = models.IntegerField(null=True, help_text="None if the server broke off before it had an answer.")
    headers = DocumentField(default=dict)
    body = models.BinaryField(null=True, help_text="Compressed; None if it is not kept, or no longer.")

    def __str__(self) -> str:
        return self.key
