"""Reads a MARC authority record, from the GND or from anywhere else, as an incoming record."""

from django.utils.translation import gettext as _

from authority.description.kinds import ACTORS
from authority.gnd.entities import BROADER
from authority.gnd.numbers import uri_of, valid_number
from authority.search.identifiers import FORMER_GND
from core.errors import Refused
from core.text.prose import prose_from_text
from exports.formats.common_authority.incoming import (
    ENTITY_TYPES,
    WITH_AGENCY,
    Incoming,
    Stated,
    gnd_number_in,
    is_address,
    joined,
)
from exports.formats.common_authority.roles import RoleWords
from exports.formats.marc_authority import mapping
from exports.formats.marc_authority.attributes import read_attribute, read_existence
from exports.formats.marc_authority.syntax import Fields, MarcField

_SEPARATORS = {"b": ". ", "t": ". ", "c": ", ", "n": ", ", "p": ". ", "x": " / ", "y": " / ", "z": " / ", "v": " / "}
_ADMINISTRATIVE = ("040", "042", "075", "079", "682")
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
        origin = _GIVES_WAY_TO_THE_GND if record.gnd_id else {}
        record.add("name", text=_name(heading), origin=origin)
        read_existence(fields, heading, record, origin)
        passed_over = ("035", "024", "548", *_ADMINISTRATIVE, *(("9",) if agency == "DE-101" else ()))
        for field in fields.fields:
            if field is not heading and not field.tag.startswith(passed_over):
                _field(field, heading, record, words)
    elif not _redirect(fields, record):
        if leader[5:6] not in ("d", "s", "x"):
            raise Refused(_("%(place)s: the record has no heading (field 1XX).") % {"place": fields.place})
        record.is_deleted = True
    for number in record.former_gnd_ids:
        record.add_identifier(number, FORMER_GND)
    return record


def _kind(field: MarcField) -> str:
    if field.tag[1:] in ("00", "10", "11") and field.first("t"):
        return "work"
    return "family" if (field.tag[1:], field.indicator) == ("00", "3") else mapping.KINDS.get(field.tag[1:], "subject")


def _name(field: MarcField) -> str:
    """Without a person's years, which are dates of existence."""
    is_person, name = field.tag.endswith("00"), ""
    for code, value in field.subfields:
        if code == "a" or (code == "b" and is_person):
            name += f" {value}"
        elif code in ("g", "q") or (code == "d" and not is_person):
            name += f" ({value.strip('(),')})"
        elif code in _SEPARATORS:
            name = name.rstrip(",.") + _SEPARATORS[code] + value if name else value
    return name.strip().rstrip(",")


def _name_with_years(field: MarcField) -> str:
    return f"{_name(field)} ({field.years})" if field.tag.endswith("00") and field.years else _name(field)


def _numbers(field: MarcField, record: Incoming) -> None:
    value, file = field.first("a"), field.first("2")
    if number := gnd_number_in(value) or (valid_number(value) if file == "gnd" else ""):
        record.gnd_id = record.gnd_id or number
    elif field.tag == "024":
        record.add_identifier(value, file, field.first("01"))
    elif (other := WITH_AGENCY.fullmatch(value)) and other.groups() != (record.agency, record.record_id):
        record.add_identifier(other[2], other[1])
    elif not other:
        record.add_identifier(value)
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


def _field(field: MarcField, heading: MarcField, record: Incoming, words: RoleWords) -> None:
    is_heading = field.tag[1:] in mapping.KINDS and bool(_name(field))
    if field.tag.startswith("4") and is_heading and (language := joined(*field.local("L:"))):
        record.add("parallel_names", text=_name(field), language=language)
    elif field.tag.startswith("4") and is_heading:
        name = _name(field) if field.years == heading.years else _name_with_years(field)
        kind = mapping.NAME_KINDS.get(field.relation_code) or field.first("i").rstrip(":")
        record.add("variant_names", text=name, kind=joined(kind, *field.local("v:")), dates=joined(*field.local("Z:")))
    elif field.tag.startswith("5") and is_heading:
        _related(field, record, words)
    elif field.tag.startswith("7") and is_heading:
        record.add("parallel_names", text=_name(field), language=joined(*field.local("L:")))
        for number in field.all("0"):
            record.add_identifier(number, field.first("2"))
    elif field.tag == "670" and (field.first("ab") or is_address(field.first("u"))):
        for url in [url for url in field.all("u") if is_address(url)] or [""]:
            record.add("sources", text=joined(*field.all("ab"), by=": "), url=url)
    elif field.tag in ("677", "678", "680"):
        element = "history" if field.tag == "678" or record.kind in ACTORS else "scope_note"
        record.add(element, text=prose_from_text(" ".join(field.all("iabu"))))
    elif field.tag == "667":
        record.add("maintenance_notes", text=" ".join(field.all("a")))
    elif field.tag == "010" and field.first("a"):
        record.add_identifier(field.first("a").replace(" ", ""), "LC")
    elif field.tag == "856" and is_address(field.first("u")):
        record.add("web_links", url=field.first("u"), text=field.first("y"))
    elif not read_attribute(field, record):
        record.add("unmapped", kind=field.tag, text=" ".join(f"${code} {value}" for code, value in field.subfields))


def _related(field: MarcField, record: Incoming, words: RoleWords) -> None:
    code, label, remarks = field.relation_code, field.first("ie").rstrip(":"), field.local("v:")
    name, dates = _name_with_years(field), joined(*field.local("Z:"))
    if record.kind in ACTORS and field.tag == "551":
        record.add("places", text=name, kind=mapping.PLACE_ROLES.get(code, label), dates=dates, note=joined(*remarks))
        return
    if record.kind in ACTORS and field.tag == "550":
        element, kind = ("occupations", "") if code in mapping.OCCUPATIONS else ("characteristics", label)
        record.add(element, text=name, kind=kind, dates=dates, note=joined(*remarks))
        return
    number = next(filter(None, map(gnd_number_in, field.all("0"))), "")
    stated = Stated("associate", name=name, address=uri_of(number) if number else field.first("01"), dates=dates)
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
