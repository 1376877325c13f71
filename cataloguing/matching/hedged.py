"""`[Dresden]` and `Herder (?)` say something of one source. Once such a name is identified, its links say it."""

from typing import Any

from django.dispatch import receiver

from authority.gnd.linking import identifying
from authority.models import Record
from authority.store import reloaded, save_records
from cataloguing.cells.hedges import without_hedge
from cataloguing.matching.links import rewrite_links
from core.elements.declaration import Statement
from core.history.recording import Log


@receiver(identifying)
def _move_hedge_to_links(log: Log, record: Record, **_signal: Any) -> None:
    name, remark = without_hedge(record.name)
    if not remark or "name" not in record.description:
        return

    def remarked(link: Statement) -> Statement:
        return {"as_found": record.name} | link if link.get("remark", remark) != remark else link | {"remark": remark}

    rewrite_links(log, [record.pk], remarked)
    draft = reloaded(record).draft()
    draft.description["name"] = [draft.description["name"][0] | {"text": name}]
    save_records(log, [draft])
