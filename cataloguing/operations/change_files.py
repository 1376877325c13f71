"""Releases, withdraws, describes and deletes pages and files. Each change set is named after the unit `top`."""

from collections.abc import Callable, Collection, Iterator, Mapping
from itertools import groupby
from operator import itemgetter

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from cataloguing.models import Attachment, Unit
from cataloguing.tracked.attachments import ATTACHMENTS
from core.accounts.rights import By, Right
from core.db import turns
from core.db.bulk import among
from core.errors import Refused
from core.history.recording import Log
from core.history.staging import changing_in_turns
from core.progress import Progress, no_progress
from core.text.folding import clean_line
from core.vocabularies.rights_statements import clean_statement

LONGEST_CAPTION = 300
_PAGES_PER_UNIT = 10


def work_in(pages: int) -> int:
    """The number of units that take about as long to write."""
    return pages // _PAGES_PER_UNIT


def release_files(
    top: Unit, pks: Collection[int], *, by: By, rights: Mapping[int, str] = {}, progress: Progress = no_progress
) -> None:
    """The public gets them as far as their units are public and open. `rights` has new statements for some."""

    def release(row: Attachment) -> None:
        row.is_public = True
        if row.pk in rights:
            row.rights = clean_statement(rights[row.pk])

    with changing_in_turns(by, gettext_noop("Files released"), Right.PUBLISH, *_about(top), progress) as log:
        _rewrite(log, pks, release)


def withdraw_files(top: Unit, pks: Collection[int], *, by: By, progress: Progress = no_progress) -> None:
    def withdraw(row: Attachment) -> None:
        row.is_public = False

    with changing_in_turns(by, gettext_noop("Files withdrawn"), Right.PUBLISH, *_about(top), progress) as log:
        _rewrite(log, pks, withdraw)


def set_rights(top: Unit, rights: Mapping[int, str], *, by: By, progress: Progress = no_progress) -> None:
    """An empty address stands for the institution's statement."""

    def state(row: Attachment) -> None:
        row.rights = clean_statement(rights[row.pk])

    with changing_in_turns(by, gettext_noop("Rights statement set"), Right.DESCRIBE, *_about(top), progress) as log:
        _rewrite(log, rights, state)


def set_captions(top: Unit, captions: Mapping[int, str], *, by: By, progress: Progress = no_progress) -> None:
    def caption(row: Attachment) -> None:
        row.label = clean_line(captions[row.pk])
        if len(row.label) > LONGEST_CAPTION:
            message = _("The caption of “%(name)s” has more than %(count)s characters.")
            raise Refused(message % {"name": row, "count": LONGEST_CAPTION})

    with changing_in_turns(by, gettext_noop("Captions changed"), Right.DESCRIBE, *_about(top), progress) as log:
        _rewrite(log, captions, caption)


def delete_files(top: Unit, pks: Collection[int], *, by: By, progress: Progress = no_progress) -> None:
    """The pages of one file make one entry in the trash."""
    with changing_in_turns(by, gettext_noop("Files deleted"), Right.DELETE, *_about(top), progress) as log:
        for portion in _in_turns(log, pks):
            ATTACHMENTS.remove(log, portion)


def _about(top: Unit) -> tuple[int, str]:
    return top.institution_id, str(top)


def _rewrite(log: Log, pks: Collection[int], change: Callable[[Attachment], None]) -> None:
    for portion in _in_turns(log, pks):
        rows = ATTACHMENTS.rows(portion)
        for row in rows:
            change(row)
        ATTACHMENTS.save(log, *rows)


def _in_turns(log: Log, pks: Collection[int]) -> Iterator[list[int]]:
    """No portion ends within a file."""
    present = ATTACHMENTS.rows_for(log.by).filter(pk__in=among(pks)).order_by("unit", "file")
    pages = list(present.values_list("unit", "file", "pk"))
    if len(pages) < len(set(pks)):
        raise Refused(_("Some of these files have been deleted in the meantime. Nothing was changed."))
    if not log.takes_turns_for(work_in(len(pages))):
        yield [pk for _unit, _file, pk in pages]
        return
    log.hold(ATTACHMENTS.name, pks)
    portion: list[int] = []
    done = 0
    for _file, of_file in groupby(pages, itemgetter(0, 1)):
        portion += map(itemgetter(2), of_file)
        if work_in(len(portion)) >= turns.IN_ONE_TURN or done + len(portion) == len(pages):
            log.give_way(done, len(pages))
            yield portion
            done, portion = done + len(portion), []
