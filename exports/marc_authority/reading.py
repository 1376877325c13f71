"""A MARC authority record, from the GND or from anywhere else, as an incoming record."""

import re

from django.utils.translation import gettext as _

from authority.gnd.entities import ACTIVITY, BROADER
from authority.gnd.numbers import uri_of, valid_number
from authority.kinds import ACTORS
from authority.names.identifiers import FORMER_GND
from core.errors import Refused
from core.prose import prose_from_text
from exports.authorities.incoming import Incoming, Stated, gnd_number_in, is_address
from exports.authorities.roles import RoleWords
from exports.eac.dates import span_of
from exports.eac.mapping import ENTITY_TYPES
from exports.eac.texts import joined
from exports.marc_authority import mapping
from exports.marc_authority.syntax import Field, Fields

_SEPARATORS = {"b": ". ", "t": ". ", "c": ", ", "n": ", ", "p": ". ", "x": " / ", "y": " / ", "z": " / ", "v": " / "}
_ADMINISTRATIVE = ("040", "042", "075", "079", "682", "9")
_DEGREES = re.compile(r"([NSEW+-]?)(\d{1,3}(?:[.,]\d+)?)|([NSEW]) ?(\d{3}) ?(\d\d) ?(\d\d(?:\.\d+)?)")
_GIVES_WAY_TO_THE_GND = {"import": "public"}


def read_record(fields: Fields, words: RoleWords) -> Incoming:
    leader = fields.leader.strip()
    if fields.tagged("245") or (len(leader) == 24 and leader[6] != "z"):
        raise Refused(
            _("%(place)s: this is a bibliographic record, not an authority record.") % {"place": fields.place}
        )
    agency = fields.controls.get("003") or next((one.first("a") for one in fields.tagged("040")), "")
    record = Incoming("marc", agency=agency, record_id=fields.controls.get("001", ""))
    for field in fields.tagged("035", "024"):
        _numbers(field, record)
    if heading := next((one for one in fields.tagged("1") if one.tag[1:] in mapping.KINDS and _name(one)), None):
        record.kind = _kind(heading)
        record.add("name", text=_name(heading), origin=_GIVES_WAY_TO_THE_GND if record.gnd_id else None)
        _existence(fields, heading, record)
        for field in fields.fields:
            if field is not heading and not field.tag.startswith(("035", "024", "548", *_ADMINISTRATIVE)):
                _field(field, record, words)
    elif not _redirect(fields, record):
        raise Refused(_("%(place)s: the record has no heading (field 1XX).") % {"place": fields.place})
    for number in record.former_gnd_ids:
        record.add_identifier(number, FORMER_GND)
    return record


def _kind(field: Field) -> str:
    if field.tag[1:] in ("00", "10", "11") and field.first("t"):
        return "work"
    return "family" if (field.tag[1:], field.indicator) == ("00", "3") else mapping.KINDS.get(field.tag[1:], "subject")


def _name(field: Field) -> str:
    """Without a person's years, which are dates of existence."""
    is_person, name = field.tag.endswith("00"), ""
    for code, value in field.subfields:
        if code == "a" or (code == "b" and is_person):
            name += f" {value}"
        elif code in ("g", "q") or (code == "d" and not is_person):
            name += f" ({value.strip('()')})"
        elif code in _SEPARATORS:
            name = name.rstrip(",.") + _SEPARATORS[code] + value if name else value
    return name.strip().rstrip(",")


def _numbers(field: Field, record: Incoming) -> None:
    value, file = field.first("a"), field.first("2")
    if number := gnd_number_in(value) or (valid_number(value) if file == "gnd" else ""):
        record.gnd_id = record.gnd_id or number
    elif field.tag == "024":
        record.add_identifier(value, file, field.first("01"))
    record.former_gnd_ids += filter(None, map(gnd_number_in, field.all("z")))


def _redirect(fields: Fields, record: Incoming) -> bool:
    """It stands for its target, which has the redirected number as a former one."""
    for field in fields.tagged("682"):
        if target := next(filter(None, map(gnd_number_in, field.all("0"))), ""):
            record.former_gnd_ids += filter(None, [record.gnd_id])
            codes = (one.first("b") for one in fields.tagged("075", "079"))
            record.kind = next((mapping.GND_KINDS[code] for code in codes if code in mapping.GND_KINDS), "subject")
            record.gnd_id, record.format = target, "marc-redirect"
            record.add("name", text=field.first("a"), origin=_GIVES_WAY_TO_THE_GND)
            return True
    return False


