"""Recognises those of Konvolut's own exports whose top has not the id of a collection here."""

from django.db.models import Q

from cataloguing.models import Unit
from cataloguing.models.unit import HISTORY_KIND as UNIT
from core.db.bulk import among
from core.models import Change
from exports.formats.ead.identifiers import delivered_id, stored_forms
from exports.formats.ead.reading.outline import FindingAid
from exports.imports.ead.own.exports import Form
from exports.imports.ead.recognition import Earlier
from exports.models.imports import ImportedFindingAid

_KALLIOPE = "DE-611-"


def own_top(aid: FindingAid, institution_id: int | None, earlier: Earlier | None) -> Earlier | None:
    """The branch that was exported, or the collection to which Kalliope has given an id of its own; else `earlier`.

    A branch goes before its own collection, which is recognised if it came with the branch's id as its `eadid`.
    """
    if earlier and earlier.collection.identifier in stored_forms(aid.marks.top_id):
        return earlier
    top = _branch(aid, institution_id) or (None if earlier else _renamed(aid, institution_id))
    if top is None or (earlier and top.collection_id != earlier.collection.pk):
        return earlier
    in_force = ImportedFindingAid.objects.in_force()
    return Earlier(top, in_force.filter(collection_pk=top.pk).order_by("pk").values_list("pk", flat=True).last())


def is_renamed_by_kalliope(aid: FindingAid, top: Unit) -> bool:
    return aid.marks.top_id.startswith(_KALLIOPE) and _KALLIOPE not in top.identifier


def _branch(aid: FindingAid, institution_id: int | None) -> Unit | None:
    """Kalliope has finding aids of its own for parts of others, so its ids count only in a file with our mark."""
    name = aid.marks.top_id
    if not name or (name.startswith(_KALLIOPE) and not (aid.context.is_ours or aid.is_delivery or aid.is_findbuch)):
        return None
    named = Q(identifier__in=stored_forms(name))
    if aid.context.is_ours:
        named |= Q(institution=institution_id, identifier__endswith=f"--{name}")
    for unit in Unit.objects.filter(named).exclude(parent=None).select_related("institution").order_by("pk"):
        if name == delivered_id(unit.identifier, unit.institution.isil):
            return unit
        if aid.context.is_ours and unit.institution_id == institution_id and _is_alike(aid, unit):
            return unit
    return None


def _is_alike(aid: FindingAid, unit: Unit) -> bool:
    """Many collections have a `ref1`. This one has had the file's title, or holds a unit of the file."""
    if Form.FULL.id_of(unit.identifier, unit) != aid.marks.top_id:
        return False
    titles = {unit.title, *Change.objects.filter(kind=UNIT, object_id=unit.pk).values_list("label", flat=True)}
    ids = [prefix + entry.source_id for entry in aid.entries[1:] for prefix in ("", f"{unit.collection.identifier}--")]
    below = Unit.objects.branch(unit).filter(identifier__in=among(ids))
    return aid.marks.title in titles or below.exists()


def _renamed(aid: FindingAid, institution_id: int | None) -> Unit | None:
    title, shelfmark = aid.marks.title, aid.marks.shelfmark
    if not (title and shelfmark and aid.marks.top_id.startswith(_KALLIOPE)):
        return None
    alike = Unit.objects.collections().filter(institution=institution_id, title=title, shelfmark=shelfmark)
    found = [unit for unit in alike if is_renamed_by_kalliope(aid, unit)]
    return found[0] if len(found) == 1 else None
