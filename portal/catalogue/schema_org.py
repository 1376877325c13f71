"""Describes a page for search engines, in the vocabulary of schema.org."""

from authority.description.headings import Heading
from authority.description.life_dates import death_in, is_activity
from authority.gnd.numbers import uri_of
from authority.models import Record
from cataloguing.visibility.reading import UnitInContext
from core.dates import overall
from core.elements.declaration import Description, first_text, parts_of
from core.elements.parts import spans_of
from core.text.prose import prose_text
from core.vocabularies.actor_roles import ADDRESSEES, CREATORS, SUBJECTS, WRITERS
from exports.formats.common.wording import actors_as
from portal.addresses import record_url, unit_url

Data = dict[str, object]
_TYPES = {
    "person": "Person",
    "family": "Organization",
    "body": "Organization",
    "place": "Place",
    "work": "CreativeWork",
}


def of_site(name: str, base: str) -> Data:
    target = f"{base}/katalog/suche/?q={{words}}"
    search = {"@type": "SearchAction", "target": target, "query-input": "required name=words"}
    return _document("WebSite", f"{base}/katalog/", name=name, potentialAction=search)


def of_unit(unit: UnitInContext, base: str) -> Data:
    def actors(roles: frozenset[str]) -> list[Data]:
        return [_thing(heading, base) for heading, _link in actors_as(unit, roles)]

    span, parent = unit.span, unit.parent
    return _document(
        "ArchiveComponent" if unit.level == "item" else ["ArchiveComponent", "Collection"],
        unit_url(base, unit.identifier),
        name=str(unit),
        identifier=unit.shelfmark,
        description=prose_text(first_text(unit.description, "contents")),
        temporalCoverage=span and "/".join(dict.fromkeys((span.start or "..", span.end or ".."))),
        materialExtent=[extent["text"] for extent in unit.get("extent")],
        conditionsOfAccess=" ".join(prose_text(note["text"]) for note in unit.inherited("access")),
        creator=actors(WRITERS | CREATORS),
        mentions=actors(ADDRESSEES),
        about=[*actors(SUBJECTS), *(_thing(heading, base) for heading, _link in unit.links("subjects"))],
        spatial=[_thing(heading, base) for heading, _link in unit.links("places")],
        holdingArchive={"@type": "ArchiveOrganization", "name": unit.holder.name},
        isPartOf=parent
        and {"@type": "ArchiveComponent", "@id": unit_url(base, parent.identifier), "name": str(parent)},
    )


def of_record(record: Record, description: Description, base: str) -> Data:
    life = _life(description) if record.kind == "person" else {}
    position = parts_of(description.get("coordinates", [{}])[0]) if record.kind == "place" else {}
    return _document(
        _TYPES.get(record.kind, "DefinedTerm"),
        record_url(base, record.identifier),
        name=record.name,
        alternateName=[name["text"] for name in description.get("variant_names", ())],
        description=prose_text(first_text(description, "history")),
        sameAs=record.gnd_id and uri_of(record.gnd_id),
        geo=position and {"@type": "GeoCoordinates", **position},
        **life,
    )


def _life(description: Description) -> Data:
    span = overall(spans_of(dates for dates in description.get("existence", ()) if not is_activity(dates)))
    has_died = bool(death_in(description))
    if span is None or (span.end and not has_died):
        return {}
    return {"birthDate": span.start if span.start != span.end else "", "deathDate": span.end}


def _thing(heading: Heading, base: str) -> Data:
    thing = {"@type": _TYPES.get(heading.kind, "DefinedTerm"), "@id": record_url(base, heading.identifier)}
    return thing | {"name": heading.name} | ({"sameAs": heading.gnd_uri} if heading.gnd_id else {})


def _document(kind: str | list[str], url: str, **properties: object) -> Data:
    given = {name: value for name, value in properties.items() if value}
    return {"@context": "https://schema.org", "@type": kind, "@id": url, "url": url, **given}
