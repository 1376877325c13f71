"""The units of a work on its page in the editor."""

from collections.abc import Sequence
from typing import NamedTuple

from django.http import HttpResponse
from django.template.loader import render_to_string
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from authority.editor.views.selection import existing
from authority.models import Record
from authority.sharing.access import relations_for
from authority.works.authors import WorkAuthor, authors_by_work
from cataloguing.description.works import cited_in, meant_by
from cataloguing.models import Unit
from cataloguing.models.links import readable_links
from cataloguing.operations.follow_work_authors import drop_cited_authors
from cataloguing.usage.work_layout import VERSION, Group, layout_of
from cataloguing.visibility.restrictions import Restriction, restrictions_on
from core.elements.declaration import INTERNAL, first_text
from core.history.notices import notify
from core.vocabularies.lists import shown_term
from core.web.http import EditorRequest, go_to


class _Row(NamedTuple):
    unit: Unit
    restrictions: Sequence[Restriction]
    details: list[str]
    is_internal: bool
    other_authors: list[str]
    """Whom its link names that the work does not have."""


def work_section(request: EditorRequest, work: Record) -> str:
    layout = layout_of(request, work.pk, readable_links(request.user), is_public=False)
    shown = layout.shown()
    units = Unit.stored.prefetch_related("collection").in_bulk([pk for _group, pks in shown for pk in pks])
    restrictions = restrictions_on(unit.path for unit in units.values())
    authors = authors_by_work([work.pk], relations_for(request.user)).get(work.pk, [])
    groups = [
        (group, [_row(units[pk], restrictions[units[pk].path], work, group, authors) for pk in pks if pk in units])
        for group, pks in shown
    ]
    context = {
        "record": work,
        "layout": layout,
        "page": layout.page,
        "groups": groups,
        "has_authors": bool(authors),
        "names_other_authors": any(row.other_authors for _group, rows in groups for row in rows),
    }
    return render_to_string("cataloguing/usage/_work.html", context, request)


def _row(
    unit: Unit, restrictions: Sequence[Restriction], work: Record, group: Group, authors: list[WorkAuthor]
) -> _Row:
    description = unit.description
    links = [link for name in ("works", "subjects") for link in description.get(name, ()) if link["record"] == work.pk]
    details = [
        *(shown_term("work_roles", role) for link in links for role in link.get("roles", ()) if role != VERSION),
        shown_term("stages", first_text(description, "stage")),
        first_text(description, "extent"),
        *(text for link in links for text in (link.get("dates", ""), link.get("note", ""))),
    ]
    others = [str(author) for link in links for author in cited_in(link) if not meant_by(author, authors)]
    shown = [text for text in dict.fromkeys(details) if text not in ("", group.label)]
    return _Row(unit, restrictions, shown, all(INTERNAL in link for link in links), others)


@require_POST
def cite_own_authors(request: EditorRequest, pk: int) -> HttpResponse:
    work = existing(request, pk)
    drop_cited_authors(work, by=request.user)
    notify(request, _("Your units now cite “%(name)s” with its own authors.") % {"name": work})
    return go_to(request, work.get_absolute_url())
