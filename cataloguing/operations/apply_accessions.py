"""From an accession to its units: starting a collection, naming a branch, and taking its conditions over as D-18."""

from collections.abc import Sequence

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from cataloguing.accessions.reading import tops_of
from cataloguing.accessions.taking_over import plan_for, seal_of
from cataloguing.description.cleaning import Typed
from cataloguing.description.completeness import without_outdated_answers
from cataloguing.editor.presets import PresetHeading
from cataloguing.models import Unit
from cataloguing.models.accessions import Accession
from cataloguing.operations.add_units import add_collection
from cataloguing.operations.edit_accessions import as_stored, save_accession
from cataloguing.store.units import reloaded, save_units
from core.accounts.rights import By, Right, require
from core.elements.declaration import Statement
from core.errors import Conflict, Invalid, Problem, Refused
from core.history.recording import changing
from core.text.prose import prose_from_text


def start_collection(
    accession: Accession, description: Typed, *, by: By, arrangement: Sequence[PresetHeading] = ()
) -> Unit:
    """An internal collection with the accession's conditions and closure. An accession that has units starts none."""
    require(by, Right.ACCESSIONS, accession.institution_id)
    # Under the right to describe, so that all who read the collection find its beginning in its history.
    with changing(by, gettext_noop("Collection added"), Right.DESCRIBE, accession.institution_id) as log:
        accession = as_stored(accession)
        if tops := tops_of(accession):
            raise Refused(_("This accession belongs to “%(title)s” already.") % {"title": tops[0]})
        conditions = [Statement(text=prose_from_text(accession.use_conditions))]
        governed = {**description, "use_conditions": conditions, "closure": accession.closure}
        collection = add_collection(accession.institution, governed, by=by, arrangement=arrangement)
        if not collection.title:
            raise Invalid([Problem(_("Give the collection a title."), "title")])
        save_accession(accession, {"collection_pks": [*accession.collection_pks, collection.pk]}, by=by)
        log.change_set.subject = collection.title[:200]
    return collection


def link_unit(accession: Accession, unit: Unit, *, by: By, narrows: bool = False) -> None:
    """Note that a unit came with it, with all below. With `narrows`, that takes the place of a link further up."""
    with changing(by, gettext_noop("Accession edited"), Right.ACCESSIONS, accession.institution_id):
        accession, unit = as_stored(accession), reloaded(unit)
        above = [top for top in tops_of(accession) if unit.is_within(top) and top != unit]
        if above and not narrows:
            message = _("This accession covers all of “%(title)s” already. Tick the box to narrow it to this unit.")
            raise Invalid([Problem(message % {"title": above[0]}, part="narrows")])
        dropped = {unit.pk, *(top.pk for top in above)}
        links = {key: [pk for pk in getattr(accession, key) if pk not in dropped] for key in Accession.UNIT_KEYS}
        links["branch_pks" if unit.parent_id else "collection_pks"].append(unit.pk)
        save_accession(accession, links, by=by)


def take_over_conditions(accession: Accession, *, by: By, seal: str | None = None) -> int:
    """Gives the number of units changed. With `seal`, refuse unless the plan is still the one that was shown."""
    require(by, Right.ACCESSIONS, accession.institution_id)
    action = gettext_noop("Conditions taken over as D-18")
    with changing(by, action, Right.PUBLISH, accession.institution_id) as log:
        steps = plan_for(as_stored(accession))
        if seal not in (None, seal_of(steps)):
            raise Conflict(_("The accession or its units have changed in the meantime. Check the preview again."))
        drafts = []
        for step in (step for step in steps if step.changes):
            drafts.append(draft := step.unit.draft())
            draft.description = without_outdated_answers(draft.description | step.changes)
        save_units(log, drafts)
        log.change_set.subject = str(steps[0].unit)[:200] if steps else ""
    return len(drafts)
