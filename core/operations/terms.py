"""Editing the pick lists, which all institutions share."""

from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from core.errors import Refused
from core.history.recording import changing
from core.history.tracked import TERMS
from core.models import Term
from core.operations.typed import plain_text
from core.rights import By, Right


def add_term(vocabulary: str, *, by: By, **values: Any) -> Term:
    with changing(by, gettext_noop("Term added"), Right.ADMINISTER, subject=values["label"]) as log:
        term = _filled(Term(vocabulary=vocabulary, is_own=True), values)
        TERMS.save(log, term)
    return term


def change_term(term: Term, *, by: By, **values: Any) -> None:
    with changing(by, gettext_noop("Term changed"), Right.ADMINISTER, subject=term.label) as log:
        term.refresh_from_db()
        TERMS.save(log, _filled(term, values))


def remove_term(term: Term, *, by: By) -> None:
    with changing(by, gettext_noop("Term deleted"), Right.ADMINISTER, subject=term.label) as log:
        if not Term.objects.filter(vocabulary=term.vocabulary).exclude(pk=term.pk).exists():
            raise Refused(_("A vocabulary needs at least one term. You can stop offering this one instead."))
        TERMS.remove(log, [term.pk])


def _filled(term: Term, values: dict[str, Any]) -> Term:
    former_code = term.code
    for key, value in values.items():
        setattr(term, key, plain_text(value) if isinstance(value, str) else value)
    others = Term.objects.filter(vocabulary=term.vocabulary).exclude(pk=term.pk).values_list("label", flat=True)
    if term.label.casefold() in map(str.casefold, others):
        raise Refused(_("“%(label)s” is already in this vocabulary.") % {"label": term.label})
    if term.vocabulary == "relation_roles":
        _settle_code(term, former_code)
    return term


def _settle_code(term: Term, former: str) -> None:
    """Relations hold their role's code, not its label."""
    term.code = term.code or former or term.label
    if former and term.code != former:
        raise Refused(_("Relations refer to this term by its code, so the code cannot be changed."))
    if Term.objects.filter(vocabulary=term.vocabulary, code=term.code).exclude(pk=term.pk).exists():
        raise Refused(_("“%(label)s” is already in this vocabulary.") % {"label": term.code})
