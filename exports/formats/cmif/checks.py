"""Checks a collection before its letters are written as CMIF."""

from collections.abc import Iterator

from django.utils.translation import gettext_lazy as _

from cataloguing.visibility.reading import Edition, UnitInContext
from core.vocabularies.actor_roles import ADDRESSEES, WRITERS
from exports.formats.cmif.letters import Letters, is_nameless_bundle
from exports.formats.cmif.writer import licence_of
from exports.formats.common import rules
from exports.formats.common.findings import Finding, Findings, Rule
from exports.formats.common.inspection import Step, Verdict
from exports.formats.common.source import Source
from exports.formats.common.wording import actors_as

NO_LETTERS = Rule(
    "no_letters",
    _("No public file or item is recognisable as a letter, so the index is empty."),
    _("Give letters the resource type “Brief”, or link their addressee."),
    "resource_types",
)
OTHER_LICENCE = Rule(
    "other_licence",
    _("CMIF allows only the licences CC BY 4.0 and CC0, and the institution has chosen another."),
    _("Choose one of the two in the institution's settings."),
    is_error=True,
    setting="metadata_licence",
    option="--metadata-licence",
)
LICENCE_ASSUMED = Rule(
    "licence_assumed",
    _("No licence is set for the descriptions. CMIF needs one, so the file states CC BY 4.0."),
    _("Choose CC BY 4.0 or CC0 in the institution's settings."),
    setting="metadata_licence",
    option="--metadata-licence",
)
NO_SENDER = Rule(
    "no_sender",
    _("The letter has no public sender, who is therefore delivered as unknown."),
    _("Link an actor with the role “Verfasser” or “Absender”."),
    "actors",
)
NO_ADDRESSEE = Rule(
    "no_addressee",
    _("The letter has no public addressee, who is therefore delivered as unknown."),
    _("Link an actor with the role “Adressat”."),
    "actors",
)
NAMELESS_BUNDLE = Rule(
    "nameless_bundle",
    _("This bundle of letters names neither sender nor addressee. CMIF lists single letters, so it is left out."),
    _("Link its correspondents, or describe its letters one by one."),
    "actors",
)
NO_GND = Rule(
    "no_gnd",
    _("This correspondent has no GND number, so correspSearch cannot join the letters with those held elsewhere."),
    _("Match the name with the GND."),
    "actors",
)


def check_cmif(source: Source) -> Iterator[Step]:
    top, letters = source.first(Edition.PUBLIC), _LetterCheck()
    assert top
    if not licence_of(top.institution):
        yield Finding(OTHER_LICENCE, detail=top.institution.metadata_licence)
    elif not top.institution.metadata_licence:
        yield Finding(LICENCE_ASSUMED)
    yield letters.note
    yield Verdict(lambda: () if letters.selection.last else [Finding(NO_LETTERS, top)])
    yield from rules.public_address(source)
    yield Verdict(letters.findings)


class _LetterCheck:
    def __init__(self) -> None:
        self.selection = Letters()
        self._parties, self._names, self._dates = Findings(), Findings(), Findings()
        self._reported: set[int] = set()

    def note(self, unit: UnitInContext) -> None:
        if letter := self.selection.take(unit):
            self._check(letter)

    def findings(self) -> Iterator[Finding]:
        if self.selection.last:
            self._check(self.selection.last)
        for found in (self._parties, self._names, self._dates):
            yield from found

    def _check(self, letter: UnitInContext) -> None:
        if is_nameless_bundle(letter):
            self._parties.append(Finding(NAMELESS_BUNDLE, letter))
            return
        for roles, rule in ((WRITERS, NO_SENDER), (ADDRESSEES, NO_ADDRESSEE)):
            names = [heading for heading, _link in actors_as(letter, roles)]
            if not names:
                self._parties.append(Finding(rule, letter))
            self._names.extend(rules.without_gnd(NO_GND, letter, names, self._reported))
        self._dates.extend(rules.dates(letter))
