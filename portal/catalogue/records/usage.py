"""How many public units link to a record. The search index answers, so a million links cost no more than ten."""

from collections.abc import Iterable

from pyroaring import BitMap

from cataloguing.search import postings
from cataloguing.search.facets import Facets
from cataloguing.search.finder import Finder
from cataloguing.search.ranking import Hits
from cataloguing.search.terms import Key, role_value
from core.vocabularies.actor_roles import role_terms
from portal.addresses import search_url
from portal.catalogue.search.query import ROLE_MARK
from portal.catalogue.search.refinements import Choice, largest_collections


def unit_counts(units: BitMap, keys: Iterable[int]) -> dict[int, int]:
    terms = {key: f"{Key.RECORD}{key}" for key in keys}
    linked = postings.each_of(terms.values())
    return {key: units.intersection_cardinality(linked.get(term, BitMap())) for key, term in terms.items()}


def counts_by_role(finder: Finder, key: int) -> dict[str, int]:
    start = Key.RECORD_IN_ROLE + role_value(key, "")
    found = postings.each_starting(start)
    counts = {term.removeprefix(start): finder.visible.intersection_cardinality(units) for term, units in found.items()}
    return {role: count for role, count in counts.items() if role and count}


def role_choices(identifier: str, counts: dict[str, int]) -> list[Choice]:
    terms = role_terms()
    return [
        Choice(terms[key].shown if key in terms else key.capitalize(), search_url(mit=identifier + ROLE_MARK + key), n)
        for key, n in sorted(counts.items(), key=lambda item: (-item[1], item[0]))
    ]


def collection_choices(identifier: str, hits: Hits) -> list[Choice]:
    return [
        Choice(str(collection), search_url(mit=identifier, zweig=collection.identifier), units)
        for collection, units in largest_collections(Facets(hits.finder, hits.units))
    ]
