"""Keeps the layout of an old finding aid under a name, and deletes it."""

from django.utils.translation import gettext_noop

from core.accounts.rights import By, Right
from core.history.recording import changing
from exports.imports.documents.corrections import Layout
from exports.models.documents import ListLayout
from exports.tracked.layouts import LIST_LAYOUTS


def keep_list_layout(name: str, layout: Layout, institution_id: int, *, by: By) -> None:
    """It replaces the institution's layout of the same name."""
    with changing(by, gettext_noop("Layout kept"), Right.IMPORT_EXPORT, institution_id, name) as log:
        known = ListLayout.objects.filter(institution=institution_id, name=name).first()
        kept = known or ListLayout(institution_id=institution_id, name=name)
        kept.layout = layout
        LIST_LAYOUTS.save(log, kept)


def delete_list_layout(kept: ListLayout, *, by: By) -> None:
    with changing(by, gettext_noop("Layout deleted"), Right.IMPORT_EXPORT, kept.institution_id, kept.name) as log:
        LIST_LAYOUTS.remove(log, [kept.pk])
