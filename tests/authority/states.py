from authority.models import Record, Redirect, Relation
from authority.tracked.records import RECORDS
from authority.tracked.relations import REDIRECTS, RELATIONS
from cataloguing.models import Unit


def everything():
    """All that a merge or a deletion can touch, to be compared before and after."""
    kinds = ((RECORDS, Record), (RELATIONS, Relation), (REDIRECTS, Redirect))
    states = [kind.load(list(model.objects.values_list("pk", flat=True))) for kind, model in kinds]
    return states, dict(Unit.objects.values_list("pk", "description"))
