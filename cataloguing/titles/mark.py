"""The mark of a built title. It lies in the title's `origin` and repeats the text, so any other text voids it."""

from core.elements.declaration import ORIGIN, Description, Statement
from core.elements.statements import without

_BUILT = "built"


def marked(text: str) -> Statement:
    return {"text": text, ORIGIN: {_BUILT: text}}


def has_built_title(description: Description) -> bool:
    title = next(iter(description.get("title", ())), Statement())
    return ORIGIN in title and "text" in title and title[ORIGIN].get(_BUILT) == title["text"]


def with_built_title(description: Description, text: str) -> Description:
    """The title keeps its other parts."""
    title, *further = description["title"]
    return description | {"title": [title | marked(text), *further]}


def without_mark(description: Description) -> Description:
    titles = description.get("title", ())
    if not any(map(_bears_mark, titles)):
        return description
    return description | {"title": [without(title, ORIGIN) if _bears_mark(title) else title for title in titles]}


def _bears_mark(title: Statement) -> bool:
    return _BUILT in title.get(ORIGIN, ())
