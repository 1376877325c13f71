"""What a move in the tree does to the accessions that cover a unit."""

from collections.abc import Sequence

from django.db.models import Q
from django.utils.translation import gettext as _

from cataloguing.models import Unit
from cataloguing.models.accessions import AccessionLink
from cataloguing.tree.walking import pks_on
from core.db.bulk import among


def warning_of_lost_accessions(units: Sequence[Unit]) -> str:
    """`units` are as they were before the move."""
    paths = dict(Unit.stored.filter(pk__in=among(unit.pk for unit in units)).values_list("pk", "path"))
    lines = {(unit.path, paths[unit.pk]) for unit in units if paths.get(unit.pk, unit.path) != unit.path}
    if not lines:
        return ""
    above = among({pk for both in lines for path in both for pk in pks_on(path)})
    links = AccessionLink.objects.filter(Q(collection_pk__in=above) | Q(branch_pk__in=above))
    ours = links.filter(accession__institution__in={unit.institution_id for unit in units})
    rows = list(ours.values_list("collection_pk", "branch_pk", "accession__number"))

    def covering(path: str) -> set[str]:
        line = pks_on(path)
        return {number for collection, branch, number in rows if (collection or branch) in line}

    if not (lost := {number for former, present in lines for number in covering(former) - covering(present)}):
        return ""
    text = _(
        "Take care: what was moved no longer belongs to accession %(numbers)s, whose conditions no longer show beside "
        "it. If it came with that accession, use “Link to an accession”."
    )
    return text % {"numbers": ", ".join(sorted(lost))}
