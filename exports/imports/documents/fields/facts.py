"""Cuts dates, extents, boxes and places out of running text, by the signs that set them off."""

import re
from functools import lru_cache
from typing import NamedTuple

from core.vocabularies.languages import is_well_known_language
from exports.formats.documents.pieces import RAISED_DIGITS
from exports.imports.documents.fields.amounts import CONTAINER, container_field, is_extent, is_kind_of_paper
from exports.imports.documents.fields.dates import dates_in, is_date
from exports.imports.documents.outline import Field

SIGNS = " \t,;:–—-|/"
_SEPARATOR = re.compile(r"\s+[-–—|/]\s+|^[–—] |[,;:]\s+|\t|(?<=[\w)\]]{2})\.\s+(?!u\. ?a\.)(?:[-–—] )?")
_NUMBER = re.compile(r"(?<![\w./-])(?:ca\. ?|\[|Bl\. ?)?\d")
_PLACE = re.compile(
    r"\[?(?:o\. ?O\.|(?:(?:St|Bad|S)\.? )?[A-ZÄÖÜ][^\W\d_]+(?:[ /-](?:(?:am|an der|im|bei|a\.|i\.|b\.|ob der) ?)?"
    r"[A-ZÄÖÜ][^\W\d_]*\.?){0,2})\??\]?"
)
_PLACE_AT_THE_END = re.compile(rf"(?:(?<=[\w)\]]{{3}}\. )|(?<=; )|(?<= [-–—] )){_PLACE.pattern}$")
_NO_PLACE = re.compile(r"\[?o\. ?O\.?\]?,")
_ASIDE = re.compile(r"\([^()]{1,80}\)|\[[^\[\]]{1,80}\]")
_LISTED = re.compile(r"[^,;\s][^,;]*")
_JOINTS = {"-": re.compile(r" [–—-] "), ",": re.compile(r"(?:(?<=\d{4})|(?<=[\]/]\d\d)|(?<=\])), ")}
_QUOTATION_MARKS = '"„“»«'
_FIELDS_IN_A_TAIL = 6
_LONGEST_TAIL = 400


class Cut(NamedTuple):
    """A stretch of some text with its field. What lies between cuts is only signs and labels."""

    start: int
    end: int
    field: Field
    is_cited: bool = False

    def moved(self, by: int) -> "Cut":
        return Cut(self.start + by, self.end + by, self.field, self.is_cited)


class Hanging(NamedTuple):
    """Facts at the end of a text, which leave the text before `rest`."""

    rest: int
    sign: str
    """What they hang on by: a comma, a dash, a bracket, or a mere blank."""
    cuts: tuple[Cut, ...]


def trimmed(text: str, start: int, end: int, signs: str = SIGNS) -> tuple[int, int]:
    words = text[start:end]
    start += len(words) - len(words.lstrip(signs))
    return start, start + len(words.strip(signs))


@lru_cache(maxsize=50_000)
def facts_in(text: str) -> tuple[Cut, ...]:
    """For text that is made of facts, as “Wien, 3.4.1921; 2 Bl.” is. What is none of them is a note."""
    start, end = trimmed(text, 0, len(text), " \t,;:|")
    if text[start:end].startswith("(") and text[start:end].rstrip(".").endswith(")") and text.count("(") == 1:
        start, end = start + 1, text.rindex(")")
    if not _NO_PLACE.match(text) and (whole := _fact(text, start, end)):
        return (whole,)
    if len(text) > _LONGEST_TAIL:
        return (Cut(start, end, Field.NOTE),)
    inside = [*dates_in(text), *(aside.span() for aside in _ASIDE.finditer(text, start, end))]
    signs = [s for s in _SEPARATOR.finditer(text, start, end) if not any(a < s.start() < b for a, b in inside)]
    starts, ends = [start, *(sign.end() for sign in signs)], [*(sign.start() for sign in signs), end]
    cuts: list[Cut] = []
    place = 0
    while place < len(starts):
        reach = range(min(place + _FIELDS_IN_A_TAIL, len(starts)) - 1, place - 1, -1)
        last, fact = next(((n, f) for n in reach if (f := _fact(text, starts[place], ends[n]))), (place, None))
        if _NO_PLACE.fullmatch(text, starts[place], ends[place] + 1):
            last, fact = place, Cut(starts[place], ends[place], Field.NOTE)
        if fact:
            cuts.append(fact)
        elif (tail := _peeled(text[starts[place] : ends[place]])) and not tail[-1].rest:
            cuts += sorted(cut.moved(starts[place]) for hanging in tail for cut in hanging.cuts)
        elif tail and tail[-1].cuts[0].field == Field.DATES and _may_be_place(text[starts[place] :][: tail[-1].rest]):
            cuts.append(Cut(0, tail[-1].rest, Field.PLACE).moved(starts[place]))
            cuts += sorted(cut.moved(starts[place]) for hanging in tail for cut in hanging.cuts)
        elif cuts and cuts[-1].field == Field.NOTE:
            cuts[-1] = cuts[-1]._replace(end=ends[place])
        elif starts[place] < ends[place]:
            cuts.append(Cut(starts[place], ends[place], Field.NOTE))
        place = last + 1
    pairs = zip(cuts, [*cuts[1:], None], strict=False)
    return tuple(each for cut, after in pairs for each in _as_place(text, cut, after))


