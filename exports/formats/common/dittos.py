"""The marks that people write for “as above”, in a list or a finding aid."""

import re

DITTO_SIGN = r"""(?:["„“”‟″〃»«]|''|’’|´´|,,)"""
DITTO_WORD = (
    r"(?:dto|dtto|detto|dito|ditto|desgl|dgl|ders|ebd|ebda|ibid|idem)\b\.?|(?:do|dies|dass|id|ib|ead)\."
    r"|derselbe|dieselben?|dasselbe|desgleichen|ebenda|ebendort|ibidem|eadem"
)
_DITTO = re.compile(
    rf"[(\[]?(?:[-–—\s]*(?:{DITTO_SIGN}[-–—\s]*)+|[-–—] ?(?://|\|\||II|=) ?[-–—]|{DITTO_WORD}|(?-i:do|dort)|daselbst"
    r"|[sw]\. ?(?-i:o)\.?|(?:wie|siehe) oben|wie (?:zu)?vor|(?:same as|as|see) above)[)\]]?",
    re.IGNORECASE,
)
_LONGEST = 24


def is_ditto(text: str) -> bool:
    return len(text) <= _LONGEST and bool(_DITTO.fullmatch(text))
