"""A published record's own page."""

from django.http import HttpRequest, HttpResponse, HttpResponseRedirect

from authority.description.kinds import RecordKind
from authority.description.wording import elements_for
from authority.models import Record
from authority.relations.roles import relations_of
from authority.search.query import NOT_SHOWN
from authority.thesaurus.tree import broader_terms, narrower_terms
from cataloguing.attachments.portraits.showing import shown_of
from cataloguing.search.conditions import Linked
from cataloguing.search.facets import Facets
from cataloguing.search.finder import Finder
from cataloguing.search.narrowing import largest_collections
from cataloguing.search.query import ROLE_MARK, role_label
from cataloguing.search.ranking import Hits
from cataloguing.search.refinements import Choice
from cataloguing.search.terms import Key
from cataloguing.usage.work_layout import Group, Layout, layout_of
from cataloguing.visibility import gate
from cataloguing.visibility.reading import Edition, UnitInContext, describe
from core.accounts.rights import VISITOR
from core.vocabularies.actor_roles import ADDRESSEES, WRITERS, role_terms
from core.web.http import page_of, site_url
from portal.access import catalogue_page
from portal.addresses import record_url, search_url, term_url
from portal.catalogue import schema_org
from portal.catalogue.downloads import MOST_UNITS_OF_AN_ACTOR
from portal.catalogue.frame import record_or_404, show
from portal.catalogue.units.sheet import Fact, fact_of

UNITS_SHOWN, NARROWER_SHOWN, RELATIONS_A_PAGE = 10, 30, 100


@catalogue_page
def record(request: HttpRequest, identifier: str) -> HttpResponse:
    shown = record_or_404(identifier)
    if shown.identifier != identifier:
        return _leading_to(shown.identifier)
    description = gate.public_record_description(shown.combined)
    elements, is_work = elements_for(shown.kind), shown.kind == RecordKind.WORK
    facts = [fact_of(e, description[name]) for name, e in elements.items() if name in description.keys() - NOT_SHOWN]
    facts = [fact for fact in facts if not _repeats_the_heading(fact, shown)]
    related = relations_of(shown.pk, gate.public_relations())
    hits = Hits(Finder(VISITOR), Linked((shown.pk,)))
    facets = Facets(hits.finder, hits.units)
    roles = facets.roles_of([shown.pk])[shown.pk]
    narrower = list(narrower_terms(gate.public_records(), shown.pk)[: NARROWER_SHOWN + 1])
    others = [one for one in related if not (one.role.is_reference or one.is_author or one.is_work)]
    works = [one for one in related if one.is_work]
    counts = Facets(hits.finder).counts_for(Key.RECORD, [one.relation.source_id for one in works]) if works else {}
    layout = layout_of(request, shown.pk, gate.public_links(), is_public=True) if is_work else None
    return show(
        request,
        "records/record",
        record=shown,
        url=record_url(site_url(request), shown.identifier),
        portraits=shown_of(shown.pk, gate.public_portraits(), "portal:portrait") if shown.is_actor else [],
        history=[fact for fact in facts if fact.name == "history"],
        facts=[fact for fact in facts if fact.name != "history"],
        references=[one for one in related if one.role.is_reference],
        page=page_of(request, others, RELATIONS_A_PAGE),
        authors=[one for one in related if one.is_author],
        works=[(one, counts[one.relation.source_id]) for one in works],
        layout=layout,
        groups=_groups(layout) if layout else [],
        broader=broader_terms(gate.public_records(), shown),
        narrower=narrower[:NARROWER_SHOWN],
        has_more_narrower=len(narrower) > NARROWER_SHOWN,
        term_url=term_url(shown.identifier),
        unit_count=len(hits),
        units=[] if is_work else describe(hits[:UNITS_SHOWN], Edition.PUBLIC),
        units_url=search_url(mit=shown.identifier),
        roles=[] if is_work else _role_choices(shown.identifier, roles),
        collections=[
            Choice(str(collection), search_url(mit=shown.identifier, zweig=collection.identifier), units)
            for collection, units in largest_collections(facets)
        ],
        has_eac=shown.is_actor and len(hits) <= MOST_UNITS_OF_AN_ACTOR,
        corresponds=shown.is_actor and bool(roles.keys() & (WRITERS | ADDRESSEES)),
        data=schema_org.of_record(shown, description, site_url(request)),
    )


@catalogue_page
def by_gnd_number(request: HttpRequest, number: str) -> HttpResponse:
    return _leading_to(record_or_404(number).identifier)


def _leading_to(identifier: str) -> HttpResponse:
    """Not for good: a merge can be undone."""
    return HttpResponseRedirect(record_url("", identifier))


def _groups(layout: Layout) -> list[tuple[Group, list[UnitInContext]]]:
    shown = layout.shown()
    units = {unit.pk: unit for unit in describe((pk for _group, pks in shown for pk in pks), Edition.PUBLIC)}
    return [(group, [units[pk] for pk in pks if pk in units]) for group, pks in shown]


def _role_choices(identifier: str, counts: dict[str, int]) -> list[Choice]:
    terms = role_terms()
    return [
        Choice(role_label(key, terms), search_url(mit=identifier + ROLE_MARK + key), units)
        for key, units in counts.items()
        if key
    ]


def _repeats_the_heading(fact: Fact, shown: Record) -> bool:
    return fact.name == "existence" and [(s.main, s.details) for s in fact.statements] == [(shown.dates, [])]
