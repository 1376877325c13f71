"""Resolves the names and terms of a finding aid, by what it and its earlier imports say of them."""

from collections.abc import Mapping
from typing import TypeAlias

from django.utils.translation import gettext as _

from authority.description.headings import Heading, current_keys
from authority.description.kinds import ACTORS, RecordKind, interchangeable_with
from authority.models import Record
from authority.models.names import OtherIdentifier
from authority.resolving.resolver import Decisions, Resolver, Traits, description_for
from authority.resolving.written import WrittenName, names_nobody, without_hedge
from authority.search.identifiers import identifier_key
from authority.sharing.access import readable_rows, records_for
from authority.sharing.ownership import is_held_by_others, writing
from authority.store.records import load_records, save_records
from cataloguing.description.elements import LINK_ELEMENTS
from cataloguing.visibility import gate
from core.accounts.rights import By
from core.db.bulk import among, chunks
from core.elements.declaration import ORIGIN, Description, Statement
from core.fields import dump
from core.history.recording import Log
from core.models import Institution
from core.text.checksums import json_checksum
from core.text.folding import words
from core.vocabularies.lists import terms_of
from exports.formats.common.dittos import is_ditto
from exports.formats.ead.mapping import MAKER
from exports.formats.ead.reading.mentions import StatedName, StatedNames, nameless
from exports.imports.report import ReportLine

Identity: TypeAlias = tuple[str, ...]

_FROM_PUBLIC, _FROM_INTERNAL = {"import": "public"}, {"import": "internal"}
_MAY_BE_UNKNOWN = (*ACTORS, RecordKind.PLACE)
"""“Unbekannt” and “Ohne Ort” get a record for the way back out, but one that nobody is to link or match."""
_UNNAMED_SOURCES = ("", "local", "lokal", "ingest", "gnd")


class _ExactResolver(Resolver):
    withholds_twins = True

    def key_of(self, name: WrittenName, kind: str) -> str:
        """A finding aid gives its index terms as they are to be, so even their case tells them apart."""
        return super().key_of(name, kind) if name.number else json_checksum([kind, *(name[4:6] if name.code else name)])


