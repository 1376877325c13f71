"""A record's own page."""

from typing import Any

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render

from authority.description.identities import by_identity
from authority.description.kinds import IN_THESAURUS
from authority.description.wording import elements_for
from authority.duplicates.search import duplicates_of
from authority.gnd.relations import gnd_relations
from authority.gnd.repetitions import only_in_gnd
from authority.models import Record, Relation
from authority.models.relation import involving
from authority.relations.graph import graph_of
from authority.relations.roles import CATEGORIES
from authority.review.records import own_version
from authority.review.relations import own_relations_of
from authority.sharing.access import as_read_by, records_for
from authority.sharing.ownership import is_held_by_others, reading, withdrawer_of
from authority.sharing.revisions import changed_at
from authority.sharing.rights import may_edit, may_publish
from authority.store.records import missing
from authority.store.uses import all_uses, public_among, unit_counts
from authority.thesaurus.tree import broader_terms
from core.accounts.rights import By, Right, may
from core.elements.showing import shown_elements
from core.errors import InTrash
from core.web.http import EditorRequest

_NARROWER_SHOWN = 15


def record(request: EditorRequest, pk: int) -> HttpResponse:
    by, known = request.user, records_for(request.user)
    if not (found := known.select_related("institution").filter(pk=pk).first()):
        return _gone(request, pk)
    found, narrower = as_read_by(by, own_version(by, found)), known.filter(parent=pk).order_by("name_key")
    elements = elements_for(found.kind)
    shown, *further = (shown_elements(elements, one, {}) for one in by_identity(found.description).values())
    context = {
        "record": found,
        "shown": shown,
        "further_identities": further,
        "shown_from_gnd": shown_elements(elements, only_in_gnd(found.description, found.from_gnd), {}),
        "sections": [use.section(request, found) for use in all_uses()],
        "asides": [use.aside(request, found) for use in all_uses()],
        "broader": broader_terms(known, found),
        "is_term": found.kind in IN_THESAURUS,
        "narrower": narrower[:_NARROWER_SHOWN],
        "narrower_count": narrower.count(),
        "duplicates": duplicates_of(found, by),
        "former_identifiers": found.redirects.exclude(former_identifier=""),
        "changed_at": changed_at(by, found),
        "may_publish": may_publish(by),
        "may_edit": may_edit(by, found),
        "is_held_by_others": is_held_by_others(found, reading(by)),
        "is_withdrawn_by_others": not (found.is_publishable or may(by, Right.READ, withdrawer_of(found))),
    }
    return render(request, "authority/editor/record.html", context | _relations(found, by))


def _gone(request: EditorRequest, pk: int) -> HttpResponse:
    fate = missing(pk, request.user)
    if successor := records_for(request.user).filter(redirects__former_pk=pk).first():
        messages.info(request, str(fate))
        return redirect(successor)
    raise fate if isinstance(fate, InTrash) else Http404


def _relations(record: Record, by: By) -> dict[str, Any]:
    related = own_relations_of(record.pk, by)
    public = public_among([record.pk, *(one.other.pk for one in related if one.other)])
    relations = [one for one in related if not (one.role.is_reference or one.is_author or one.is_work)]
    works = [one for one in related if one.is_work]
    counts = unit_counts([one.relation.source_id for one in works], by)
    groups = [(label, [one for one in relations if one.role.category == key]) for key, label in CATEGORIES.items()]
    return {
        "relation_groups": [group for group in groups if group[1]],
        "authors": [one for one in related if one.is_author],
        "works": [(one, counts.get(one.relation.source_id, 0)) for one in works],
        "hidden_parties": {one.other.pk for one in related if one.other} - public,
        "is_public": record.pk in public,
        "relation_pks": list(Relation.objects.filter(involving([record.pk])).values_list("pk", flat=True)),
        "references": [one for one in related if one.role.is_reference],
        "graph": graph_of(record.name, relations, gnd_relations(record, by)),
    }
