"""The ways in which archives have typed their lists. Each types the body of one, and notes its key."""

import re
from itertools import count, zip_longest
from string import ascii_lowercase, ascii_uppercase

from tests.documents.typescript import wrapped


def _walk(typist, group, number_of, type_heading, path=(), parent=None):
    """Types the headings, and yields each item with its parent in the key and its place in the tree."""
    for position, item in enumerate(group.items, 1):
        yield item, parent, (*path, position)
    for position, inner in enumerate(group.groups, 1):
        number = number_of((*path, position))
        index = typist.heading(number, inner.title, parent)
        type_heading(number, inner.title, len(path), index)
        yield from _walk(typist, inner, number_of, type_heading, (*path, position), index)


def _decimal(path):
    return "".join(f"{number}." for number in path)


def _outline(path):
    number, letter = path[-1], ascii_lowercase[(path[-1] - 1) % 26]
    roman = ("I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X")[(number - 1) % 10]
    return (f"{roman}.", f"{letter.upper()}.", f"{letter})", f"({letter})")[len(path) - 1]


def _unnumbered(_path):
    return ""


def _notes(typist, item, **setting):
    for kind, lines in item.notes:
        for index, line in enumerate(lines):
            typist.type(line if index else f"{typist.label(kind)} {line}", **setting)


def margin(typist, top):
    """Running numbers in the margin, date and extent in columns at the right, and decimal headings."""

    def heading(number, title, depth, index):
        size = (14, 12, 11, 11)[depth]
        typist.type(f"{number}\t{title}", stops=(50,), is_bold=True, size=size, space_before=16, label=index)

    numbers = typist.running_numbers()
    for item, parent, _path in _walk(typist, top, _decimal, heading):
        number = next(numbers)
        date = typist.entry(number, item, parent)
        typist.type(f"{number}\t{item.title}\t{date}\t{item.extent}", stops=(50, 315, 410), space_before=7)
        _notes(typist, item, left=50, size=10)


def decimal(typist, top):
    """Entries are numbered like the headings, and only bold type tells them apart. The date hangs on by a comma."""

    def heading(number, title, _depth, index):
        typist.empty_line()
        typist.type(f"{number}\t{title}", stops=(70,), is_bold=not typist.slips(), label=index)

    for item, parent, path in _walk(typist, top, _decimal, heading):
        number = _decimal(path)[: -1 if typist.slips(0.05) else None]
        text = ", ".join(filter(None, (item.title, typist.entry(number, item, parent))))
        typist.type(f"{number}\t{text}" + f" ({item.extent})" * bool(item.extent), stops=(70,), space_before=4)
        _notes(typist, item, left=85)


def letter_and_number(typist, top):
    """`B 27`, by the letter of the main group. A box number at the right holds for the entries that follow."""

    def heading(number, title, depth, index):
        if depth:
            typist.type(title, left=45, is_bold=depth == 1, size=(12, 12, 10)[depth - 1], space_before=14, label=index)
        else:
            text = f"{number}\t{title}"
            typist.type(text, stops=(45,), is_bold=True, size=14, starts_page=True, label=index)

    def letter(path):
        return ascii_uppercase[path[0] - 1] if len(path) == 1 else ""

    numbers, boxes = {}, count(1)
    for index, (item, parent, path) in enumerate(_walk(typist, top, letter, heading)):
        number = f"{letter(path[:1])} {next(numbers.setdefault(path[0], typist.running_numbers()))}"
        date = typist.entry(number, item, parent)
        box = f"Schachtel {next(boxes)}" if index % 23 == 0 else ""
        text = f"{typist.with_stray_blanks(number)}\t{item.title}\t{box}"
        typist.type(text, stops=(45, 390), is_first_bold=True, space_before=7)
        _notes(typist, item, left=60)
        typist.type("; ".join(filter(None, (date, item.extent))), left=45)


def full_shelfmarks(typist, top):
    """No styles: tabs and blanks for columns, empty lines for space, and the numbers in the order of accession."""

    def heading(number, title, depth, index):
        typist.empty_line()
        typist.type(f"{number} {title}", is_bold=True, size=12 if depth else 14, label=index)
        typist.empty_line()

    numbers = list(range(1, len(list(top.all_items())) + 1))
    typist.chance.shuffle(numbers)
    for item, parent, _path in _walk(typist, top, lambda path: _decimal(path)[:-1], heading):
        shelfmark = f"NL Koch / {numbers.pop()}"
        date = typist.entry(shelfmark, item, parent)
        gap = "      " if typist.slips(0.04) else "\t"
        typist.type(f"{typist.with_stray_blanks(shelfmark)}{gap}{item.title}", stops=(106,))
        _notes(typist, item, left=106)
        typist.type(f"\t{date}\t{item.extent}", stops=(106, 354))
        typist.empty_line()


