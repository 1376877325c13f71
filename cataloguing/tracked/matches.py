"""Rejected GND matches in the history."""

from django.utils.translation import gettext_lazy as _

from authority.tracked.permissions import AboutRecords
from cataloguing.models.matching import Rejection


class _Rejections(AboutRecords[Rejection]):
    ends = ("record_pk",)


REJECTIONS = _Rejections("gnd_rejection", _("Rejected GND match"), Rejection)
