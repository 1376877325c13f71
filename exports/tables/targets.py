"""What a column of a file can be used for: the key of a `Column`, or one of the uses below."""

from django.db import models
from django.utils.translation import gettext_lazy as _


class Use(models.TextChoices):
    NOTE = "#note", _("Keep as an internal note")
    PUBLIC_NOTE = "#public-note", _("Keep as a public note")
    DROP = "#drop", _("Leave out")
    KEY = "#key", _("Identifier of the row")
    PARENT = "#parent", _("Parent unit")
    NUMBERING = "#numbering", _("Dotted number (1.2.3)")
    SHELFMARK_NUMBERING = "#shelfmark-numbering", _("Shelfmark that is a dotted number")
    DEPTH = "#depth", _("Depth (1, 2, 3)")
    TIER = "#tier", _("One level of the arrangement")
    FROM = "#from", _("Date: from")
    TO = "#to", _("Date: to")
    GND = "#gnd", _("GND numbers for the names before it")
    PUBLIC = "#public", _("Public? (yes or no)")
    HIDDEN = "#hidden", _("Internal? (yes or no)")
    STAMP = "#stamp", _("State at export")
