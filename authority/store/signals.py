"""What the store tells those who keep something derived from records. Sent inside the operation's transaction."""

from django.dispatch import Signal

records_saved = Signal()
"""With `drafts`, the records as they now are, and `before`, the former drafts by primary key of those not new."""

records_removed = Signal()
"""With `pks`, just before the rows go."""

records_gone = Signal()
"""With the `records`, once their rows have gone."""
