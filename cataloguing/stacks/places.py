"""The tree of an institution's places. It is small, and so is read whole."""

from cataloguing.models.stacks import StoragePlace

SEPARATOR = ", "


class Places:
    def __init__(self, institution_id: int) -> None:
        self.by_pk = {place.pk: place for place in StoragePlace.objects.filter(institution=institution_id)}

    def line(self, pk: int | None) -> list[StoragePlace]:
        """From the building down to this place."""
        line = []
        while pk:
            line.append(self.by_pk[pk])
            pk = line[-1].parent_id
        return line[::-1]

    def text(self, pk: int | None) -> str:
        """As a unit's `location` says it."""
        return SEPARATOR.join(place.name for place in self.line(pk))
