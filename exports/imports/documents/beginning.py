"""From an uploaded or pasted document to the page on which the work goes on."""

from dataclasses import asdict
from typing import TypedDict

from django.core.files.base import ContentFile

from cataloguing.description.levels import Audience
from cataloguing.models import Unit
from cataloguing.operations.add_units import add_collection
from cataloguing.visibility.gate import is_public
from core.accounts.rights import By, Right, require
from core.elements.declaration import Statement
from core.models import Institution
from exports.formats.documents.reading import is_mainly_table, read_document, read_pasted
from exports.imports.documents.corrections import Layout
from exports.imports.jobs import start_preview
from exports.imports.tables.importer import TableImporter, chosen_unit
from exports.imports.tables.plan import Choices
from exports.operations.work_on_lists import begin_list


class Wishes(TypedDict):
    """What the form for uploading has asked. A job stores it."""

    institution: int
    into: int
    """0 for a new collection, which gets `title` and `shelfmark`."""
    title: str
    shelfmark: str
    layout: Layout
    is_pasted: bool
    as_list: bool
    """Even if it is mainly a table."""


def begin(content: bytes, name: str, wishes: Wishes, *, by: By) -> str:
    """Gives the address of the workbench, or of a table's preview. A document that is refused leaves no collection."""
    require(by, Right.IMPORT_EXPORT, wishes["institution"])
    document = read_pasted(content.decode()) if wishes["is_pasted"] else read_document(content, name)
    into = destination_of(wishes, by)
    if is_mainly_table(document) and not wishes["as_list"]:
        choices, file = (
            asdict(Choices(into.pk, all_sheets=True, audience=first_audience(into))),
            ContentFile(content, name),
        )
        return start_preview(
            TableImporter, [file], choices, by=by, institution_id=into.institution_id
        ).get_absolute_url()
    return begin_list(document, name, into, wishes["layout"], by=by).get_absolute_url()


def first_audience(into: Unit) -> str:
    """Old lists name living people, so nothing goes into a public collection as public unless that is chosen."""
    return Audience.INTERNAL.value if is_public(into.hidden_until) else ""


def destination_of(wishes: Wishes, by: By) -> Unit:
    if wishes["into"]:
        return chosen_unit(wishes["into"], by)
    texts = {"title": wishes["title"], "shelfmark": wishes["shelfmark"]}
    description = {name: [Statement(text=text)] for name, text in texts.items() if text}
    return add_collection(Institution.objects.get(pk=wishes["institution"]), description, by=by)
