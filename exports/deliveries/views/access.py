"""Looks up what a page's address names, and checks the right to deliver it."""

from django.http import Http404
from django.shortcuts import get_object_or_404

from cataloguing.models import Unit
from core.accounts.rights import Right, institutions_for, require
from core.models import Institution
from core.web.http import EditorRequest
from exports.deliveries.targets import TARGETS, Scope, Target


def deliverable(request: EditorRequest, pk: int) -> Unit:
    collection = get_object_or_404(Unit.objects.readable_by(request.user).collections(), pk=pk)
    require(request.user, Right.IMPORT_EXPORT, collection.institution_id)
    return collection


def delivering(request: EditorRequest, pk: int) -> Institution:
    institution = get_object_or_404(institutions_for(request.user), pk=pk)
    require(request.user, Right.IMPORT_EXPORT, institution.pk)
    return institution


def targets_of_collections() -> list[Target]:
    return [target for target in TARGETS.values() if target.is_of_units]


def target_named(name: str, *scopes: Scope) -> Target:
    if name not in TARGETS or TARGETS[name].scope not in (scopes or (Scope.COLLECTION, Scope.BRANCH)):
        raise Http404
    return TARGETS[name]
