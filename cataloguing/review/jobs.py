"""Accepting many proposals as a job."""

from django.utils.translation import ngettext

from cataloguing.operations.review_proposals import Acceptance, accept_proposals
from core.history.notices import with_cautions
from core.jobs import JobResult, Run, task


@task("accept_proposals", is_one_write=True)
def accept(run: Run, pks: list[int], seen: int, back: str, overrule: bool = False) -> JobResult:
    run.progress(0, len(pks))
    outcome = accept_proposals(pks, by=run.by, seen=seen, overrule=overrule, progress=run.progress)
    return {"message": with_cautions(accepted_message(outcome)), "url": back, "change_set": run.written}


def accepted_message(outcome: Acceptance) -> str:
    text = ngettext(
        "%(count)s proposal has been accepted.", "%(count)s proposals have been accepted.", outcome.accepted
    )
    sentences = [text % {"count": outcome.accepted}]
    if left := len(outcome.left):
        text = ngettext("%(count)s still needs a look of its own.", "%(count)s still need a look of their own.", left)
        sentences.append(text % {"count": left})
    return " ".join(sentences)
