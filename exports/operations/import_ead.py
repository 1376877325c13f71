"""Imports a planned finding aid as one change set: it arrives whole or not at all."""

from functools import partial

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from cataloguing.operations.link_cited_authors import link_authors_cited_in
from core.accounts.rights import By
from core.errors import Conflict
from core.history.staging import staged
from core.jobs import Progress, no_progress
from core.operations.institutions import ensure_institution
from exports.imports.ead import tectonics
from exports.imports.ead.planning import EadImport
from exports.imports.ead.saving import Saving, save_new


def import_ead(plan: EadImport, *, by: By, progress: Progress = no_progress) -> None:
    """Raise from `progress` to cancel."""
    action = gettext_noop("Updated from EAD") if plan.is_update else gettext_noop("Imported from EAD")
    holder, writing = plan.holder, _("Saving %(file)s") % {"file": plan.file}
    saving_progress = partial(progress, text=writing)
    with staged(by, action, plan.right, plan.institution_id, plan.title or plan.file, saving_progress) as stage:
        with stage.batch() as log:
            institution = ensure_institution(holder.isil, "" if holder.is_internal else holder.name, by)
            log.change_set.institution_id = plan.institution_id = institution.pk
            savings = [Saving(one, institution) for one in plan.collections if one.changes_anything]
            for saving in savings:
                saving.hand_out_keys()
        if savings:
            save_new(stage, savings, saving_progress)
        with stage.last_batch() as log:
            _check_nobody_was_quicker(plan)
            plan.file_names.rename(log)
            for saving in savings:
                saving.finish(log)
            link_authors_cited_in(log, (one.pks[entry] for one in plan.collections for entry in one.added))
            if plan.holdings:
                tectonics.arrange(log, dict(zip((root.pk for root in plan.roots()), plan.holdings, strict=True)))
    plan.change_set = None if log.is_empty else log.change_set.pk
    plan.cautions = list(log.change_set.cautions)


def _check_nobody_was_quicker(plan: EadImport) -> None:
    for before, now in zip(plan.earlier, plan.recognised(), strict=True):
        if (before and (before.collection.pk, before.imported)) != (now and (now.collection.pk, now.imported)):
            raise Conflict(_("Someone else imported or deleted this collection meanwhile, so nothing was changed."))
