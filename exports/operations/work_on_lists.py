"""Keeps an old finding aid and its corrections until it is imported. None of this makes a change set."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from cataloguing.models import Unit
from core.accounts.rights import By, Right, account_of, require
from core.db.locks import lock_for_writing
from core.errors import Refused
from core.text.checksums import json_checksum
from exports.formats.documents.lines import Document
from exports.formats.documents.storing import to_json
from exports.imports.documents.corrections import Correction, Layout
from exports.models.documents import ListCorrection, OldList


def begin_list(document: Document, name: str, into: Unit, layout: Layout, *, by: By) -> OldList:
    """A document that has been begun here with this layout goes on where it was left."""
    require(by, Right.IMPORT_EXPORT, into.institution_id)
    content = to_json(document)
    same = {"institution_id": into.institution_id, "into": into.pk, "digest": json_checksum(content)}
    with transaction.atomic():
        lock_for_writing()
        begun = OldList.objects.filter(**same).defer("document").order_by("-changed_at")
        if known := next((one for one in begun if one.layout == layout), None):
            return known
        return OldList.objects.create(**same, name=name, layout=layout, document=content, changed_by=account_of(by))


def add_correction(old_list: OldList, correction: Correction, *, by: By) -> None:
    with _working_on(old_list, by):
        ListCorrection.objects.create(old_list=old_list, content=correction)


def take_back_correction(old_list: OldList, pk: int, *, by: By) -> None:
    """It is named by its key, so that nobody takes back what another window has added unseen."""
    with _working_on(old_list, by):
        ListCorrection.objects.filter(old_list=old_list, pk=pk).delete()


def note_import(old_list: OldList, change_set: int, *, by: By) -> None:
    require(by, Right.IMPORT_EXPORT, old_list.institution_id)
    OldList.objects.filter(pk=old_list.pk).update(change_set=change_set)


def discard_list(old_list: OldList, *, by: By) -> None:
    with _working_on(old_list, by):
        old_list.delete()


@contextmanager
def _working_on(old_list: OldList, by: By) -> Iterator[None]:
    require(by, Right.IMPORT_EXPORT, old_list.institution_id)
    with transaction.atomic():
        lock_for_writing()
        if not OldList.objects.filter(pk=old_list.pk).update(changed_at=timezone.now(), changed_by=account_of(by)):
            raise Refused(_("This list has been discarded in the meantime."))
        yield
