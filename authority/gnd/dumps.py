"""Loading and removing dumps. They are reference works, not descriptions, and so no part of the history."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from django.db import transaction
from django.db.models import Exists, OuterRef, QuerySet
from django.utils.translation import gettext as _

from authority.gnd.dump_file import entities_in
from authority.gnd.entities import Entity
from authority.gnd.offline import former_word
from authority.models.gnd import Dump, DumpEntry, DumpWord
from authority.search.identifiers import FORMER_NUMBERS
from authority.search.name_terms import LONGEST_START, joined_words, plain_words
from core.accounts.rights import By, Right, require
from core.db.bulk import chunks, insert_rows
from core.db.locks import holding_lock, is_locked
from core.errors import Refused
from core.fields import dump as to_json
from core.text.folding import clean_line

OnRead = Callable[[int, int, int], None]
"""Is told the bytes read, the size of the file, and the entities so far."""
_BATCH = 2000


@dataclass(frozen=True)
class Loaded:
    size: int
    skipped: int

    def __str__(self) -> str:
        loaded = _("Entities loaded: %(count)s") % {"count": self.size}
        skipped = _("Skipped for lack of a name or a number: %(count)s") % {"count": self.skipped}
        return f"{loaded}. {skipped}" if self.skipped else loaded


def load_dump(path: Path, *, by: By, progress: OnRead = lambda *_counts: None) -> Loaded:
    """Add a file's entities, in place of those loaded before under the same numbers. A faulty file adds nothing."""
    require(by, Right.MANAGE_RECORDS)
    for abandoned in Dump.objects.filter(is_complete=False):
        if not is_locked(_lock(abandoned)):
            _erase(abandoned)
    with path.open("rb") as file:
        dump, skipped = Dump.objects.create(name=clean_line(path.name)), 0
        with holding_lock(_lock(dump)):
            try:
                for batch in chunks(entities_in(file), _BATCH):
                    entities = [entity for entity in batch if entity]
                    _store(dump, entities)
                    skipped += len(batch) - len(entities)
                    if not file.closed and file.seekable():
                        progress(file.tell(), path.stat().st_size, dump.size)
                if not dump.size:
                    raise Refused(_("The file holds no entity of the GND."))
            except BaseException:
                _erase(dump)
                raise
            dump.is_complete = True
            dump.save()
    _drop_superseded(dump)
    return Loaded(dump.size, skipped)


def remove_dump(dump: Dump, *, by: By) -> None:
    require(by, Right.MANAGE_RECORDS)
    _erase(dump)


def _lock(dump: Dump) -> str:
    return f"gnd-dump-{dump.pk}"


def _store(dump: Dump, entities: Sequence[Entity]) -> None:
    entries, postings = [], []
    for entity in entities:
        words = list(dict.fromkeys(word for name in entity.names for word in plain_words(name) + joined_words(name)))
        start, folded = " ".join(plain_words(entity.name))[:LONGEST_START], " " + " ".join(words)
        entries.append((dump.pk, entity.number, " ".join(entity.kinds), start, folded, to_json(entity.description)))
        former = [former_word(number) for number in entity.texts(FORMER_NUMBERS)]
        postings += [(dump.pk, word, entity.number) for word in words + former]
    with transaction.atomic():
        insert_rows(DumpEntry, ("dump_id", "number", "kinds", "start", "folded", "description"), entries)
        insert_rows(DumpWord, ("dump_id", "word", "number"), sorted(postings))
    dump.size += len(entries)


def _drop_superseded(new: Dump) -> None:
    """Words of a dropped entry may stay: a search checks each hit against the entry that now has the number."""
    for old in Dump.objects.filter(is_complete=True, pk__lt=new.pk):
        _delete(old.entries.filter(Exists(DumpEntry.objects.filter(number=OuterRef("number"), dump=new))))
        old.size = old.entries.count()
        old.save()
        if not old.size:
            _erase(old)


def _erase(dump: Dump) -> None:
    Dump.objects.filter(pk=dump.pk).update(is_complete=False)
    _delete(DumpWord.objects.filter(dump=dump))
    _delete(DumpEntry.objects.filter(dump=dump))
    Dump.objects.filter(pk=dump.pk).delete()


def _delete(rows: QuerySet[DumpEntry] | QuerySet[DumpWord]) -> None:
    """In steps, between which others can write."""
    last = 0
    while pks := list(rows.filter(pk__gt=last).order_by("pk").values_list("pk", flat=True)[: 10 * _BATCH]):
        rows.filter(pk__gt=last, pk__lte=pks[-1]).delete()
        last = pks[-1]
