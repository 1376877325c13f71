"""Has links cite a work with the work's own authors, in place of those that a file or a program gave them."""

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from authority.models import Record
from authority.models.relation import TAKEN_FROM
from authority.sharing.access import relations_for
from authority.store.events import EditingAuthors
from authority.tracked.relations import RELATIONS
from authority.works.authors import authors_by_work
from cataloguing.description.works import cited_in, meant_by, with_authors
from cataloguing.models import Link
from cataloguing.store.units import rewrite_units
from cataloguing.usage.relinking import rewrite_links
from core.accounts.rights import By, Right, institutions_for
from core.elements.declaration import Description, Statement
from core.errors import Refused
from core.history.recording import changing


def follow_edited_authors(event: EditingAuthors) -> None:
    """From now on the authors count as entered here. A link that names someone else keeps that name."""
    log, authors = event.log, authors_by_work([event.work]).get(event.work, [])
    leaving = [author for author in authors if author.relation.pk == event.leaving]

    def following(link: Statement) -> Statement:
        if not (cited := cited_in(link)):
            return link
        is_known = all(meant_by(one, authors) for one in cited)
        return with_authors(link, [] if is_known else [one for one in cited if not meant_by(one, leaving)])

    for author in authors:
        author.relation.drop_from_origin(TAKEN_FROM)
    with log.as_system():
        RELATIONS.save(log, *(author.relation for author in authors))
    if authors:
        rewrite_links(log, [event.work], following)


def drop_cited_authors(work: Record, *, by: By) -> None:
    """In the units that this account may describe."""

    def following(description: Description) -> Description:
        links = description["works"]
        return {"works": [with_authors(s, []) if s["record"] == work.pk and cited_in(s) else s for s in links]}

    action = gettext_noop("Authors taken from the work")
    with changing(by, action, Right.DESCRIBE, subject=work.name) as log:
        if not authors_by_work([work.pk], relations_for(by)):
            raise Refused(_("“%(name)s” has no author yet. Enter one first.") % {"name": work.name})
        ours = institutions_for(by, Right.DESCRIBE).values("pk")
        links = Link.objects.filter(record=work, element="works", unit__institution__in=ours)
        rewrite_units(log, links.values_list("unit", flat=True), following)
