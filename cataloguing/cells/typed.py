"""Puts the text of a cell into a unit's draft. The parts that the cell does not show stay as they were."""

import re
from collections import deque
from collections.abc import Iterable, Sequence

from django.utils.translation import gettext as _
from rapidfuzz import fuzz

from cataloguing.cells.closures import brief_closure_entry, with_closure_entry
from cataloguing.cells.columns import LEVEL, Column
from cataloguing.cells.markup import reworded
from cataloguing.cells.names import CellNames
from cataloguing.cells.relations import with_relation_entry
from cataloguing.cells.text import cell_text, entries_of, entry_text, joined_entries, tidy
from cataloguing.cells.words import audience_named, level_named, refuse_choice
from cataloguing.description.cleaning import compute_closure_ends, reference_problems
from cataloguing.description.levels import Audience, Level
from cataloguing.description.references import REFERENCE_ELEMENTS
from cataloguing.models import UnitDraft
from core.elements.cleaning import LONGEST_LINE, LONGEST_PROSE, MOST_STATEMENTS, as_typed, clean_statements
from core.elements.declaration import INTERNAL, NONE_DERIVED, Statement, Value, as_statement, parts_of
from core.elements.display import part_shown
from core.elements.parts import TEXT
from core.elements.statements import without
from core.errors import Refused
from core.history.recording import Log
from core.models import Institution
from core.text.folding import fold
from core.text.prose import prose_from_text
from core.vocabularies.actor_roles import role_key
from core.vocabularies.lists import stored_term

_WORD = re.compile(r"\w+")
_DESCRIBED_LINK = re.compile(r"(\S+) \[(.+)\]")


def complete(log: Log, drafts: Sequence[UnitDraft], names: CellNames, institution: Institution) -> None:
    """What is left to do between `fill_cell` and saving."""
    names.save_for(log, drafts, institution)
    for draft in drafts:
        compute_closure_ends(draft)


def is_unchanged(draft: UnitDraft, column: Column, text: str, names: CellNames) -> bool:
    return _reads_as(draft, column, _shown_in(draft, column), text, names)


def _shown_in(draft: UnitDraft, column: Column) -> list[Statement]:
    return column.statements(draft.description) if column.name in draft.description else []


def _reads_as(draft: UnitDraft, column: Column, shown: list[Statement], text: str, names: CellNames) -> bool:
    if not (shown if column.is_element else draft.level):
        return not (text and tidy(column, text))
    if column.is_element:
        ways = (True, False) if column.is_link else (True,)
        cells = [joined_entries(column, shown, names.headings, numbers=numbers) for numbers in ways]
        cells += map(brief_closure_entry, shown) if column.name == "closure" else ()
    else:
        cells = [cell_text(column, draft, names.headings)]
    return text in cells or tidy(column, text) in (tidy(column, cell) for cell in cells)


def fill_cell(draft: UnitDraft, column: Column, text: str, names: CellNames) -> None:
    """Writes nothing to the database. `names` must have been prepared for this draft and this text."""
    if len(text) > (longest := LONGEST_PROSE if column.is_prose else LONGEST_LINE):
        raise Refused(_("The text is longer than %(count)s characters. Split it.") % {"count": longest})
    shown = _shown_in(draft, column)
    if _reads_as(draft, column, shown, text, names):
        return
    if column == LEVEL:
        draft.level = level_named(text) or refuse_choice(text, Level.labels)
    elif not column.is_element:
        draft.audience = audience_named(text) or refuse_choice(text, Audience.labels)
    else:
        stored = draft.description.get(column.name, [])
        texts = [tidy(column, entry_text(column, statement, names.headings)) for statement in shown]
        bare = [entry_text(column, link, names.headings, numbers=False) for link in shown] if column.is_link else []
        entries = entries_of(
            column, text, [*texts, *bare, *(names.whole_names(column, text) if column.is_link else ())]
        )
        if len(entries) > max(MOST_STATEMENTS, len(shown)):
            raise Refused(_("A cell takes at most %(count)s entries.") % {"count": MOST_STATEMENTS})
        if column.is_link:
            known = dict(zip([*bare, *texts], [link["record"] for link in shown] * 2, strict=True))
            records = [
                pk for e in entries for pk in ([known[e]] if e in known else names.records_in(column, e, stored))
            ]
            statements = _relinked(column, stored, list(dict.fromkeys(records)))
        elif column.is_prose and column.element.repeatable:  # canonical already, and slow to clean
            statements = column.replaced(stored, _rewritten(column, entries, shown, texts))
        elif not stored and column.element.main is TEXT:
            statements = [{"text": entry} | column.blank_statement() for entry in entries]
        elif column.element.repeatable:  # the statements of other columns need no cleaning
            rewritten = _rewritten(column, entries, shown, texts)
            statements = column.replaced(stored, clean_statements(column.element, rewritten, shown))
        else:
            rewritten = _rewritten(column, entries, shown, texts)
            statements = clean_statements(column.element, column.replaced(stored, rewritten), stored)
        if column.name in REFERENCE_ELEMENTS and (
            problems := reference_problems({column.name: statements}, draft, names.by)
        ):
            raise Refused(problems[0].message)
        draft.description[column.name] = statements
        if not statements:
            del draft.description[column.name]


