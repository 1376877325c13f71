"""What the workbench calls each role and field, and the key that gives it. The keys follow the German words."""

from typing import NamedTuple

from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy
from django_stubs_ext import StrOrPromise

from exports.imports.documents.outline import Field, Role


class Tool(NamedTuple):
    label: StrOrPromise
    key: str


ROLES = {
    Role.HEADING: Tool(pgettext_lazy("line", "Heading"), "1"),
    Role.ENTRY: Tool(pgettext_lazy("line", "Entry"), "2"),
    Role.CONTINUATION: Tool(pgettext_lazy("line", "Continuation"), "3"),
    Role.BOX: Tool(pgettext_lazy("line", "Box"), "4"),
    Role.PREFACE: Tool(pgettext_lazy("line", "Preface"), "5"),
    Role.LEFT_OUT: Tool(pgettext_lazy("line", "Left out"), "0"),
}
FIELDS = {
    Field.SHELFMARK: Tool(_("Shelfmark"), "S"),
    Field.TITLE: Tool(_("Title"), "T"),
    Field.DATES: Tool(pgettext_lazy("words", "Date"), "D"),
    Field.EXTENT: Tool(_("Extent"), "U"),
    Field.CONTAINS: Tool(pgettext_lazy("words", "Contains"), "E"),
    Field.ALSO_CONTAINS: Tool(pgettext_lazy("words", "Also includes"), "I"),
    Field.WRITER: Tool(pgettext_lazy("words", "Writer"), "V"),
    Field.ADDRESSEE: Tool(pgettext_lazy("words", "Addressee"), "A"),
    Field.PLACE: Tool(pgettext_lazy("words", "Place"), "O"),
    Field.BOX: Tool(pgettext_lazy("line", "Box"), "K"),
    Field.FOLDER: Tool(pgettext_lazy("words", "Folder"), "M"),
    Field.NOTE: Tool(pgettext_lazy("words", "Note"), "B"),
    Field.LANGUAGE: Tool(pgettext_lazy("words", "Language"), "P"),
    Field.SUBJECT: Tool(pgettext_lazy("words", "Subject"), "W"),
    Field.LABEL: Tool(pgettext_lazy("words", "Name of a field"), "F"),
}
FIELD_NAMES = {field: tool.label for field, tool in FIELDS.items()} | {Field.NOTATION: _("Notation")}
"""A notation needs no key, since the number of every heading is one."""
