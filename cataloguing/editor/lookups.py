"""What a unit's page needs in several places, read once for each request."""

from collections.abc import Iterable
from functools import cached_property

from django.http import QueryDict

from authority.description.headings import Heading, headings_of
from cataloguing.description.links import linked_records
from cataloguing.materials.choosing import Kind, Materials
from cataloguing.materials.elements import FORM_ELEMENTS
from cataloguing.materials.kinds import LETTER, Material
from cataloguing.operations.keep_preferences import keep_pins, pins_of
from core.elements.declaration import Description
from core.models import User


class FormLookups:
    """The institution's forms, the user's pins, and the headings of linked records."""

    def __init__(self, user: User, institution_id: int) -> None:
        self.user, self._institution_id = user, institution_id
        self._headings: dict[int, Heading] = {}
        self._pins: dict[str, set[str]] = {}

    @cached_property
    def materials(self) -> Materials:
        return Materials(self._institution_id)

    def kind_of(self, level: str, description: Description) -> Kind:
        return self.materials.kind_of(level, description, self.headings(linked_records([description])))

    def headings(self, pks: Iterable[int]) -> dict[int, Heading]:
        wanted = set(pks)
        self._headings |= headings_of(wanted - self._headings.keys())
        return {pk: self._headings[pk] for pk in wanted & self._headings.keys()}

    def pins(self, material: Material) -> set[str]:
        if (board := _pinboard(material)) not in self._pins:
            self._pins[board] = pins_of(self.user, board)
        return self._pins[board]

    def keep_sent_pins(self, material: Material, sent: QueryDict) -> None:
        """The pins of elements that the form did not offer stay. A draft that is only to be shown changes none."""
        offered, old = {name for name in FORM_ELEMENTS if f"{name}.seen" in sent}, self.pins(material)
        new = (old - offered) | (offered & set(sent.getlist("pin")))
        if new != old and "restore" not in sent:
            self._pins[_pinboard(material)] = new
            keep_pins(_pinboard(material), new, by=self.user)


def _pinboard(material: Material) -> str:
    return "letter" if material is LETTER else "unit"