def opens_with_fact(text: str) -> bool:
    """With a bracket, a date or a box, that is. A count, as in “7 Einladungen”, often opens a title."""
    if text[0] in _QUOTATION_MARKS or text.startswith(("- ", "– ")):
        return False
    dates = dates_in(text)
    return text[0] == "(" or bool(CONTAINER.match(text)) or is_date(text) or bool(dates and dates[0][0] <= 1)


@lru_cache(maxsize=100_000)
def leading_fact(text: str) -> Field | None:
    """The first field of a line that gives facts, or None for a line of prose."""
    dates = dates_in(text)
    is_near_start = dates and (dates[0][0] <= 1 or (dates[0][0] < 70 and text[: dates[0][0]].endswith(", ")))
    if not (is_near_start or text[0].isdigit() or text.startswith("ca.") or CONTAINER.match(text)):
        return None
    first = next(iter(facts_in(text)), None)
    return first.field if first and first.field not in (Field.NOTE, Field.LANGUAGE) else None


def is_fact(text: str) -> bool:
    return is_date(text) or is_extent(text) or bool(CONTAINER.fullmatch(text))


def are_facts(cuts: tuple[Cut, ...]) -> bool:
    return bool(cuts) and all(cut.field != Field.NOTE for cut in cuts)


def _fact(text: str, start: int, end: int) -> Cut | None:
    words = text[start:end]
    if container := CONTAINER.fullmatch(words.rstrip(".")):
        return Cut(start + container.start("number"), start + container.end("number"), container_field(container))
    if is_extent(words):
        return Cut(start, end + (text[end : end + 1] == "." and len(words.rpartition(" ")[2]) < 4), Field.EXTENT)
    if is_date(words):
        first, last = dates_in(words)[0][0], dates_in(words)[-1][1]
        is_plain = not any(sign.isalnum() or sign in "[]" for sign in words[:first] + words[last:])
        is_open_at_start = words[:first].strip() in ("-", "–")
        return (
            Cut(start + first * (not is_open_at_start), start + last, Field.DATES)
            if is_plain
            else Cut(start, end, Field.DATES)
        )
    return Cut(start, end, Field.LANGUAGE) if is_well_known_language(words.rstrip(".")) else None


def _as_place(text: str, cut: Cut, following: Cut | None) -> list[Cut]:
    """A semicolon may end a list of places. What follows a place in brackets is no part of its name."""
    if cut.field != Field.NOTE or following is None or following.field != Field.DATES:
        return [cut]
    several = [Cut(*name.span(), Field.PLACE) for name in _LISTED.finditer(text, cut.start, cut.end)]
    if (
        several
        and text.startswith(";", cut.end)
        and all(_may_be_place(text[name.start : name.end]) for name in several)
    ):
        return several
    aside = _ASIDE.search(text, cut.start + 1, cut.end) if text[cut.end - 1] in ")]" else None
    start, end = trimmed(text, cut.start, aside.start() if aside else cut.end)
    if not _may_be_place(text[start:end]):
        return [cut]
    return [Cut(start, end, Field.PLACE), *([cut._replace(start=aside.start())] if aside else [])]


