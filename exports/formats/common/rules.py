"""The rules that several targets share. What a writer can repair or substitute is advice, not an error."""

from collections.abc import Iterable, Iterator

from django.utils.translation import gettext_lazy as _

from authority.description.headings import Heading
from cataloguing.visibility.reading import UnitInContext
from core.elements.declaration import Statement
from core.elements.parts import spans_of
from core.models import Institution
from core.vocabularies.rights_statements import NOT_EVALUATED
from core.web.http import site_url
from exports.formats.common import code_lists
from exports.formats.common.addresses import web_address
from exports.formats.common.copies import copies_of
from exports.formats.common.findings import Finding, Rule
from exports.formats.common.inspection import Look
from exports.formats.common.source import Source
from exports.formats.common.wording import date_of, reading_of

NOT_PUBLIC = Rule(
    "not_public",
    _("The collection is not public, so nothing of it may leave the house."),
    _("Publish it, or lift the closure period that hides it. Units that are marked as internal stay internal."),
    is_error=True,
)
NOT_A_COLLECTION = Rule(
    "not_a_collection",
    _("This target takes whole collections only."),
    _("Name the collection that the unit belongs to."),
    is_error=True,
)
BAD_ISIL = Rule(
    "bad_isil",
    _("The institution's ISIL is not one that the recipient accepts."),
    _("Enter the ISIL that your national agency has assigned, such as DE-1a, in the institution's settings."),
    is_error=True,
    setting="isil",
)
NO_ADDRESS = Rule(
    "no_address",
    _("The catalogue has no public address, so the file cannot link back to it."),
    _("Whoever runs Konvolut can set KONVOLUT_URL and switch on the public catalogue."),
)
NO_TITLE = Rule(
    "no_title",
    _("There is no public title. The shelfmark or “[Ohne Titel]” is delivered in its place."),
    _("Enter a title."),
    "title",
)
NO_SHELFMARK = Rule(
    "no_shelfmark",
    _("There is no public shelfmark to order the unit by."),
    _("Enter a shelfmark, or have the missing ones numbered."),
    "shelfmark",
)
UNREAD_DATE = Rule(
    "unread_date",
    _("This date has no usable normal form. Its text is delivered, but a search by date will miss it."),
    _("Correct the date, or enter its normal form."),
    "dates",
)
OPEN_DATE = Rule(
    "open_date",
    _("The format takes no open or far-off range. The text is delivered without a normal form."),
    _("Enter a normal form with both ends, even if one is an estimate."),
    "dates",
)
UNKNOWN_CODE = Rule(
    "unknown_code",
    _("The format's list lacks this language or script code. The name is delivered without it."),
    _("Choose a broader code if the recipient is to filter by it."),
)
BAD_LINK = Rule(
    "bad_link",
    _("This link is no full web address, so recipients cannot follow it."),
    _("Enter the whole address, starting with https://."),
    "digital_copies",
)
NO_RIGHTS = Rule(
    "no_rights",
    _("The digital copy has no rights statement."),
    _("Enter one with the link, or one for all copies in the institution's settings."),
    "digital_copies",
    option="--copy-licence",
)
FILES_WITHOUT_ADDRESS = Rule(
    "files_without_address",
    _("This unit has public files, but the catalogue has no public address. It is delivered without links to them."),
    _("Whoever runs Konvolut can set KONVOLUT_URL."),
)
FILES_SWITCHED_OFF = Rule(
    "files_switched_off",
    _("This unit has released files, but the public catalogue is switched off. It is delivered without links to them."),
    _("Switch on the public catalogue in the administration."),
)
FILES_NOT_EVALUATED = Rule(
    "files_not_evaluated",
    _("Public files of this unit are delivered with the statement that their copyright has not been evaluated."),
    _("Choose a rights statement for the files, or one for all copies in the institution's settings."),
)


def public_address(source: Source) -> Iterator[Finding]:
    if not source.base_url:
        yield Finding(NO_ADDRESS)


def files_without_links(source: Source) -> Iterator[Look]:
    if not source.base_url:
        yield _files_switched_off if site_url() else _files_without_address


def _files_switched_off(unit: UnitInContext) -> list[Finding]:
    return [Finding(FILES_SWITCHED_OFF, unit)] if unit.has_files else []


def _files_without_address(unit: UnitInContext) -> list[Finding]:
    return [Finding(FILES_WITHOUT_ADDRESS, unit)] if unit.has_files else []


def rights_in_files(unit: UnitInContext) -> Iterator[Finding]:
    if any(file.rights == NOT_EVALUATED for file in unit.public_files):
        yield Finding(FILES_NOT_EVALUATED, unit)


def isil(institution: Institution) -> Iterator[Finding]:
    if not code_lists.ISIL.fullmatch(institution.isil):
        yield Finding(BAD_ISIL, detail=institution.isil)


def title(unit: UnitInContext) -> Iterator[Finding]:
    if "title" not in unit.description:
        yield Finding(NO_TITLE, unit)


def dates(unit: UnitInContext) -> Iterator[Finding]:
    for date in unit.get("dates"):
        if is_unread(date):
            yield Finding(UNREAD_DATE, unit, date_of(date))


def links(unit: UnitInContext) -> Iterator[Finding]:
    for link in unit.get("digital_copies"):
        if not web_address(link["url"]):
            yield Finding(BAD_LINK, unit, link["url"])


DESCRIPTIONS = (title, dates, links)


def open_dates(unit: UnitInContext) -> Iterator[Finding]:
    for date in unit.get("dates"):
        if is_open(date):
            yield Finding(OPEN_DATE, unit, date_of(date))


def unknown_codes(unit: UnitInContext) -> Iterator[Finding]:
    """The DDB's schema and the 2008 edition of EAD's, which Kalliope's files must pass, have the same lists."""
    for name, known in (("languages", code_lists.LANGUAGES), ("scripts", code_lists.SCRIPTS)):
        for statement in unit.get(name):
            if "code" in statement and statement["code"] not in known:
                yield Finding(UNKNOWN_CODE, unit, statement["code"], name)


def without_gnd(rule: Rule, unit: UnitInContext, names: Iterable[Heading], seen: set[int]) -> Iterator[Finding]:
    """Each name once, with the first unit that has it. `seen` gathers the records that have been reported."""
    for heading in names:
        if not heading.gnd_id and heading.pk not in seen:
            seen.add(heading.pk)
            yield Finding(rule, unit, str(heading))


def rights(unit: UnitInContext, rule: Rule = NO_RIGHTS) -> Iterator[Finding]:
    return (Finding(rule, unit, copy.url) for copy in copies_of(unit) if not copy.rights)


def is_unread(date: Statement) -> bool:
    return not spans_of([date]) and not reading_of(date).undated


def is_open(date: Statement) -> bool:
    """EAD's normal form also ends with the year 2999."""
    return any(not span.is_closed or span.end >= "3" for span in spans_of([date]))
