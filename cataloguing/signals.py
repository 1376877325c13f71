"""What the store tells those who keep something derived from units. Sent inside the operation's transaction."""

from django.dispatch import Signal

units_saved = Signal()
"""With `drafts`, the written units as they now are; `before`, the former drafts by primary key of those not new; and
`standings`, the `Standing` by primary key of each of them and of each unit below whose standing changed with them."""

units_removed = Signal()
"""With `pks`, just before the rows go."""
