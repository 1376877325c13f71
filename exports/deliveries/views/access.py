"""Looks up what a page's address names, and checks the right to deliver it."""

from django.http import Http404
from django.shortcuts import get_object_or_404
from django.urls import reverse

from cataloguing.models import Unit
from core.accounts.rights import Right, institutions_for, require
from core.models import Institution
from core.web.http import EditorRequest, own_path
from exports.deliveries.cards import PRINTS, RECIPIENTS
from exports.deliveries.recipients import recipients_of
from exports.deliveries.targets import TARGETS, Scope, Target


def deliverable(request: EditorRequest, pk: int) -> Unit:
    collection = get_object_or_404(Unit.objects.readable_by(request.user).collections(), pk=pk)
    require(request.user, Right.IMPORT_EXPORT, collection.institution_id)
    return collection


def delivering(request: EditorRequest, pk: int) -> Institution:
    institution = get_object_or_404(institutions_for(request.user), pk=pk)
    require(request.user, Right.IMPORT_EXPORT, institution.pk)
    return institution


def target_named(name: str, *scopes: Scope) -> Target:
    if name not in TARGETS or TARGETS[name].scope not in (scopes or (Scope.COLLECTION, Scope.BRANCH)):
        raise Http404
    return TARGETS[name]


def tab_of(target: Target | None) -> str:
    """The collection's tab under which its pages stand."""
    return "prints" if target and target.card in PRINTS else "delivery"


def page_with(target: Target, collection: Unit) -> str:
    """The address at which the collection shows the target's card, whether or not its recipient is in use."""
    used = recipients_of([collection.institution_id])[collection.institution_id]
    is_unused = target.card.name in RECIPIENTS and target.card not in used
    query = {"auch": target.card.name} if is_unused else None
    return reverse(f"exports:{tab_of(target)}", args=[collection.pk], query=query)


def page_behind_dialog(request: EditorRequest, otherwise: str) -> str:
    return own_path((request.htmx.current_url_abs_path or "").partition("#")[0]) or otherwise