def _codes(field: Field) -> list[str]:
    return [code for code in (*field.all("4"), *field.local("4:")) if not is_address(code)]


def _existence(fields: Fields, heading: Field, record: Incoming) -> None:
    """Exact dates take the place of the years that they repeat."""
    dates = [(joined(*_codes(one)[:1]), one.first("a")) for one in fields.tagged("548")]
    exact = {code for code, text in dates if span_of(text)}
    dates = [(code, text) for code, text in dates if {"datl": "datx", "datw": "datz"}.get(code) not in exact]
    for code, text in dates or [("", heading.first("d").rstrip(".,") if record.kind in ACTORS else "")]:
        span, kind = span_of(text), ACTIVITY if code in ("datw", "datz") else ""
        origin = _GIVES_WAY_TO_THE_GND if record.gnd_id else None
        record.add("existence", text=text, normal=span and span.normal, kind=kind, origin=origin)


def _field(field: Field, record: Incoming, words: RoleWords) -> None:
    is_heading = field.tag[1:] in mapping.KINDS and bool(_name(field))
    if field.tag.startswith("4") and is_heading and (language := joined(*field.local("L:"))):
        record.add("parallel_names", text=_name(field), language=language)
    elif field.tag.startswith("4") and is_heading:
        record.add("variant_names", text=_name(field), kind=field.first("i"))
    elif field.tag.startswith("5") and is_heading:
        _related(field, record, words)
    elif field.tag.startswith("7") and is_heading:
        record.add("parallel_names", text=_name(field), language=joined(*field.local("L:")))
        for number in field.all("0"):
            record.add_identifier(number, field.first("2"))
    elif field.tag == "670" and (field.first("ab") or is_address(field.first("u"))):
        url = field.first("u") if is_address(field.first("u")) else ""
        record.add("sources", text=joined(*field.all("ab"), by=": "), url=url)
    elif field.tag in ("677", "678", "680"):
        element = "history" if field.tag == "678" or record.kind in ACTORS else "scope_note"
        record.add(element, text=prose_from_text(" ".join(field.all("iabu"))))
    elif field.tag == "667":
        record.add("maintenance_notes", text=field.first("a"))
    elif field.tag == "856" and is_address(field.first("u")):
        record.add("web_links", url=field.first("u"), text=field.first("y"))
    elif field.tag != "034" or not _coordinates(field, record):
        record.add("unmapped", kind=field.tag, text=" ".join(f"${code} {value}" for code, value in field.subfields))


def _related(field: Field, record: Incoming, words: RoleWords) -> None:
    code, label, remarks = joined(*_codes(field)[:1]), field.first("ie").rstrip(":"), field.local("v:")
    name, dates = _name(field), joined(*field.local("Z:"))
    if record.kind in ACTORS and field.tag == "551":
        record.add("places", text=name, kind=mapping.PLACE_ROLES.get(code, label), dates=dates, note=joined(*remarks))
        return
    if record.kind in ACTORS and field.tag == "550":
        element, kind = ("occupations", "") if code in mapping.OCCUPATIONS else ("characteristics", label)
        record.add(element, text=name, kind=kind, dates=dates, note=joined(*remarks))
        return
    name = f"{name} ({years})" if field.tag == "500" and (years := field.first("d")) else name
    number = next(filter(None, map(gnd_number_in, field.all("0"))), "")
    stated = Stated("associate", name=name, address=uri_of(number) if number else field.first("0"), dates=dates)
    stated.origin["target"] = ENTITY_TYPES.get(_kind(field), _kind(field))
    control = "g" if code in mapping.BROADER_CODES else field.first("w")[:1]
    if control in mapping.CONTROL_CODES:
        (stated.role, stated.is_inverse), label = mapping.CONTROL_CODES[control], ""
        stated.origin[BROADER] = control in "gh"
    elif role := next(filter(None, map(words.role, (*remarks, label, code))), None):
        stated.role, stated.is_inverse, label = role.code, role.is_inverse, ""
    elif not (label or code) and record.kind not in ACTORS:
        stated.role = "see_also"
    stated.note = joined(label, *remarks, by=": ")
    record.relate(stated)


def _coordinates(field: Field, record: Incoming) -> bool:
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
    return f"{value:.6f}".rstrip("0").rstrip(".") if abs(value) <= limit else ""
