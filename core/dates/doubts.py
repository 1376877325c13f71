"""Words what is doubtful about a reading, for reports and for the editor."""

from django.utils.translation import gettext as _

from core.dates.reading import Reading, parse_date
from core.dates.span import ImpossibleDate
from core.text.shortening import shortened

_LONGEST = 80


def doubt_of(reading: Reading) -> str:
    """In a few words, to stand beside the normal form. Empty if there is no doubt."""
    doubts = []
    if reading.unused:
        doubts.append(_("not used: %(words)s") % {"words": shortened(", ".join(reading.unused), _LONGEST)})
    if reading.alternative:
        doubts.append(_("may also mean %(normal)s") % {"normal": reading.alternative.normal})
    if reading.wrong_weekday:
        doubts.append(_("that day was no “%(weekday)s”") % {"weekday": reading.wrong_weekday})
    return "; ".join(doubts)


def warning_about(text: str) -> str:
    """What whoever wrote the text should know of its reading, if anything."""
    try:
        reading = parse_date(text)
    except ImpossibleDate as problem:
        return _("%(problem)s It is kept as text, without a normal form.") % {"problem": problem}
    if not reading.span and not reading.undated:
        message = _("“%(text)s” is not understood as a date. It is kept as text, without a normal form.")
        return message % {"text": shortened(text, _LONGEST)}
    if not reading.is_doubtful:
        return ""
    values = {"text": shortened(text, _LONGEST), "normal": reading.normal or _("undated"), "doubt": doubt_of(reading)}
    return _("“%(text)s” is read as %(normal)s (%(doubt)s).") % values
