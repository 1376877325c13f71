from django.utils.translation import gettext_noop

from cataloguing.arranging.tracked import PATTERNS
from cataloguing.models import Unit
from cataloguing.models.shelfmarks import ShelfmarkPattern
from cataloguing.shelfmarks import clean_pattern
from cataloguing.store.units import reloaded
from core.history.recording import changing
from core.rights import By, Right


def set_shelfmark_pattern(collection: Unit, pattern: str, *, by: By) -> None:
    """An empty pattern removes it."""
    action = gettext_noop("Shelfmark pattern changed")
    with changing(by, action, Right.DESCRIBE, collection.institution_id, str(collection)) as log:
        pk = reloaded(collection).collection_id
        row = ShelfmarkPattern.objects.filter(collection=pk).first() or ShelfmarkPattern(collection=pk)
        if pattern.strip():
            row.pattern = clean_pattern(pattern)
            PATTERNS.save(log, row)
        elif row.pk:
            PATTERNS.remove(log, [row.pk])
