"""The job that looks in the GND for the names that were sent."""

from django.urls import reverse
from django.utils.translation import gettext as _

from cataloguing.gnd_proposals.watching import awaited, longest_unseen_first, look_for
from core.accounts.rights import Right
from core.errors import Refused
from core.jobs import JobResult, Run, task


@task("gnd_proposals_look", right=Right.ADD_NAMES)
def look(run: Run) -> JobResult:
    done = look_for(list(longest_unseen_first(awaited(run.by))), run.progress)
    if done.interruption and not done.looked_for:
        raise Refused(done.interruption)
    message = _("Names looked for: %(looked_for)s. With a possible new number: %(found)s.") % vars(done)
    sent = reverse("cataloguing:gnd_proposals", query={"stand": "sent"})
    return {
        "message": f"{message} {done.interruption}".strip(),
        "url": reverse("cataloguing:matching") if done.found else sent,
    }
