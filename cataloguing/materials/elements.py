"""The elements as a unit's form has them: with the sub-elements, and each as wide as its content."""

from collections.abc import Iterator
from dataclasses import replace

from cataloguing.description.elements import ELEMENTS
from cataloguing.materials.sub_elements import SUB_ELEMENTS
from core.elements.declaration import FULL_WIDTH, Element, table

_NARROW = {
    2: ("box", "folder"),
    3: ("shelfmark", "notation"),
    4: (
        *("holding_type", "extent", "resource_types", "content_types", "media_types", "carrier_types", "languages"),
        *("scripts", "dimensions", "material", "writing_substance", "binding", "technique", "stage", "genres"),
        *("finding_aid_languages", "not_applicable", "origins"),
    ),
    6: (
        *("containers", "location", "dates", "illustrations", "condition", "restoration", "finding_aid_authors"),
        *("writers", "addressees", "photographers", "depicted"),
    ),
}
_WIDTHS = {name: width for width, names in _NARROW.items() for name in names}
"""Where no layout places them."""


def _elements() -> Iterator[Element]:
    for name, element in ELEMENTS.items():
        yield from (sub.element() for sub in SUB_ELEMENTS.values() if sub.whole == name)
        if name == "dates":  # most dates are those of the making, and need no kind
            yield replace(element, parts=tuple(replace(part, minor=part.name != "text") for part in element.parts))
        elif name == "genres":
            yield replace(element, label=element.main.label)  # its whole name is wider than its content
        else:
            yield element


FORM_ELEMENTS = table(replace(element, width=_WIDTHS.get(element.name, FULL_WIDTH)) for element in _elements())
