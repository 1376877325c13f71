"""Loads the invented collection of `fixtures/demo.toml`, through the operations that the editor uses."""

import datetime
import tomllib
from pathlib import Path
from typing import Any

from django.conf import settings
from django.utils import timezone
from django.utils.translation import gettext_noop

from authority.models import Record
from authority.operations.add_record import add_record
from authority.operations.relate_records import add_relation
from cataloguing.attachments.demo_scans import take_in_scans
from cataloguing.description.letters import resource_types_of
from cataloguing.description.levels import Audience, Level
from cataloguing.description.references import Relation
from cataloguing.materials.sub_elements import Split
from cataloguing.models import Unit
from cataloguing.models.accessions import Accession, Contact
from cataloguing.models.stacks import Box
from cataloguing.operations.add_letter import built_title, resource_type
from cataloguing.operations.add_units import add_collection, add_unit
from cataloguing.operations.attach_files import NamedFile, attach_files
from cataloguing.operations.edit_accessions import save_accession, save_contact
from cataloguing.operations.move_boxes import size_boxes
from cataloguing.operations.note_conservation import add_note
from cataloguing.operations.set_work_state import set_work_state
from cataloguing.operations.write_comments import add_comment
from core.accounts.rights import SYSTEM, Right
from core.elements.declaration import Description, Statement
from core.history.recording import changing
from core.models import Institution
from core.operations.institutions import add_institution, find_institution
from core.text.prose import prose_from_text

BOX_WIDTH = 120


def load_demo() -> Unit:
    """Gives the demo collection, and loads it first unless it is there."""
    demo = tomllib.loads((Path(settings.FIXTURES) / "demo.toml").read_text(encoding="utf-8"))
    isil = demo["institution"]["isil"]
    if present := _collection_of(find_institution(isil)):
        return present
    scans = take_in_scans(demo["scans"])
    with changing(SYSTEM, gettext_noop("Demo collection loaded"), Right.MANAGE_INSTALLATION):
        institution = find_institution(isil) or add_institution(by=SYSTEM, **demo["institution"])
        return _collection_of(institution) or _Loader(institution).load(demo, scans)


def _collection_of(institution: Institution | None) -> Unit | None:
    if institution is None:
        return None
    return Unit.objects.collections().filter(institution=institution).order_by("pk").first()


class _Loader:
    def __init__(self, institution: Institution) -> None:
        self.institution = institution
        self.records: dict[str, Record] = {}
        self.units: dict[str, Unit] = {}
        self.numbered = 0

    def load(self, demo: dict[str, Any], scans: list[NamedFile]) -> Unit:
        # The records outlast a deleted demo collection.
        kept = {record.name: record for record in Record.objects.filter(institution=self.institution)}
        for key, entry in demo["records"].items():
            self.records[key] = kept.get(entry["name"]) or self._add_record(**entry)
        for relation in demo["relations"]:
            if (record := self.records[relation["record"]]).name not in kept:
                add_relation(record, relation["role"], self.records[relation["other"]], by=SYSTEM)
        description = self._description(**demo["collection"])
        self.units[""] = add_collection(self.institution, description, by=SYSTEM, audience=Audience.EXTERNAL)
        for entry in demo["units"]:
            self._add_unit(self.units[entry.pop("in", "")], **entry)
        for entry, scan in zip(demo["scans"], scans, strict=True):
            files = {self.units[entry["unit"]]: [scan]}
            attach_files(self.units[""], files, by=SYSTEM, is_public="rights" in entry, rights=entry.get("rights", ""))
        self._add_deposit(**demo["deposit"])
        for stage, keys in demo["states"].items():
            set_work_state([self.units[key].pk for key in keys], stage, by=SYSTEM)
        for key, text in demo["comments"].items():
            add_comment(self.units[key], text, by=SYSTEM)
        add_note(self.units[demo["conservation"].pop("unit")], demo["conservation"], by=SYSTEM)
        boxes = Box.objects.filter(collection=self.units[""].pk)
        size_boxes(self.institution.pk, {box.pk: box.width for box in boxes}, BOX_WIDTH, by=SYSTEM)
        return self.units[""]

    def _add_deposit(self, unit: str, contact: dict[str, str], months_left: int, **values: Any) -> None:
        """Like the records, it outlasts a deleted demo collection."""
        deposit = Accession.objects.filter(institution=self.institution, number=values["number"]).first()
        if deposit is None:
            deposit = Accession(institution=self.institution)
            values["contact"] = save_contact(
                Contact(institution=self.institution), contact, by=SYSTEM, is_namesake=True
            )
            later = timezone.localdate().replace(day=1) + datetime.timedelta(days=31 * months_left)
            values["term_end"] = later.replace(day=1) - datetime.timedelta(days=1)
        save_accession(deposit, values | {"branch_pks": [self.units[unit].pk]}, by=SYSTEM)

    def _add_record(self, kind: str, is_publishable: bool = True, **elements: Any) -> Record:
        description = self._description(**elements)
        return add_record(kind, description, by=SYSTEM, institution=self.institution, is_publishable=is_publishable)

    def _add_unit(
        self, parent: Unit, key: str = "", level: str = Level.ITEM, audience: str = Audience.EXTERNAL, **elements: Any
    ) -> None:
        letters, replies = elements.pop("letters", ()), elements.pop("replies", ())
        if level != Level.CLASS and "shelfmark" not in elements:
            self.numbered += 1
            elements["shelfmark"] = f"{self.units[''].shelfmark}/{self.numbered}"
        unit = add_unit(parent, level, self._description(**elements), by=SYSTEM, audience=audience)
        self.units[key or unit.identifier] = unit
        for number, letter in enumerate(letters, 1):
            description = self._letter(f"{unit.shelfmark}.{number}", *letter)
            if number in replies:
                reply = {"relation": Relation.REPLY_TO.value, "unit": f"{key}.{number - 1}"}
                description |= self._description(related_units=[reply])
            self.units[f"{key}.{number}"] = add_unit(unit, Level.ITEM, description, by=SYSTEM)

    def _letter(
        self, shelfmark: str, writer: str, addressee: str, place: str, date: str, extent: str, gist: str
    ) -> Description:
        links = {"writers": writer, "addressees": addressee, "origins": place}
        texts = {"shelfmark": shelfmark, "dates": date, "extent": extent, "contents": prose_from_text(gist)}
        elements: dict[str, Any] = {name: [{"record": key}] for name, key in links.items()} | texts
        letter = Split(links).joined(self._description(**elements, languages="Deutsch"), {})
        return letter | {"title": [built_title(letter)]} | self._description(types=resource_types_of(letter))

    def _description(self, types: list[str] | None = None, **elements: Any) -> Description:
        links = [Statement(record=resource_type(label, by=SYSTEM).pk) for label in types or ()]
        return ({"resource_types": links} if links else {}) | {
            name: [Statement(text=value)]
            if isinstance(value, str)
            else [self._linked(statement) for statement in value]
            for name, value in elements.items()
        }

    def _linked(self, statement: Statement) -> Statement:
        if "record" in statement:
            return statement | {"record": self.records[str(statement["record"])].pk}
        return statement | {"unit": self.units[statement["unit"]].identifier} if "unit" in statement else statement
