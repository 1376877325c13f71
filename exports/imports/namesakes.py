"""What every import's report says of new names that equal withdrawn ones, known ones, or each other."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from django.utils.translation import gettext as _

from authority.description.headings import Heading
from authority.resolving.namesakes import with_namesakes, words_of
from authority.resolving.resolver import Resolver
from authority.search.name_terms import plain_words
from exports.imports.report import ReportLine, some_quoted


def withheld_lines(names: Resolver, keys: Iterable[int], place: ReportLine) -> Iterator[ReportLine]:
    """For one entry, which names the records with these keys. `place` is a line that says only where it stands."""
    for pk in sorted(names.withheld.intersection(keys), reverse=True):
        message = _(
            "“%(name)s” equals a name that is withdrawn here, so its new record is withdrawn too. If it is the same, "
            "link it under “New names”; if not, publish it after the import. Titles and texts that name it stay as "
            "they are: reword them, or keep their units internal."
        )
        yield place._replace(message=message % {"name": names.headings[pk]})


def namesake_lines(names: Resolver, keys: Iterable[int]) -> Iterator[ReportLine]:
    """For the whole plan, which links to or makes the records with these keys."""
    new = [names.headings[pk] for pk in dict.fromkeys(keys) if pk < 0 and names.headings[pk].is_linkable]
    offered = {heading.name for heading in names.namesakes}  # a table's report names these with its own choice
    if known := [str(heading) for heading in with_namesakes(new, names.by) if heading.name not in offered]:
        message = _(
            "New names that equal a record which is here already: %(count)s (%(names)s). Each gets a second record, "
            "unless you link it under “New names”."
        )
        yield ReportLine(message % {"count": len(known), "names": some_quoted(known)})
    if turned := _turned(new):
        message = _(
            "New names that differ only in the order of their words: %(names)s. Each gets a record, unless you join "
            "them under “New names”."
        )
        yield ReportLine(message % {"names": some_quoted(turned)})


def _turned(new: list[Heading]) -> list[str]:
    spellings: dict[tuple[str, ...], dict[str, str]] = defaultdict(dict)
    for heading in new:
        spellings[heading.kind, *words_of(heading.name)].setdefault(" ".join(plain_words(heading.name)), heading.name)
    return [" = ".join(alike.values()) for alike in spellings.values() if len(alike) > 1]
