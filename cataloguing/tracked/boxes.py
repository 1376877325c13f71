"""Boxes in the history, with the rules that undo keeps too."""

from django.utils.translation import gettext_lazy as _

from cataloguing.models.stacks import Box
from core.accounts.rights import Right
from core.history.rows import TrackedModel


class _Boxes(TrackedModel[Box]):
    write_right = Right.DESCRIBE

    def owner(self, row: Box) -> int:
        return row.institution_id

    def scope(self, row: Box) -> int:
        return row.collection


BOXES = _Boxes("box", _("Box"), Box)
