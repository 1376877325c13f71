"""Gives a person, a family or a corporate body a portrait, and describes, releases and deletes it."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from authority.models import Record
from authority.models.record import HISTORY_KIND as RECORD
from authority.store.records import reloaded_for
from cataloguing.models import Portrait
from cataloguing.tracked.portraits import PORTRAITS
from core.accounts.rights import SYSTEM, By, Right, require
from core.errors import Invalid, Problem, Refused
from core.files.examining import examine
from core.files.originals import take_in
from core.history.recording import BroughtBack, changing
from core.models import Change, Institution, StoredFile
from core.text.folding import clean_line
from core.vocabularies.rights_statements import NOT_EVALUATED, clean_statement


def add_portrait(record: Record, path: Path, name: str, institution: Institution, *, by: By, **values: Any) -> Portrait:
    """`values` are `credit`, `rights` and `is_public`."""
    require(by, Right.ADD_NAMES, institution.pk)
    file = _image_at(path, name)
    with changing(by, gettext_noop("Portrait added"), Right.ADD_NAMES, institution.pk, record.name) as log:
        record = reloaded_for(by, record)
        if not record.is_actor:
            raise Refused(_("Only persons, families and corporate bodies have portraits."))
        picture = file.pictures.get(number=0)
        portrait = Portrait(record=record, institution=institution, file=file, picture=picture, name=clean_line(name))
        PORTRAITS.save(log, _filled(portrait, values))
    return portrait


def change_portrait(portrait: Portrait, *, by: By, **values: Any) -> None:
    action = gettext_noop("Portrait changed")
    with changing(by, action, Right.ADD_NAMES, portrait.institution_id, portrait.record.name) as log:
        if not (current := Portrait.objects.filter(pk=portrait.pk).first()):
            raise Refused(_("“%(title)s” has been deleted in the meantime. It is in the trash.") % {"title": portrait})
        PORTRAITS.save(log, _filled(current, values))


def delete_portrait(portrait: Portrait, *, by: By) -> None:
    action = gettext_noop("Portrait deleted")
    with changing(by, action, Right.ADD_NAMES, portrait.institution_id, portrait.record.name) as log:
        PORTRAITS.remove(log, [portrait.pk])


def follow_undone_merges(event: BroughtBack) -> None:
    """One that came from the trash while its record was merged went to the survivor, which no undo knows of."""
    back = event.change_set.changes.filter(kind=RECORD, action=Change.Action.CREATE).values("object_id")
    deletions = Change.objects.filter(kind=PORTRAITS.name, action=Change.Action.DELETE, part_of__in=back)
    records = dict(deletions.order_by("-pk").values_list("object_id", "part_of"))
    if strayed := [row for row in PORTRAITS.rows(records) if row.record_id != records[row.pk]]:
        with changing(SYSTEM, gettext_noop("Portrait changed"), Right.ADD_NAMES) as log, log.as_system():
            for row in strayed:
                row.record_id = records[row.pk] or row.record_id
            PORTRAITS.save(log, *strayed)


def _image_at(path: Path, name: str) -> StoredFile:
    try:
        facts = examine(path, name)
        if facts.form != StoredFile.Form.IMAGE or len(facts.pages) != 1:
            raise Refused(_("“%(name)s” is not a single image. Take a JPEG, PNG or TIFF.") % {"name": name})
        return take_in(path, name)
    except Refused as refusal:
        raise Invalid([Problem(str(refusal), part="image")]) from refusal


def _filled(portrait: Portrait, values: Mapping[str, Any]) -> Portrait:
    """The institution's usual statement is about its own papers, and says nothing of a portrait."""
    portrait.credit = clean_line(values.get("credit", portrait.credit))
    portrait.rights = clean_statement(values.get("rights", portrait.rights)) or NOT_EVALUATED.url
    portrait.is_public = values.get("is_public", portrait.is_public)
    return portrait
