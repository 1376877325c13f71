"""Lists in words how the GND's present description of a record differs from the stored one."""

from dataclasses import dataclass

from django.utils.translation import gettext as _

from authority.description.elements import ELEMENTS
from authority.gnd.entities import AUTHORS, RELATIONS
from authority.gnd.territories import TERRITORY
from authority.search.identifiers import FORMER_NUMBERS
from core.elements.declaration import Description, Statement
from core.elements.display import main_text


@dataclass(frozen=True)
class GndDifference:
    label: str
    removed: list[str]
    added: list[str]


def differences(old: Description, new: Description) -> list[GndDifference]:
    found = []
    for name in old | new:
        before, after = old.get(name, []), new.get(name, [])
        removed = [_text(name, statement) for statement in before if statement not in after]
        added = [_text(name, statement) for statement in after if statement not in before]
        if removed or added:
            found.append(GndDifference(_label(name), removed, added))
    return found


def _label(name: str) -> str:
    others = {
        RELATIONS: _("Relations"),
        AUTHORS: _("Author of the work"),
        TERRITORY: _("Kind"),
        FORMER_NUMBERS: _("Former GND numbers"),
    }
    return str(ELEMENTS[name].label) if name in ELEMENTS else others.get(name, name)


def _text(name: str, statement: Statement) -> str:
    if name == "coordinates":
        return f"{statement['latitude']}, {statement['longitude']}"
    text = main_text(ELEMENTS[name], statement, {}) if name in ELEMENTS else statement["text"]
    return f"{text} ({statement['kind']})" if "kind" in statement else text
