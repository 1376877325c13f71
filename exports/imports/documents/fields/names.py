"""Who wrote a letter to whom, as far as a title says it in one of the usual ways."""

import re
from functools import lru_cache

from authority.description.kinds import ACTORS, RecordKind
from authority.resolving.written import likely_kind, names_nobody
from exports.imports.documents.fields.facts import Cut
from exports.imports.documents.outline import Field

_WORD = r"[A-ZÀ-ÖØ-ÞČŁŠŽ][\w'’-]*\.?"
_PARTICLE = r"(?:von|van|v\.|de|der|den|zu|du|da|di|del|della|la|le|ten|ter|und|&|für|d['’])"
_PLAIN = rf"{_WORD}(?: ?(?:{_PARTICLE} ?){{0,2}}(?<![^\W\d_]){_WORD}){{0,6}}"
_INVERTED = rf"{_WORD}(?: {_WORD})?, ?{_WORD}(?: {_WORD}){{0,3}}(?: (?:von|van|de|zu)(?: de[rn])?\b(?! {_WORD}))?"
_ARTICLE = r"(?:de[mnr]|die|das|(?:ein|sein|ihr|mein)(?:e[mnr]?)?) "
_NAME = rf"(?:{_INVERTED}|(?:{_ARTICLE})?{_PLAIN})"
_ASIDE = r"(?: [(\[][^()\[\]]{1,120}[)\]])?"
_END = r"(?=$|[,;:.]| [(\[–-])"
_LETTER = r"(?i:\w*brie[fv]\w*|\w*karten?|telegramm?\w*|schreiben|br\.|letters?|lettres?)"
_TO = r"(?:an|to|à|(?:gericht )?aan)"
_FROM = r"(?:von|from|van|de)"
_WORDINGS = [
    re.compile(wording)
    for wording in (
        rf"\b{_LETTER} {_FROM} (?P<writer>{_NAME}){_ASIDE} {_TO} (?P<addressee>{_NAME}){_END}",
        rf"\b{_LETTER} {_FROM} (?P<writer>{_NAME}){_END}",
        rf"\b{_LETTER} (?:{_FROM} .{{1,160}}? )?{_TO} (?P<addressee>{_NAME}){_END}",
        rf"^(?:{_LETTER} )?(?P<writer>{_INVERTED}){_ASIDE}(?:, [^,:]{{1,40}}){{0,2}}"
        rf",? an (?P<addressee>{_INVERTED}){_END}",
        rf"^[Aa]n (?P<addressee>{_INVERTED}){_END}",
    )
]
_BETWEEN_TWO = re.compile(rf"(?P<writer>{_INVERTED}|{_PLAIN}){_ASIDE} an (?P<addressee>{_NAME}){_END}")
_CORRESPONDENT = re.compile(rf"(?P<name>{_INVERTED}){_END}")
_BODY = re.compile(rf"(?P<to>[Aa]n )?(?=\S+[ -])(?P<name>{_PLAIN}(?: <[^<>]+>)?){_END}")
_MAY_END_IN_A_PLACE = re.compile(rf"{_WORD} {_WORD}, {_WORD}")
"""At a title's end, “Ida Kern, Hamburg” cannot be told from a double surname with its forename."""
_OF_LETTERS = re.compile(rf"\b{_LETTER}|(?i:korrespondenz|correspond)")
_RECEIVED = re.compile(rf"\b{_LETTER} (?:an|to)\b|^An\b|(?i:eingegangen|empfangen|incoming|received)")
_SENT = re.compile(rf"\b{_LETTER} (?:von|from)\b(?!.* (?:an|to) )|^Von\b|(?i:ausgegangen|outgoing)")
_LONGEST_TITLE = 500


@lru_cache(maxsize=4096)
def role_under(heading: str) -> Field | None:
    """What a bare name is under this heading: under “Briefe an Kubin” it is the writer. TITLE if that stays open."""
    heading = heading[:_LONGEST_TITLE]
    is_received, is_sent = bool(_RECEIVED.search(heading)), bool(_SENT.search(heading))
    if is_received != is_sent and not re.search(r"\b(?:von und an|an und von|Dritte[rn]?|anderen?)\b", heading):
        return Field.WRITER if is_received else Field.ADDRESSEE
    return Field.TITLE if _OF_LETTERS.search(heading) else None


@lru_cache(maxsize=50_000)
def names_in_title(title: str, role: Field | None) -> tuple[Cut, ...]:
    """`role` is what `role_under` says of the headings above."""
    if len(title) > _LONGEST_TITLE:
        return ()
    match = next(filter(None, (wording.search(title) for wording in _WORDINGS)), None)
    if match := match or (_BETWEEN_TWO.match(title) if role and not _OF_LETTERS.match(title) else None):
        spans = [(_without_place(match, group), Field(group)) for group in match.groupdict()]
    elif role in (Field.WRITER, Field.ADDRESSEE) and (match := _CORRESPONDENT.match(title) or _body_in(title)):
        spans = [(match.span("name"), Field.ADDRESSEE if match.groupdict().get("to") else role)]
    else:
        return ()
    cuts = (Cut(start, end - _ends_sentence(title[start:end]), field, True) for (start, end), field in spans)
    named = (cut for cut in cuts if not names_nobody(without_article(title[cut.start : cut.end])))
    return tuple(cut for cut in named if cut.end < len(title) or not _MAY_END_IN_A_PLACE.fullmatch(title, cut.start))


def _without_place(match: re.Match[str], group: str) -> tuple[int, int]:
    """After “von Clara Vogler”, the forename comes first in “an Ernst Vogler, Bad Ems” too."""
    (start, end), name = match.span(group), match[group].partition(",")[0]
    is_forename_first = "," not in match.groupdict().get("writer", ",") and " " in name
    return start, start + len(name) if is_forename_first else end


def without_article(name: str) -> str:
    """Nothing for “die Mutter” or “seinen Verleger”: only the name of a body follows an article."""
    article = re.match(_ARTICLE, name)
    if not article:
        return name
    rest = name[article.end() :]
    return rest if _is_body(rest) and re.search("[ -]", rest) and name.startswith("d") else ""


def _is_body(name: str) -> bool:
    return likely_kind(name, ACTORS) == RecordKind.BODY


def _body_in(title: str) -> re.Match[str] | None:
    match = _BODY.match(title)
    return match if match and _is_body(match["name"]) and not _OF_LETTERS.search(match["name"]) else None


def _ends_sentence(name: str) -> bool:
    return bool(re.search(r"\w{4}\.$", name))
