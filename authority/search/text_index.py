"""Keeps the folded text of all elements but the names in step with the records."""

from collections.abc import Iterable, Iterator
from itertools import chain

from django.utils import translation
from django.utils.translation import gettext as _

from authority.description.elements import ELEMENTS, NAME_ELEMENTS
from authority.models import RecordDraft
from authority.models.names import RecordText
from authority.models.record import combined
from authority.sharing.ownership import portions
from authority.store.columns import all_records
from authority.store.events import RecordsChanged
from core.db.bulk import Values, delete_rows, insert_rows
from core.db.projections import Damage, wrong_owners
from core.elements.declaration import Description, parts_of
from core.elements.display import part_text
from core.text.folding import fold

SEARCHED = {name: element for name, element in ELEMENTS.items() if name not in NAME_ELEMENTS}
_COLUMNS = ("record_id", "element", "folded", "is_internal", "keeper")


def apply(event: RecordsChanged) -> None:
    delete_rows(RecordText, "record_id", [draft.pk for draft, _before in event.edits()])
    insert_rows(RecordText, _COLUMNS, _rows(event.saved))


def rebuild() -> None:
    RecordText.objects.all().delete()
    for records in all_records():
        insert_rows(RecordText, _COLUMNS, _rows(record.draft() for record in records))


def verify() -> Iterator[Damage]:
    for records in all_records():
        expected = _rows(record.draft() for record in records)
        if wrong := wrong_owners(RecordText, _COLUMNS, [record.pk for record in records], expected):
            yield Damage(_("The index of texts is wrong for %(count)s authority records.") % {"count": len(wrong)})


def _rows(drafts: Iterable[RecordDraft]) -> list[Values]:
    """A choice is found by its German label, whatever the language of the person who saved it."""
    rows: list[Values] = []
    with translation.override("de"):
        for draft in drafts:
            for portion, is_internal, keeper in _portions(draft):
                for name in filter(SEARCHED.__contains__, portion):
                    parts = ((part, statement) for statement in portion[name] for part in SEARCHED[name].parts)
                    texts = (part_text(part, parts_of(s)[part.name], {}) for part, s in parts if part.name in s)
                    rows.append((draft.pk, name, fold(" ".join(texts)), is_internal, keeper))
    return rows


def _portions(draft: RecordDraft) -> Iterator[tuple[Description, bool, int | None]]:
    """What the GND says is shared also in a withdrawn record."""
    if draft.is_publishable:
        return portions(combined(draft.description, draft.from_gnd), draft)
    return chain(portions(draft.description, draft), [(draft.from_gnd, False, None)])
