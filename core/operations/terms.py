"""Editing the pick lists, which all institutions share."""

from copy import copy
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from core.accounts.rights import By, Right
from core.errors import Refused
from core.history.recording import changing
from core.models import Term
from core.text.folding import plain_text
from core.tracked.administration import TERMS
from core.vocabularies.actor_roles import role_key
from core.vocabularies.uses import rename_uses


def add_term(vocabulary: str, *, by: By, **values: Any) -> Term:
    with changing(by, gettext_noop("Term added"), Right.ADMINISTER, subject=values["label"]) as log:
        term = _filled(Term(vocabulary=vocabulary, is_own=True), values)
        TERMS.save(log, term)
    return term


def change_term(term: Term, *, by: By, **values: Any) -> None:
    """With another `label`, all that uses the term follows; `Term` says how."""
    with changing(by, gettext_noop("Term changed"), Right.ADMINISTER, subject=term.german) as log:
        term.refresh_from_db()
        former = copy(term)
        TERMS.save(log, _filled(term, values))
        if term.label != former.label:
            rename_uses(log, former, term.label)


def remove_term(term: Term, *, by: By) -> None:
    with changing(by, gettext_noop("Term deleted"), Right.ADMINISTER, subject=term.label) as log:
        if not Term.objects.filter(vocabulary=term.vocabulary).exclude(pk=term.pk).exists():
            raise Refused(_("A vocabulary needs at least one term. You can stop offering this one instead."))
        TERMS.remove(log, [term.pk])


def _filled(term: Term, values: dict[str, Any]) -> Term:
    former = copy(term)
    for key, value in values.items():
        setattr(term, key, plain_text(value) if isinstance(value, str) else value)
    if "label" in values and term.pk and term.label and term.keeps_its_label:
        term.label, term.wording = former.label, "" if term.label == former.label else term.label
    if term.german != former.german:
        _check_name(term, former)
    if term.vocabulary == "relation_roles":
        _settle_code(term, former.code)
    return term


def _check_name(term: Term, former: Term) -> None:
    """A new term may be another spelling of a listed one. A renamed one must not take on another's meaning."""
    key = role_key(term.german)
    means_other = bool(former.pk) and key != role_key(former.label) and term.vocabulary != "relation_roles"
    for other in Term.objects.filter(vocabulary=term.vocabulary).exclude(pk=term.pk):
        for name in (other.label, other.german):
            if name.casefold() == term.german.casefold() or (means_other and role_key(name) == key):
                raise Refused(_("“%(label)s” is already in this vocabulary.") % {"label": name})


def _settle_code(term: Term, former: str) -> None:
    """Relations hold their role's code, not its label."""
    term.code = term.code or former or term.label
    if former and term.code != former:
        raise Refused(_("Relations refer to this term by its code, so the code cannot be changed."))
    if Term.objects.filter(vocabulary=term.vocabulary, code=term.code).exclude(pk=term.pk).exists():
        raise Refused(_("“%(label)s” is already in this vocabulary.") % {"label": term.code})
