"""Sets or removes a collection's shelfmark pattern."""

from django.utils.translation import gettext_noop

from cataloguing.arranging.shelfmarks import clean_pattern
from cataloguing.models import Unit
from cataloguing.models.shelfmarks import ShelfmarkPattern
from cataloguing.store.units import reloaded
from cataloguing.tracked.shelfmark_patterns import PATTERNS
from cataloguing.visibility.closure import NEVER
from core.accounts.rights import By, Right
from core.history.recording import changing


def right_to_set_pattern(unit: Unit) -> Right:
    """Everyone's new units follow the pattern at once, so it cannot wait for a review."""
    return Right.PUBLISH if unit.collection.hidden_until < NEVER else Right.DESCRIBE


def set_shelfmark_pattern(collection: Unit, pattern: str, *, by: By) -> None:
    """An empty pattern removes it."""
    action = gettext_noop("Shelfmark pattern changed")
    with changing(by, action, right_to_set_pattern(collection), collection.institution_id, str(collection)) as log:
        pk = reloaded(collection).collection_id
        row = ShelfmarkPattern.objects.filter(collection=pk).first() or ShelfmarkPattern(collection=pk)
        if pattern.strip():
            row.pattern = clean_pattern(pattern)
            PATTERNS.save(log, row)
        elif row.pk:
            PATTERNS.remove(log, [row.pk])
