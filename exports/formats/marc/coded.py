"""Builds the leader and the control fields of a MARC record."""

from cataloguing.visibility.reading import UnitInContext
from core.dates import Span
from exports.formats.common import code_lists
from exports.formats.common.wording import reading_of

LANGUAGES = code_lists.LANGUAGES | {
    *("ain", "alt", "anp", "cnr", "frr", "frs", "gsw", "krl", "nqo", "rup", "srn", "syc", "zbl", "zgh", "zxx", "zza")
}
"""ISO 639-2/B, which MARC's list of languages follows."""
_TYPES = {
    **dict.fromkeys(("txt", "tct"), "t"),
    **dict.fromkeys(("ntm", "tcm"), "d"),
    **dict.fromkeys(("sti", "tci"), "k"),
    **dict.fromkeys(("spw", "snd"), "i"),
    **dict.fromkeys(("tdi", "tdm"), "g"),
    **dict.fromkeys(("cod", "cop"), "m"),
    **{"cri": "f", "prm": "j", "tdf": "r"},
}
_LEVELS = {"collection": "c", "item": "m"}


def leader(kind: str, level: str, control: str = "a", multipart: str = " ") -> str:
    """A new record in Unicode, of minimal level, without ISBD punctuation."""
    return f"00000n{kind}{level}{control}a22000007c{multipart}4500"


def archival_leader(unit: UnitInContext, content_types: list[str]) -> str:
    kinds = {_TYPES.get(code, "p") for code in content_types}
    if unit.level == "item":
        kind = _TYPES.get(content_types[0], "t") if content_types else "t"
    else:
        kind = kinds.pop() if len(kinds) == 1 and unit.level == "file" else "p"
    return leader(kind, _LEVELS.get(unit.level, "d"))


def controls(unit: UnitInContext, dates: str, language: str, form: str = "|") -> list[tuple[str, str]]:
    """`dates` are the positions 06 to 14 of field 008, and `form` is position 23."""
    entered = unit.created.replace("-", "")
    if not (len(entered) == 8 and entered.isdigit()):
        entered = f"{unit.changed_at:%Y%m%d}"
    changed = f"{unit.changed_at:%Y%m%d%H%M%S}.0"
    fixed = f"{entered[2:]}{dates}xx |||||{form}|||||||||||{language} d"
    return [("001", unit.identifier), ("003", unit.institution.isil), ("005", changed), ("008", fixed)]


def languages_of(unit: UnitInContext) -> list[str]:
    return list(dict.fromkeys(language["code"] for language in unit.get("languages") if "code" in language))


def main_language(codes: list[str]) -> str:
    return next((code for code in codes if code in LANGUAGES), "und")


def coded_dates(unit: UnitInContext) -> str:
    span = unit.span
    if span is None:
        return "nuuuuuuuu"
    first, last = years(span)
    if first != last:
        return f"{'q' if not span.is_closed or _is_uncertain(unit) else 'i'}{first}{last}"
    if span.start == span.end and len(span.start) > 4:
        return "e" + span.start.replace("-", "").ljust(8, "u")
    return f"s{first}    "


def years(span: Span) -> tuple[str, str]:
    return span.start[:4] or "uuuu", span.end[:4] or "uuuu"


def _is_uncertain(unit: UnitInContext) -> bool:
    return any(reading_of(date).approximate for date in unit.get("dates"))
