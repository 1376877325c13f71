"""The problems that a check of a record's GND number can find."""

from django.db import models
from django.utils.translation import gettext_lazy as _


class NumberProblem(models.TextChoices):
    WITHDRAWN = "withdrawn", _("The GND does not know this number, or no longer. Check it and look for another.")
    DUPLICATE = "duplicate", _("The GND has merged this number into that of another record here. Merge the two.")
    MERE_NAME = "mere_name", _("The number stands for a mere name, which several people may share.")
    OTHER_KIND = "other_kind", _("The number stands for something of another kind. Check it.")
    CONTROLLED = "controlled", _("The GND has changed, but only an authority editor can refresh a controlled record.")
    NOT_IN_COPY = "not_in_copy", _("The loaded copy of the GND does not hold this number.")
    UNANSWERED = "unanswered", _("The GND gave no answer for this number.")
    UNCHECKED = "unchecked", _("The number is unchecked, as the GND did not answer. It is checked as soon as it does.")
    NEW = (
        "new",
        _("The number is unchecked: the GND service does not know it yet. A new one takes a day to arrive there."),
    )


AWAITING = (NumberProblem.UNCHECKED, NumberProblem.NEW)
"""The number was linked without a check, which Konvolut makes up for by itself."""
