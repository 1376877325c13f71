"""Reads an entity's dates, position, places and occupations from a MARC authority record."""

import re

from authority.description.elements import degrees_text
from authority.description.kinds import ACTORS
from authority.gnd.entities import ACTIVITY
from core.dates.reading import span_of
from exports.formats.common_authority.dates import Period, text_of
from exports.formats.common_authority.incoming import Incoming, Stated, joined
from exports.formats.marc_authority import mapping
from exports.formats.marc_authority.syntax import Fields, MarcField

_DEGREES = re.compile(r"([NSEW+-]?)(\d{1,3}(?:[.,]\d+)?)|([NSEW]) ?(\d{3}) ?(\d\d) ?(\d\d(?:\.\d+)?)")
_MORE_EXACT = {"datl": "datx", "datw": "datz"}
_OF_ACTIVITY = ("datw", "datz")


def read_existence(fields: Fields, heading: MarcField, record: Incoming, origin: dict[str, str]) -> None:
    """Exact dates take the place of the years that they repeat."""
    stated = [(one.relation_code, one.first("a"), joined(*one.local("v:"))) for one in fields.tagged("548")]
    for one in fields.tagged("046"):
        stated += [("datx", _period(one, "fq", "gr"), ""), ("datz", _period(one, "s", "t"), "")]
    exact = {code for code, text, _remark in stated if span_of(text)}
    stated = [(code, text, remark) for code, text, remark in stated if text and _MORE_EXACT.get(code) not in exact]
    life = " ".join(text for code, text, _remark in stated if code not in _OF_ACTIVITY)
    if record.kind in ACTORS and not (life and all(year in life for year in re.findall(r"\d+", heading.years))):
        stated.insert(0, ("", heading.years, ""))
    for code, text, remark in stated:
        span, kind = span_of(text), ACTIVITY if code in _OF_ACTIVITY else ""
        record.add("existence", text=text, normal=span and span.normal, kind=kind, note=remark, origin=origin)


def read_attribute(field: MarcField, record: Incoming) -> bool:
    """Whether the field is one of these, and could be read."""
    if field.tag == "034":
        return _coordinates(field, record)
    if field.tag == "046":
        return not field.all("abcdeklop")
    if record.kind not in ACTORS or field.tag not in ("370", "372", "373", "374"):
        return False
    dates = _period(field, "s", "t")
    if field.tag == "370":
        for code, role in mapping.PLACE_SUBFIELDS.items():
            for text in field.all(code):
                record.add("places", text=text, kind=role, dates=dates)
        return True
    for text in field.all("a"):
        if field.tag == "373":
            record.relate(Stated("associate", name=text, dates=dates, origin={"target": "corporateBody"}))
        else:
            record.add("occupations" if field.tag == "374" else "functions", text=text, dates=dates)
    return True


def _period(field: MarcField, start: str, end: str) -> str:
    ends = {"fromDate": field.first(start), "toDate": field.first(end)}
    period: Period = {name: {"standardDate": value} for name, value in ends.items() if value}
    return text_of([period]) if period else ""


def _coordinates(field: MarcField, record: Incoming) -> bool:
    """The GND gives a position twice, in degrees and decimally; the first is taken."""
    longitude, latitude = _degrees(field.first("d"), 180), _degrees(field.first("f"), 90)
    if longitude and latitude and "coordinates" not in record.description:
        record.add("coordinates", latitude=latitude, longitude=longitude)
    return bool(longitude and latitude)


def _degrees(text: str, limit: int) -> str:
    if not (found := _DEGREES.fullmatch(text)):
        return ""
    value = (
        float(found[2].replace(",", ".")) if found[2] else int(found[4]) + int(found[5]) / 60 + float(found[6]) / 3600
    )
    value = -value if (found[1] or found[3]) in ("S", "W", "-") else value
    return degrees_text(value) if abs(value) <= limit else ""
