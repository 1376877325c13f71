"""A closure period as the text of a cell: “2050-12-31 (30 Jahre nach dem Tod des Bestandsbildners), verborgen”."""

import re
from functools import cache

from django.conf import settings
from django.utils import translation
from django.utils.translation import gettext as _
from django.utils.translation import pgettext
from rapidfuzz import fuzz, process

from cataloguing.cells.words import refuse_choice, squeezed
from cataloguing.description.elements import ELEMENTS
from core.elements.declaration import Statement
from core.elements.statements import without
from core.errors import Refused

_HIDING_WORDS = ("verborgen", "verbergen", "versteckt", "hidden")
_HIDING = re.compile(
    rf"[,;]? ?\(?\b(nicht (?:mehr )?|not |no longer )?(?:{'|'.join(_HIDING_WORDS)})\b\)?[.,;:]?", re.IGNORECASE
)
_WORD = re.compile(r"[^\W\d]{5,}")
_RULE = re.compile(
    r"(?:(?P<end>[^()]{1,40}?) ?\()?(?P<years>\d{1,3}) ?(?:Jahre?|years?|J\.?)"
    r"(?: (?:nach|after) (?P<after>[^()]+))?(?(end)\))",
    re.IGNORECASE,
)


def closure_entry(closure: Statement) -> str:
    """The end comes first, so that a column sorts by it."""
    text = closure.get("until", "")
    if "years" in closure:
        words = {"count": closure["years"], "event": _events()[closure.get("after", "creation")]}
        rule = _("%(count)s years after %(event)s") % words
        text = f"{text} ({rule})" if text else rule
    hidden = pgettext("closure in a cell", "hidden")
    return f"{text}, {hidden}" if closure.get("hides") else text


def brief_closure_entry(closure: Statement) -> str:
    """All that the tables of earlier releases said."""
    return closure.get("until") or _("%(count)s years") % {"count": closure.get("years", "")}


def with_closure_entry(closure: Statement, entry: str) -> Statement:
    """In either language. What the entry leaves unsaid stays, so that only “nicht verborgen” ends the hiding."""
    if hiding := _HIDING.search(entry):
        closure = without(closure, "hides") if hiding[1] else closure | {"hides": True}
        entry = _HIDING.sub("", entry).strip()
    _refuse_misspelt_hiding(entry)
    if not (rule := _RULE.fullmatch(entry)):
        if not entry:
            raise Refused(_("Give the end of the closure period too, such as “2050, hidden”."))
        return without(closure, "years", "after") | {"until": entry}
    counted = closure | {"years": rule["years"]}
    if words := rule["after"]:
        counted |= {"after": _events_by_word().get(squeezed(words)) or refuse_choice(words, _events().values())}
    if counted != closure:
        return without(counted, "until")
    if rule["end"] not in (None, closure.get("until")):
        raise Refused(_("The end follows from the years in the bracket. For another end, remove the bracket."))
    return closure


def counts_from_nothing(entry: str) -> bool:
    """It gives years, but not what they follow."""
    rule = _RULE.fullmatch(_HIDING.sub("", entry).strip())
    return bool(rule and not rule["after"])


def _refuse_misspelt_hiding(entry: str) -> None:
    """A date is read from among other words, so this one would be passed over and the description stay public."""
    for word in _WORD.findall(entry):
        if process.extractOne(word.lower(), _HIDING_WORDS, scorer=fuzz.ratio, score_cutoff=80):
            message = _("“%(word)s” is not understood. To hide the description too, write it as in “2050, hidden”.")
            raise Refused(message % {"word": word})


def _events() -> dict[str, str]:
    return {event: str(label) for event, label in ELEMENTS["closure"].by_name["after"].choices}


@cache
def _events_by_word() -> dict[str, str]:
    words: dict[str, str] = {}
    for language, _name in settings.LANGUAGES:
        with translation.override(language):
            words |= {squeezed(label): event for event, label in _events().items()}
    return words
