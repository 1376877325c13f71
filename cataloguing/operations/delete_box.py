"""Deleting an empty box, so that it no longer counts on its shelf."""

from django.utils.translation import gettext_noop

from cataloguing.models.stacks import Box
from cataloguing.tracked.boxes import BOXES
from core.accounts.rights import By, Right
from core.history.recording import changing


def delete_box(box: Box, *, by: By) -> None:
    with changing(by, gettext_noop("Box deleted"), Right.DELETE, box.institution_id, str(box)) as log:
        BOXES.remove(log, [box.pk])
