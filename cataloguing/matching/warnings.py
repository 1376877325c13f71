"""Dates of a unit that lie outside the life of its writer or addressee."""

from django.utils.translation import gettext as _

from authority.description.kinds import RecordKind
from authority.sharing.access import as_read_by
from authority.store.records import load_records
from cataloguing.matching.lifetime import Clash, Involvement, is_letter, life_of, part_of, written_when
from core.accounts.rights import By
from core.elements.declaration import Description
from core.errors import Problem


def life_date_warnings(description: Description, by: By) -> list[Problem]:
    actors, dates = description.get("actors", []), written_when(description)
    if not (actors and dates):
        return []
    types = [link["record"] for link in description.get("resource_types", ())]
    records = load_records([*types, *(link["record"] for link in actors)])
    in_letter = is_letter(description, (records[pk].name for pk in types if pk in records))
    problems = []
    for link in actors:
        record, part = records.get(link["record"]), part_of(link.get("roles", ()), in_letter=in_letter)
        if not record or record.kind != RecordKind.PERSON or part is Involvement.OTHER:
            continue
        life = life_of(as_read_by(by, record).combined)
        clashes = [life and life.clash(part, span) for _index, span in dates]
        if all(clashes) and clashes[0]:
            index, span = dates[0]
            message = _message(clashes[0]) % {"name": record, "date": span.display()}
            advice = _("Check the date and the person.")
            problems.append(Problem(f"{message} {advice}", "dates", index, "text"))
    return problems


def _message(clash: Clash) -> str:
    return {
        Clash.BEFORE_BIRTH: _("The date %(date)s lies before the birth of %(name)s."),
        Clash.AS_INFANT: _("At the date %(date)s, %(name)s was a small child."),
        Clash.AFTER_DEATH: _("The date %(date)s lies after the death of %(name)s."),
        Clash.TOO_OLD: _("At the date %(date)s, %(name)s would have been over 110 years old."),
    }[clash]
