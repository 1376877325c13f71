"""A unit's `location` follows its box."""

from cataloguing.models.stacks import Box


def remember_place(box: Box, text: str) -> None:
    """Call this with the text of the box's place before that changes, and then save the box."""
    if text and text not in box.former_places:
        box.former_places = [*box.former_places, text]
