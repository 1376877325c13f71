from django.utils.translation import gettext_lazy as _

from cataloguing.models.matching import Rejection
from core.history.kinds import register
from core.history.rows import RowKind

REJECTIONS = RowKind("gnd_rejection", _("Rejected GND match"), Rejection)
register(REJECTIONS)
