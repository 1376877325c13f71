"""Joins a record's own statements with the GND's, without those that both make."""

from authority.description.elements import ELEMENTS
from authority.description.identities import identity_of
from core.elements.declaration import INTERNAL, ORIGIN, Description, Statement, Value


def only_in_gnd(local: Description, from_gnd: Description) -> Description:
    """What the GND says and the record's own statements do not."""
    return {
        name: _not_repeated(name, local.get(name, []), found) for name, found in from_gnd.items() if name in ELEMENTS
    }


def joined(name: str, local: list[Statement], from_gnd: list[Statement]) -> list[Statement]:
    """Each statement once. An identifier that came without its address gets the GND's."""
    addresses = {_wording(statement): statement["url"] for statement in from_gnd if "url" in statement}
    own = [{"url": url} | s if (url := addresses.get(_wording(s))) else s for s in local] if addresses else local
    return own + _not_repeated(name, local, from_gnd)


def _not_repeated(name: str, local: list[Statement], from_gnd: list[Statement]) -> list[Statement]:
    """An internal statement hides nothing, or the gap would give it away."""
    public = [statement for statement in local if INTERNAL not in statement and not identity_of(statement)]
    if ELEMENTS[name].main.value is Value.PROSE:  # a file may join several paragraphs into one statement
        return [s for s in from_gnd if not any(s["text"] in own.get("text", "") for own in public)]
    said = set(map(_wording, public))
    return [statement for statement in from_gnd if _wording(statement) not in said]


def _wording(statement: Statement) -> str:
    """Without what only spells out another part: the address of a number, the text of a date."""
    ignored = (ORIGIN, "url" if "text" in statement else "", "text" if "normal" in statement else "")
    return repr(sorted(part for part in statement.items() if part[0] not in ignored))