def _rewritten(column: Column, entries: list[str], shown: list[Statement], texts: list[str]) -> list[Statement]:
    if not shown:
        return [_statement(column, entry, column.blank_statement(), "") for entry in entries]
    left = dict(enumerate(texts))
    former: dict[int, int] = {}
    for place, entry in enumerate(entries):
        if (same := next((index for index, text in left.items() if text == entry), None)) is not None:
            former[place] = same
            del left[same]
    edited = [place for place in range(len(entries)) if place not in former]
    if len(edited) == len(left):
        former |= zip(edited, left, strict=True)
    else:
        likeness = ((fuzz.ratio(entries[p], text), p, index) for p in edited[:50] for index, text in left.items())
        for score, place, index in sorted(likeness, reverse=True):
            if score >= 50 and place not in former and left.pop(index, None) is not None:
                former[place] = index
    return [
        _statement(column, entry, shown[former[place]], texts[former[place]])
        if place in former
        else _statement(column, entry, column.blank_statement(), "")
        for place, entry in enumerate(entries)
    ]


def _statement(column: Column, entry: str, former: Statement, former_text: str) -> Statement:
    if entry == former_text:
        return former
    if column.is_prose:
        keeps_markup = former_text and not column.as_html
        return former | {"text": reworded(former["text"], entry) if keeps_markup else _prose(column, entry)}
    if column.name == "digital_copies" and (described := _DESCRIBED_LINK.fullmatch(entry)):
        return former | {"url": described[1], "text": described[2]}
    if column.name == "related_units":
        return with_relation_entry(former, entry)
    if column.name == "closure":
        return with_closure_entry(former, entry)
    typed = as_typed(column.element, former) if former_text else former
    if not _is_respelt(former_text, entry):
        typed = without(typed, *(part.name for part in column.element.parts if part.derive))
    return as_statement(typed | {column.element.main.name: stored_term(column.element.main.vocabulary, entry)})


def _prose(column: Column, entry: str) -> str:
    return entry if column.as_html else prose_from_text(entry)


def _is_respelt(old: str, new: str) -> bool:
    """The same words. Only then is a normal form or code that someone set by hand sure to hold."""
    return _WORD.findall(fold(old)) == _WORD.findall(fold(new))


def _relinked(column: Column, stored: list[Statement], records: list[int]) -> list[Statement]:
    """A name that leaves the column of one role keeps its other roles; one that enters it gains a role.

    A name that is typed over another takes its place, and in the column of all roles its roles too.
    """
    leaving = [link for link in stored if column.shows(link) and link["record"] not in records]
    entering = set(records) - {link["record"] for link in stored if column.shows(link)}
    is_exchange = column.only is None and len(leaving) == len(entering) == 1 and "roles" in leaving[0]
    inherited = {"roles": leaving[0]["roles"]} if is_exchange else {}
    links = [_without_role(column, link, records) for link in stored]
    vacated = deque(at for at, link in enumerate(links) if not link)
    present = {link["record"] for link in links if link and column.shows(link)}
    others = {link["record"]: at for at, link in enumerate(links) if link and (INTERNAL in link) == column.internal}
    for record in records:
        if record in present:
            continue
        new = as_statement({"record": record} | inherited | column.blank_statement())
        if column.only and (at := others.get(record)) is not None and links[at].get("roles"):
            links[at] = links[at] | {"roles": [*links[at]["roles"], column.only]}
        elif vacated:
            links[vacated.popleft()] = new
        else:
            links.append(new)
    links = [link for link in links if link]
    shown, order = [link for link in links if column.shows(link)], {record: at for at, record in enumerate(records)}
    return column.replaced(links, sorted(shown, key=lambda link: order[link["record"]]))


def _without_role(column: Column, link: Statement, staying: list[int]) -> Statement:
    if link["record"] in staying or not column.shows(link):
        return link
    roles = [role for role in link.get("roles", ()) if column.only and role_key(role) != role_key(column.only)]
    return link | {"roles": roles} if roles else {}


def unshown_parts(column: Column, statements: Iterable[Statement]) -> list[str]:
    """Each in words, such as `Remark: ascertained`. What follows from the text or from the column is none of them."""
    return list(dict.fromkeys(words for statement in statements for words in _unshown(column, statement)))


def lost_parts(column: Column, before: Sequence[Statement], after: Sequence[Statement]) -> list[str]:
    """Those that an edit of the text has taken along. `before` and `after` are all of the element's statements."""
    kept = unshown_parts(column, (statement for statement in after if statement not in before))
    gone = (statement for statement in before if statement not in after and column.shows(statement))
    return [words for words in unshown_parts(column, gone) if words not in kept]


def _unshown(column: Column, statement: Statement) -> Iterable[str]:
    if column.name == "closure":  # its cell says all
        return
    element, typed = column.element, parts_of(as_typed(column.element, statement))
    shown = next((part for part in element.parts if part.essential and part.name in statement), None)
    for part in element.parts:
        if part is shown or part.name == "relation" or (value := typed.get(part.name, NONE_DERIVED)) == NONE_DERIVED:
            continue
        own = role_key(column.only or "") if part.name == column.qualifier else None
        if part.value is Value.FLAG:
            yield str(part.label)
        elif part.value is Value.TERMS:
            yield from (f"{part.label}: {part_shown(part, [term], {})}" for term in value if role_key(term) != own)
        elif not own:
            yield f"{part.label}: {part_shown(part, value, {})}"
