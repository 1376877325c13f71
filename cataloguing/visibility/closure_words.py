"""The words by which a text says that papers are closed. The words alone close and hide nothing."""

import re

_CLOSED = (
    r"(?:teilweise |z\. ?T\. |für die Benutzung )?gesperrt(?:e[mnrs]?)?\b(?! gedruckt| gesetzt)"
    r"|(?:Sperr|Schutz)frist(?:en)?\b|Sperrvermerk\b|(?:Benutzungs|Nutzungs)sperre\b|Sperre bis\b"
    r"|(?:streng )?vertraulich\b(?!:)"
    r"|nicht (?:zur Benutzung |für die Benutzung )?(?:freigegeben|benutzbar|zugänglich|einsehbar)\b"
    r"|closed until\b|non communicable\b|niet openbaar\b"
)
_ON_CONDITIONS = (
    r"(?:Benutzungs|Nutzungs)beschränkung\b|restricted\b"
    r"|(?:Benutzung |Einsicht |Einsichtnahme )?nur mit (?:\w+ )?(?:Genehmigung|Zustimmung|Erlaubnis)\b"
)
_STEMS = re.compile(r"sperr|schutzfrist|nutzungsbe|vertraulich|nicht|nur mit|restricted|closed|communicable|openbaar")


def _unless_denied(words: str) -> re.Pattern[str]:
    return re.compile(
        rf"(?<!nicht )(?<!nicht mehr )(?<!keine )(?<!keiner )(?<!kein )(?<!ohne )\b(?:{words})"
        r"(?!:? ?(?:keine?|nein|entfällt|abgelaufen|aufgehoben)\b|: ?[-–](?!\S))(?: bis [\d.]*\d)?",
        re.IGNORECASE,
    )


CLOSING_WORDS = _unless_denied(_CLOSED)
RESTRICTING_WORDS = _unless_denied(f"{_CLOSED}|{_ON_CONDITIONS}")
"""Also those that only set conditions, as the terms of use of many a public collection do."""


def may_restrict(text: str) -> bool:
    """A quick look, which spares most texts the longer search."""
    return bool(_STEMS.search(text.lower()))