class FileNames:
    def __init__(self, mentions: StatedNames, isil: str, by: By, decisions: Decisions | None = None) -> None:
        self.mentions, self.isil, self.by = mentions, isil, by
        self.resolver: Resolver = _ExactResolver(by, decisions)
        self.best: dict[Identity, StatedName] = {}
        """The spelling that a new record takes: a public one if there is one, with dates if one has them."""
        self.public = {mentions.by_key[key].identity for key in mentions.public}
        self.withheld = {mention.identity for mention in mentions.by_key.values() if mention.is_withheld}
        self.records: dict[Identity, list[int]] = {}
        """One each, unless the user has split the name. Those that are only planned have negative keys."""
        self._links: dict[int, list[tuple[int, str]]] = {}
        self._decided: set[str] = set()
        self._to_rename: dict[Identity, Heading] = {}
        used = [key for key in mentions.by_key if key in mentions.used]
        for key in sorted(used, key=self._rank):
            self.best.setdefault(mentions.by_key[key].identity, mentions.by_key[key])
        for term in terms_of("resource_types"):
            if (mention := self.best.get(("gnd", term.code))) and mention.is_nameless:
                self.best[mention.identity] = mention._replace(name=term.label)

    def _rank(self, key: int) -> tuple[bool, ...]:
        mention = self.mentions.by_key[key]
        is_hedged = bool(without_hedge(mention.name)[1])
        return key not in self.mentions.public, mention.is_nameless, is_hedged, not mention.dates

    def find(self, former: Mapping[str, int | list[int]]) -> None:
        """Find or plan each record. `former` holds those that the collection's unnumbered names have had."""
        written = {identity: self._written(mention) for identity, mention in self.best.items()}
        self.resolver.look_up([name for name in written.values() if name.file != MAKER])
        pks = {identity: [pk] for identity, pk in (self._by_own_number() | self._genres()).items()}
        earlier = ((identity, former.get(dump(identity))) for identity in self.best)
        pks |= {identity: [known] if isinstance(known, int) else known for identity, known in earlier if known}
        now = current_keys(pk for known in pks.values() for pk in known)
        self.resolver.load(now.values())
        for identity, mention in self.best.items():
            if known := [now[pk] for pk in pks.get(identity, ()) if pk in now]:
                self.records[identity] = list(dict.fromkeys(known))
            else:
                name, kinds = written[identity], interchangeable_with(mention.kind)
                self.records[identity] = self.resolver.records_for(name, mention.kind, kinds, self._traits(identity))
        self._decided = {new.name.text for new in self.resolver.new_names.values() if new.is_decided}
        self._decided |= {self.best[identity].name for identity, linked in self.records.items() if linked[1:]}
        self._find_provisional_names()

    def unnumbered(self) -> dict[str, int | list[int]]:
        """For the next import to find them again. A name that the user has split has several records."""
        remembered: dict[str, int | list[int]] = {}
        for identity, planned in self.records.items():
            pks = [self.resolver.saved.get(pk, pk) for pk in planned]
            if identity[0] == "name" and min(pks) > 0:
                remembered[dump(identity)] = pks if pks[1:] else pks[0]
        return remembered

    def named_in(self, description: Description) -> set[Identity]:
        links = (link for name in LINK_ELEMENTS for link in description.get(name, ()))
        return {self.mentions.by_key[link["record"]].identity for link in links}

    def planned(self, needed: set[Identity] | None = None) -> list[int]:
        """The keys of the records that these names still need."""
        wanted = (pks for identity, pks in self.records.items() if needed is None or identity in needed)
        return list(dict.fromkeys(pk for pks in wanted for pk in pks if pk < 0))

    def make(self, log: Log, keys: list[int], institution: Institution) -> None:
        self.resolver.save(log, keys, institution)
        self._links.clear()

    def rename(self, log: Log) -> None:
        """A record that so far had no name, or only an internal spelling, takes the public one."""
        records = load_records(heading.pk for heading in self._to_rename.values())
        drafts = {identity: records[heading.pk].draft() for identity, heading in self._to_rename.items()}
        for identity, draft in drafts.items():
            draft.description |= {"existence": []} | description_for(
                WrittenName(self.best[identity].name), self._traits(identity)
            )
        save_records(log, drafts.values())

    def report(self) -> list[ReportLine]:
        message, headings = _("Records that had no public name take the one from the file"), self.resolver.headings
        renamed = (f"{old} → {headings[old.pk]}" for old in self._to_rename.values())
        lines = [ReportLine(message, value=change, is_doubt=False) for change in renamed]
        return lines + [ReportLine(remark) for remark in self.resolver.remarks]

    def doubts(self) -> dict[int, str]:
        """By the key of a mention: it is no name, or its number stands for a record that is not like it."""
        doubts = {}
        for key in self.mentions.used:
            mention = self.mentions.by_key[key]
            heading = self.resolver.headings[self.records[mention.identity][0]]
            if mention.identity[0] == "name":
                if is_ditto(mention.name) or not any(map(str.isalnum, mention.name)):
                    doubts[key] = _("“%(text)s” does not look like a name, but is linked as one.") % {
                        "text": mention.name
                    }
            elif not (mention.is_nameless or heading.is_nameless or self.is_decided(mention.name)):
                is_other_kind = (mention.kind == RecordKind.PERSON) != (heading.kind == RecordKind.PERSON)
                if is_other_kind or set(words(mention.name)).isdisjoint(words(heading.name)):
                    message = _("“%(text)s” has the number of “%(name)s”, and is linked to that record.")
                    doubts[key] = message % {"text": mention.name, "name": heading}
        return doubts

    def is_decided(self, name: str) -> bool:
        """Whether the user has said what it means, now or for an earlier import."""
        return name in self._decided

    def link(self, description: Description) -> None:
        """Point the links at records, in place. One whose record is not made yet gets a negative key."""
        for name in LINK_ELEMENTS:
            if name in description:
                links = description[name] = [one for link in description[name] for one in self._linked(link)]
                if len(links) > 1 and len({link["record"] for link in links}) < len(links):
                    description[name] = _with_roles_joined(links)

    def _linked(self, link: Statement) -> list[Statement]:
        (pk, as_found), *further = self._links.get(link["record"]) or self._resolved(link["record"])
        link["record"] = pk
        if as_found and "as_found" not in link:
            link["as_found"] = as_found
        return [link, *(link | {"record": other} for other, _as_found in further)] if further else [link]

    def _resolved(self, key: int) -> list[tuple[int, str]]:
        mention = self.mentions.by_key[key]
        pks = self.records[mention.identity]
        heading = self.resolver.headings[pks[0]]
        as_found = "" if pks[1:] else mention.as_found(heading.name, heading.dates)
        self._links[key] = [(self.resolver.saved.get(pk, pk), as_found) for pk in pks]
        return self._links[key]

    def _written(self, mention: StatedName) -> WrittenName:
        file = self._file_of(mention) if mention.number else ""
        return WrittenName(mention.name, mention.dates, mention.gnd_id, "", file, mention.number, mention.author)

    def _traits(self, identity: Identity) -> Traits:
        mention = self.best[identity]
        is_linkable = not (mention.kind in _MAY_BE_UNKNOWN and _is_no_name(mention.name))
        origin = _FROM_PUBLIC if identity in self.public else _FROM_INTERNAL
        return Traits(identity not in self.withheld, is_linkable, origin, mention.existence)

    def _file_of(self, mention: StatedName) -> str:
        """A number that names no file means something only within its institution."""
        if mention.source.lower() in _UNNAMED_SOURCES:
            return f"{self.isil} ({mention.source or 'lokal'})"
        return mention.source

    def _by_own_number(self) -> dict[Identity, int]:
        """Konvolut's numbers count only together with the name, as another installation hands out the same ones."""
        ours = {one: mention for one, mention in self.best.items() if one[0] == "number" and mention.source == MAKER}
        wanted = {(identifier_key(MAKER, m.number), m.kind, m.name): identity for identity, m in ours.items()}
        known = OtherIdentifier.objects.filter(readable_rows(self.by), key__in=among({one[0] for one in wanted}))
        rows = list(known.order_by("-record").values_list("key", "record__kind", "record__name", "record"))
        own = records_for(self.by).filter(identifier__in=among(mention.number for mention in ours.values()))
        for identifier, kind, name, pk in own.values_list("identifier", "kind", "name", "pk"):
            rows.append((identifier_key(MAKER, identifier), kind, name, pk))
        return {found: pk for key, kind, name, pk in rows if (found := wanted.get((key, kind, name)))}

    def _genres(self) -> dict[Identity, int]:
        wanted = {one[2]: one for one in self.best if one[0] == "name" and one[1] == RecordKind.GENRE}
        genres = records_for(self.by).filter(kind=RecordKind.GENRE, is_linkable=True, is_publishable=True)
        named = genres.filter(name__in=among(wanted)).order_by("is_controlled", "-pk")
        return {wanted[name]: pk for name, pk in named.values_list("name", "pk")}

    def _find_provisional_names(self) -> None:
        headings = self.resolver.headings
        decided = {pk for new in self.resolver.new_names.values() for pk in new.records}
        found = {one: headings[pks[0]] for one, pks in self.records.items() if pks[0] not in decided}
        differing = {
            heading.pk: identity
            for identity, heading in found.items()
            if identity in self.public
            and (heading.name, heading.dates) != (self.best[identity].name, self.best[identity].dates)
        }
        for chunk in chunks(differing):
            seen = set(gate.public_records().filter(pk__in=chunk).values_list("pk", flat=True))
            for record in Record.objects.filter(pk__in=chunk, is_incidental=True, is_controlled=False):
                identity, origin = differing[record.pk], record.description.get("name", [{}])[0].get(ORIGIN)
                is_nameless = record.name == nameless(self.best[identity].gnd_id, self.best[identity].number)
                is_provisional = is_nameless or (origin == _FROM_INTERNAL and record.pk not in seen)
                if is_provisional and not is_held_by_others(record, writing(self.by)):
                    self._to_rename[identity], best = headings[record.pk], self.best[identity]
                    headings[record.pk] = headings[record.pk]._replace(name=best.name, dates=best.dates)


def _is_no_name(text: str) -> bool:
    return names_nobody(text) or is_ditto(text) or not any(map(str.isalnum, text))


def _with_roles_joined(links: list[Statement]) -> list[Statement]:
    """EAD repeats a name for each role."""
    joined: dict[str, Statement] = {}
    for link in links:
        origin = {key: value for key, value in link.get(ORIGIN, {}).items() if key != "roles"}
        key = dump(sorted((link | {"roles": "roles" in link, ORIGIN: origin}).items()))
        first = joined.setdefault(key, link)
        if first is not link and "roles" in link:
            first["roles"] = list(dict.fromkeys(first["roles"] + link["roles"]))
            if spellings := link.get(ORIGIN, {}).get("roles"):
                first[ORIGIN] = origin | {"roles": first.get(ORIGIN, {}).get("roles", {}) | spellings}
    return list(joined.values())