def _may_be_place(text: str) -> bool:
    return bool(_PLACE.fullmatch(text)) and not is_kind_of_paper(text)


@lru_cache(maxsize=50_000)
def hanging_on(text: str, usual_sign: str = "") -> tuple[Hanging, ...]:
    """From the last to the first. Where a dash is the usual sign, “im Jahr 1908 – 3.4.1909” is no range."""
    found = _peeled(text)
    if (
        usual_sign in _JOINTS
        and (at := next((n for n, each in enumerate(found) if each.cuts[0].field == Field.DATES), -1)) >= 0
    ):
        date = found[at].cuts[0]
        if (
            found[at].sign != usual_sign
            and found[at].rest
            and (sign := _JOINTS[usual_sign].search(text, date.start, date.end))
        ):
            found[at:] = [_hung(text, sign.end(), (date._replace(start=sign.end()),))]
    if found and found[-1].cuts[0].field == Field.DATES and found[-1].sign == ",":
        rest = found[-1].rest
        if (place := _PLACE_AT_THE_END.search(text, max(rest - 60, 0), rest)) and _may_be_place(place[0]):
            found.append(_hung(text, place.start(), (Cut(*place.span(), Field.PLACE),)))
    return tuple(found)


def _peeled(text: str) -> list[Hanging]:
    found: list[Hanging] = []
    seen: set[Field] = set()
    end = len(text)
    while end and (last := _last_fact(text, end)):
        fields = {cut.field for cut in last.cuts}
        if not (seen.isdisjoint(fields) or _counts_before_date(last, found[-1])):
            break
        found.append(last)
        seen |= fields
        end = last.rest
    return found


def _counts_before_date(fact: Hanging, following: Hanging) -> bool:
    """“2 Briefe, 1910, 3 Bl.” gives the pieces before the date, and their leaves after it."""
    fields = [cut.field for cut in (*fact.cuts, *following.cuts)]
    return fields == [Field.EXTENT, Field.DATES] and fact.sign == following.sign == ","


def _last_fact(text: str, end: int) -> Hanging | None:
    stop = len(text[:end].rstrip(" \t,;:"))
    bare = len(text[:stop].rstrip(". " + RAISED_DIGITS))
    for start, finish in reversed(dates_in(text)):
        if start < bare <= finish:
            return _hung(text, start, (Cut(start, min(finish, stop), Field.DATES),))
    window = max(stop - 120, 0)
    for number in _NUMBER.finditer(text, window, stop):
        if is_extent(words := text[number.start() : stop]) and words.count("(") == words.count(")"):
            return _hung(text, number.start(), (Cut(number.start(), stop, Field.EXTENT),))
    if text[bare - 1 : bare] == ")" and (opening := text.rfind("(", 0, bare)) >= 0:
        cuts = facts_in(text[opening + 1 : bare - 1])
        if text[: bare - 1].rstrip().endswith(";") and _may_be_place(text[opening + 1 : bare - 1].strip("; ")):
            cuts = (cuts[0]._replace(field=Field.PLACE),)
        if are_facts(cuts) and cuts[0].field != Field.LANGUAGE:
            return _hung(text, opening, tuple(cut.moved(opening + 1) for cut in cuts))._replace(sign="(")
    for container in CONTAINER.finditer(text, window, bare):
        if container.end() == bare:
            return _hung(text, container.start(), (Cut(*container.span("number"), container_field(container)),))
    return None


def sign_before(text: str, start: int) -> str:
    return "(" if text[start - 1 : start] == "(" else _hung(text, start, ()).sign


def _hung(text: str, start: int, cuts: tuple[Cut, ...]) -> Hanging:
    rest = start - len(before := text[max(start - 20, 0) : start]) + len(before.rstrip(SIGNS))
    sign = text[rest:start].strip()[:1].replace("–", "-").replace("—", "-")
    if text[rest - 1 : rest] == ".":
        sign = sign or "."
        is_abbreviation = not re.search(r"(?:[^\W_]{5}|, [A-Z]\w{3}|[\d)\]\"“”])\.$", text[max(rest - 7, 0) : rest])
        rest -= sign != "," and not is_abbreviation
    return Hanging(rest, sign or " ", cuts)
