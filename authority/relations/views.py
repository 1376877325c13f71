"""Adding, changing and removing a relation or a thesaurus reference, from either of its sides."""

from django.http import HttpResponse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from authority.editor.views.selection import existing, page_after_change
from authority.models import Record
from authority.operations.relate_records import add_relation, publish_relation, remove_relation
from authority.relations.forms import RelationForm, role_hint
from authority.relations.kinds import fits
from authority.relations.roles import Related, Roles
from authority.review.relations import own_relations_of
from core.accounts.rights import Right, require
from core.errors import Refused
from core.history.notices import notify
from core.web.forms import refusal_shown_in
from core.web.http import EditorRequest, form_page, go_to


def relate(request: EditorRequest, pk: int, relation_pk: int | None = None) -> HttpResponse:
    require(request.user, Right.ADD_NAMES)
    record = existing(request, pk)
    related = _related(request, record, relation_pk) if relation_pk else None
    is_reference = related.role.is_reference if related else "verweis" in request.GET
    roles = [role for role in Roles().offered() if fits(role, record.kind) and role.is_reference == is_reference]
    form = RelationForm(request.POST or None, related, roles, request.user)
    form.fields["role"].help_text = role_hint(record)
    if form.is_valid():
        with refusal_shown_in(form):
            add_relation(record, by=request.user, **form.arguments())
            notify(request, _("Saved. It shows on both records.") if form.cleaned_data["other"] else _("Saved."))
            return go_to(request, record.get_absolute_url())
    title = _("Thesaurus reference of “%(name)s”") if is_reference else _("Relation of “%(name)s”")
    context = {"record": record, "is_reference": is_reference}
    return form_page(
        request, "authority/relations/_relation_form.html", form, title=title % {"name": record.name}, **context
    )


@require_POST
def unrelate(request: EditorRequest, pk: int, relation_pk: int) -> HttpResponse:
    record = existing(request, pk)
    related = _related(request, record, relation_pk)
    remove_relation(related.relation, by=request.user)
    notify(request, _("The relation to “%(name)s” has been removed.") % {"name": related.name})
    return go_to(request, page_after_change(request, record))


@require_POST
def publish_party(request: EditorRequest, pk: int, relation_pk: int) -> HttpResponse:
    """A name that was made for this relation would otherwise wait for a public unit."""
    record = existing(request, pk)
    related = _related(request, record, relation_pk)
    if related.other:
        publish_relation(related.relation, existing(request, related.other.pk), by=request.user)
        notify(request, _("“%(name)s” has been saved.") % {"name": related.other})
    return go_to(request, record.get_absolute_url())


def _related(request: EditorRequest, record: Record, relation_pk: int) -> Related:
    for related in own_relations_of(record.pk, request.user, only=relation_pk):
        return related
    raise Refused(_("This relation has been removed in the meantime."))
