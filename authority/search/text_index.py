"""Keeps the folded text of all elements but the names in step with the records."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import chain
from typing import Any

from django.db import transaction
from django.dispatch import receiver

from authority.description.elements import ELEMENTS, NAME_ELEMENTS
from authority.models import Record, RecordDraft
from authority.models.record import combined
from authority.models.texts import RecordText
from authority.sharing.ownership import portions
from authority.store.signals import records_saved
from core.db.bulk import chunks, delete_rows, insert_rows
from core.db.locks import lock_for_writing
from core.elements.declaration import Description
from core.elements.display import part_text
from core.text.folding import fold

SEARCHED = {name: element for name, element in ELEMENTS.items() if name not in NAME_ELEMENTS}
_COLUMNS = ("record_id", "element", "folded", "is_internal", "keeper")


@receiver(records_saved)
def _index_saved(drafts: Sequence[RecordDraft], before: Mapping[int, RecordDraft], **_signal: Any) -> None:
    delete_rows(RecordText, "record_id", [draft.pk for draft in drafts if draft.pk in before])
    insert_rows(RecordText, _COLUMNS, [row for draft in drafts for row in _rows(draft)])


@transaction.atomic
def rebuild() -> None:
    lock_for_writing()
    RecordText.objects.all().delete()
    for pks in chunks(list(Record.objects.values_list("pk", flat=True))):
        insert_rows(RecordText, _COLUMNS, [row for r in Record.objects.filter(pk__in=pks) for row in _rows(r.draft())])


def _rows(draft: RecordDraft) -> Iterator[tuple[int, str, str, bool, int | None]]:
    for portion, is_internal, keeper in _portions(draft):
        for name in filter(SEARCHED.__contains__, portion):
            parts = ((part, statement) for statement in portion[name] for part in SEARCHED[name].parts)
            texts = (part_text(part, s[part.name], {}) for part, s in parts if part.name in s)
            yield draft.pk, name, fold(" ".join(texts)), is_internal, keeper


def _portions(draft: RecordDraft) -> Iterator[tuple[Description, bool, int | None]]:
    """What the GND says is shared also in a withdrawn record."""
    if draft.is_publishable:
        return portions(combined(draft.description, draft.from_gnd), draft)
    return chain(portions(draft.description, draft), [(draft.from_gnd, False, None)])