def styles(typist, top):
    """A paragraph with a named style for each field, of which some are set by hand to look alike."""

    def heading(number, title, depth, index):
        look = {"is_bold": True, "size": (16, 13, 12, 11)[depth], "space_before": 12, "label": index}
        typist.type(f"{number} {title}", style="" if typist.slips() else f"heading {depth + 1}", **look)

    def styled(name):
        return "" if typist.slips(0.02) else name

    numbers = typist.running_numbers()
    for item, parent, _path in _walk(typist, top, lambda path: _decimal(path)[:-1], heading):
        shelfmark = f"Nr. {next(numbers)}"
        date = typist.entry(shelfmark, item, parent)
        typist.type(typist.with_stray_blanks(shelfmark), style=styled("Signatur"), is_bold=True, space_before=10)
        typist.type(item.title, style=styled("Aktentitel"), left=28)
        _notes(typist, item, style=styled("Vermerk"), left=42, size=10)
        for label, text in (("Laufzeit", date), ("Umfang", item.extent)):
            if text:
                typist.type(f"{label}: {text}", style=styled("Angaben"), left=28, size=10)


def outline(typist, top):
    """`I.` > `A.` > `a)` > `1.`, all numbered by the word processor. The date stands in brackets or after a dash."""

    def heading(number, title, depth, index):
        look = {"is_bold": depth < 2, "size": 13 if depth == 0 else 11, "space_before": 12, "label": index}
        typist.type(f"{number}\t{title}", left=14 * depth, stops=(14 * depth + 28,), list_level=depth, **look)

    for number, (item, parent, _path) in enumerate(_walk(typist, top, _outline, heading), 1):
        date = typist.entry(f"{number}.", item, parent)
        text = " – ".join(filter(None, (item.title, date, item.extent)))
        typist.type(f"{number}.\t{text}", left=56, stops=(90,), list_level=4, space_before=3)
        _notes(typist, item, left=90)


def typewriter(typist, top):
    """Year and number, each line ended by hand, words broken by hand, and capitals for the main headings."""

    def heading(number, title, depth, index):
        typist.empty_line()
        if not depth:
            title = title.upper()
            typist.key[index] = typist.key[index]._replace(title=title)
        typist.type(f"{number} {title}", label=index)
        typist.empty_line()

    numbers = {}
    for item, parent, _path in _walk(typist, top, _outline, heading):
        year = [*re.findall(r"\b1[89]\d\d\b", item.date), "1900"][0]
        number = f"{year}.{next(numbers.setdefault(year, count(1)))}"
        date = wrapped(typist.entry(number, item, parent), 18)
        for row in zip_longest([number], wrapped(item.title, 42), date, fillvalue=""):
            typist.type("\t".join(row).rstrip(), stops=(60, 336))
        for kind, lines in item.notes:
            for line in wrapped(f"{typist.label(kind)} {'; '.join(lines)}", 40):
                typist.type(line, left=72)
        if item.extent:
            typist.type(item.extent, left=60)
        typist.empty_line()


def letter_columns(typist, top):
    """A list of letters under the names of their writers, with columns for place, date and extent."""

    def heading(_number, title, _depth, _index):
        typist.type(title, is_bold=True, space_before=12)

    numbers = typist.running_numbers()
    for item, parent, _path in _walk(typist, top, _unnumbered, heading):
        number = next(numbers)
        text = "\t".join((number, item.title, item.place, typist.entry(number, item, parent), item.extent))
        typist.type(text, stops=(42, 235, 315, 395), size=10, space_before=4)


def letter_blocks(typist, top):
    """Letters with their own shelfmarks, a line for place and date, and a summary."""

    def heading(_number, title, _depth, index):
        typist.type(title, is_bold=True, is_centred=True, size=13, space_before=12, label=index)
        typist.empty_line()

    for item, parent, _path in _walk(typist, top, _unnumbered, heading):
        date = typist.entry(item.shelfmark, item, parent)
        typist.type(typist.with_stray_blanks(item.shelfmark), is_bold=not typist.slips())
        typist.type(item.title)
        typist.type(", ".join(filter(None, (item.place, date))) + f". – {item.extent}" * bool(item.extent))
        if item.summary:
            typist.type(item.summary, left=20, size=10)
        _notes(typist, item, left=20, size=10)
        typist.empty_line()


def no_numbers(typist, top):
    """Only space and a hanging indent show where an entry begins."""

    def heading(_number, title, depth, index):
        typist.type(title, is_bold=True, size=(16, 14, 12, 11)[depth], space_before=16, label=index)

    for item, parent, _path in _walk(typist, top, _unnumbered, heading):
        date = typist.entry("", item, parent)
        typist.type(f"{item.title}\t{date}", stops=(345,), space_before=7)
        _notes(typist, item, left=20, size=10)
