"""What the store tells those who keep something derived from units. Sent inside the operation's transaction."""

from django.dispatch import Signal

units_saved = Signal()
"""With `drafts`, the written units as they now are; `before`, the former drafts of those that are not new;
`inheritances` and `former_inheritances`, of these and of each unit below whose inheritance changed with them; all but
the first by primary key. `staged_in` is the pending change set that still hides the new ones, or 0."""

units_removed = Signal()
"""With the `units` and their `pks`, just before the rows go."""

units_gone = Signal()
"""With the `units`, once their rows have gone."""

units_affected = Signal()
"""After a change to authority records, with two sets of primary keys: `regated`, the units of whose descriptions the
gate may now pass more or less, and `renamed`, those that show a heading which has changed."""
