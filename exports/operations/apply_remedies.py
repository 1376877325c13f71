"""Remedies that mend many findings of one kind at once, each as one change set that can be undone."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, gettext_noop
from django_stubs_ext import StrOrPromise

from cataloguing.arranging.shelfmarks import next_shelfmarks
from cataloguing.description.elements import ELEMENTS
from cataloguing.description.levels import Audience
from cataloguing.models import Unit
from cataloguing.operations.change_units import ChangeUnits, set_audience
from cataloguing.store.units import load_units, save_units
from cataloguing.visibility.reading import Edition, describe
from core.accounts.rights import By, Right
from core.dates import parse_normal
from core.dates.reading import contradicts
from core.db.bulk import chunks
from core.elements.amendments import AddStatements
from core.elements.cleaning import as_typed, clean_statements
from core.elements.declaration import Description, Statement, as_statement
from core.errors import Refused
from core.history.recording import changing
from core.text.shortening import shortened, some_lines
from core.vocabularies.actor_roles import ADDRESSEE, WRITER
from exports.formats.common import rules
from exports.formats.common.addresses import web_address
from exports.formats.common.findings import Finding
from exports.formats.common.wording import date_of


@dataclass(frozen=True)
class Remedy:
    label: StrOrPromise
    apply: Callable[[Sequence[Finding], str, By], int]
    """Takes the findings and the value that was asked for; gives the number of units changed."""
    asks: StrOrPromise = ""
    asks_for_actor: bool = False
    query: Callable[[Sequence[Finding], str], None] = lambda findings, value: None
    """Raises `NeedsConfirmation` if the value looks wrong for these findings."""
    action: str = gettext_noop("Mended for a delivery")
    """What the history calls it."""


class NeedsConfirmation(Refused):
    """Nothing was changed, but the same value is taken once it is confirmed."""


def apply_remedy(
    collection: Unit, findings: Sequence[Finding], value: str, *, by: By, is_confirmed: bool = False
) -> int:
    """The findings are of one rule, which has a remedy. Gives the number of units changed."""
    if not findings:
        raise Refused(_("Tick at least one unit."))
    remedy = MENDS[findings[0].rule.name]
    if remedy.asks and not value.strip():
        raise Refused(_("Enter a value."))
    with changing(by, remedy.action, Right.DESCRIBE, collection.institution_id, str(collection)):
        if not is_confirmed:
            remedy.query(findings, value.strip())
        count = remedy.apply(findings, value.strip(), by)
    if not count:
        raise Refused(_("This remedy changes nothing here. Open the units and mend them one by one."))
    return count


def number_missing_shelfmarks(pks: Sequence[int], *, by: By) -> int:
    """Each continues the numbering around it. A unit that has an internal shelfmark keeps it."""
    count = 0
    with changing(by, gettext_noop("Shelfmarks added"), Right.DESCRIBE) as log:
        stored = load_units(pks)
        units = [stored[pk] for pk in pks if pk in stored and stored[pk].parent_id and not stored[pk].shelfmark]
        for _parent, run in groupby(units, lambda unit: unit.parent_id):
            siblings = list(run)
            assert siblings[0].parent
            drafts = [unit.draft() for unit in siblings]
            for draft, shelfmark in zip(drafts, next_shelfmarks(siblings[0].parent, len(drafts)), strict=True):
                if not shelfmark:
                    raise Refused(_("There is nothing to count on from. Give the collection a shelfmark first."))
                draft.description["shelfmark"] = [{"text": shelfmark}]
            save_units(log, drafts, stored)
            log.change_set.institution_id = siblings[0].institution_id
            count += len(drafts)
    return count


@dataclass
class _Correction:
    """Changes those statements of one element that are at fault."""

    element: str
    is_at_fault: Callable[[Statement], bool]
    parts: Callable[[Statement], Statement]
    quote: Callable[[Statement], str]
    """How a finding quotes a statement."""
    spared: frozenset[str] = frozenset()

    def changes(self, description: Description) -> Description:
        old = description.get(self.element, [])
        new = [self._corrected(statement) if self._is_meant(statement) else statement for statement in old]
        return {} if new == old else {self.element: new}

    def _is_meant(self, statement: Statement) -> bool:
        return self.is_at_fault(statement) and self.quote(statement) not in self.spared

    def _corrected(self, statement: Statement) -> Statement:
        element = ELEMENTS[self.element]
        return clean_statements(element, [as_typed(element, statement) | self.parts(statement)])[0]


def _pks(findings: Sequence[Finding]) -> list[int]:
    return list(dict.fromkeys(finding.unit.pk for finding in findings if finding.unit))


def _correct(findings: Sequence[Finding], correction: _Correction, by: By) -> int:
    """A unit may have several statements at fault. Only those change that the findings quote."""
    quoted: dict[int, set[str]] = {}
    for finding in findings:
        if finding.unit:
            quoted.setdefault(finding.unit.pk, set()).add(finding.detail)
    stored = load_units(quoted)
    batches: dict[frozenset[str], list[int]] = {}
    for pk in quoted.keys() & stored.keys():
        faulty = filter(correction.is_at_fault, stored[pk].description.get(correction.element, ()))
        spared = frozenset(map(correction.quote, faulty)) - quoted[pk]
        batches.setdefault(spared, []).append(pk)
    changes = (ChangeUnits(sorted(pks), replace(correction, spared=spared), by=by) for spared, pks in batches.items())
    return sum(change.carry_out() for change in changes)


def _add(element: str, findings: Sequence[Finding], statement: Statement, by: By) -> int:
    return ChangeUnits(_pks(findings), AddStatements(ELEMENTS[element], [statement]), by=by).carry_out()


def _full_address(typed: str) -> str:
    if not web_address(typed):
        raise Refused(_("Enter the whole address, starting with https://."))
    return typed


def _set_rights(findings: Sequence[Finding], rights: str, by: By) -> int:
    parts = {"rights": _full_address(rights)}
    correction = _Correction(
        "digital_copies",
        lambda link: not web_address(link.get("rights", "")),
        lambda link: as_statement(parts),
        lambda link: web_address(link["url"]),
    )
    return _correct(findings, correction, by)


def _complete_links(findings: Sequence[Finding], start: str, by: By) -> int:
    start = _full_address(start).rstrip("/")
    correction = _Correction(
        "digital_copies",
        lambda link: ":" not in link["url"].partition("/")[0],
        lambda link: {"url": f"{start}/{link['url'].removeprefix('./').lstrip('/')}"},
        lambda link: link["url"],
    )
    return _correct(findings, correction, by)


def _normal_form(is_at_fault: Callable[[Statement], bool]) -> Remedy:
    return Remedy(
        gettext_lazy("Set the normal form"),
        lambda findings, normal, by: _correct(
            findings, _Correction("dates", is_at_fault, lambda _date: {"normal": normal}, date_of), by
        ),
        gettext_lazy("Normal form, such as 1920/1925"),
        query=_query_contradictions,
    )


def _query_contradictions(findings: Sequence[Finding], normal: str) -> None:
    span = parse_normal(normal)
    quoted = {(finding.unit.pk, finding.detail) for finding in findings if finding.unit}
    units = (unit for pks in chunks(_pks(findings)) for unit in describe(pks, Edition.FULL))
    dates = (date for unit in units for date in unit.get("dates") if (unit.pk, date_of(date)) in quoted)
    texts = (date.get("text") or date_of(date) for date in dates)
    if contradicted := [shortened(text) for text in dict.fromkeys(texts) if contradicts(span, text)]:
        heading = _("The normal form %(normal)s contradicts these dates, so nothing was changed:") % {"normal": normal}
        raise NeedsConfirmation("\n".join([heading, *some_lines(contradicted)]))


def _actor(role: str, label: StrOrPromise) -> Remedy:
    return Remedy(
        label,
        lambda findings, record, by: _add("actors", findings, as_statement({"record": record, "roles": [role]}), by),
        gettext_lazy("Name"),
        asks_for_actor=True,
    )


def _audience(audience: Audience, label: StrOrPromise, action: str) -> Remedy:
    return Remedy(label, lambda findings, _value, by: set_audience(_pks(findings), audience, by=by), action=action)


_MAKE_INTERNAL = _audience(Audience.INTERNAL, gettext_lazy("Make the units internal"), gettext_noop("Made internal"))
MENDS = {
    "not_public": _audience(
        Audience.EXTERNAL, gettext_lazy("Publish the collection"), gettext_noop("Collection published")
    ),
    "name_in_text": _MAKE_INTERNAL,
    "unenforced_closure": _MAKE_INTERNAL,
    "empty_heading": _MAKE_INTERNAL,
    "no_shelfmark": Remedy(
        gettext_lazy("Number the missing shelfmarks"),
        lambda findings, _value, by: number_missing_shelfmarks(_pks(findings), by=by),
    ),
    "no_title": Remedy(
        gettext_lazy("Set the title"),
        lambda findings, title, by: _add("title", findings, {"text": title}, by),
        gettext_lazy("Title"),
    ),
    "unread_date": _normal_form(rules.is_unread),
    "open_date": _normal_form(rules.is_open),
    "no_rights": Remedy(
        gettext_lazy("Set the rights statement"), _set_rights, gettext_lazy("Rights statement (address)")
    ),
    "bad_link": Remedy(
        gettext_lazy("Complete the addresses"), _complete_links, gettext_lazy("Start of the address, with https://")
    ),
    "no_sender": _actor(WRITER, gettext_lazy("Link as writer")),
    "no_addressee": _actor(ADDRESSEE, gettext_lazy("Link as addressee")),
}
