"""A small archive in which a handful of units count as many, and the operations that then write in turns."""

from functools import partial
from types import SimpleNamespace

from authority.models import Record, Redirect
from authority.operations.delete_records import delete_records
from authority.operations.merge_records import merge_records
from authority.store.states import state_of
from cataloguing.description.elements import ELEMENTS
from cataloguing.mentions.search import Mentions
from cataloguing.models import Link, Unit, Veil
from cataloguing.operations.add_letter import add_letter
from cataloguing.operations.add_units import add_collection
from cataloguing.operations.change_units import ChangeAudience, ChangeUnits
from cataloguing.operations.delete_units import delete_units
from cataloguing.operations.remove_mentions import reword_mentions
from cataloguing.operations.renumber_units import renumber_units
from cataloguing.visibility.reading import Edition, describe
from core.accounts.rights import SYSTEM
from core.elements.amendments import AddStatements
from core.history.recording import recording_into
from core.history.trash import restore, trash_for
from core.history.undo import undo
from core.models import Backlog, ChangeSet, Hold
from core.models.history import FormerStamps
from exports.deliveries.pipeline import make
from exports.deliveries.targets import TARGETS
from exports.formats.common.source import Source
from exports.imports.ead.importer import EadImporter
from exports.operations.import_ead import import_ead
from tests.makers import described, flag_records, make_record, make_unit


def make_archive(collection):
    erna, double, karl = make_record("Muster, Erna"), make_record("Geheim, Erna"), make_record("Offen, Karl")
    series = make_unit(collection, "Korrespondenz", "class")
    files = [make_unit(series, "Offen", "file"), make_unit(series, "Intern", "file", audience="internal")]
    typed = {"writers": [{"record": double.pk}], "addressees": [{"record": karl.pk}]}
    letters = [add_letter(file, typed, by=SYSTEM) for file in (*[files[0]] * 4, files[1])]
    other = add_collection(collection.institution, described("Sammlung"), by=SYSTEM, audience="external")
    return SimpleNamespace(
        collection=collection,
        erna=erna,
        double=double,
        series=series,
        files=files,
        letters=letters,
        branch=[unit.pk for unit in (series, *files, *letters)],
        bystander=make_unit(collection, "Testament"),
        elsewhere=make_unit(other, "Plakat"),
    )


def _merge(archive, _folder):
    return partial(merge_records, archive.double, into=archive.erna, by=SYSTEM)


def _unlink(archive, _folder):
    return partial(delete_records, [archive.double], by=SYSTEM, unlink=True)


def _delete(archive, _folder):
    return partial(delete_units, [archive.series], by=SYSTEM)


def _amend(archive, _folder):
    amendment = AddStatements(ELEMENTS["further_titles"], [{"text": "Nachtrag"}])
    return ChangeUnits(archive.branch, amendment, by=SYSTEM).carry_out


def _withdraw(archive, _folder):
    return ChangeAudience(archive.branch, "internal", by=SYSTEM).carry_out


def _renumber(archive, _folder):
    return partial(renumber_units, [archive.series], "NL/#", by=SYSTEM, reach="branch", remember=True)


def _reword(archive, _folder):
    name_in_texts(archive)
    withdrawn = Record.objects.filter(pk=archive.double.pk)
    keys = {mention.key for mention in Mentions(withdrawn, SYSTEM).all()}
    return partial(reword_mentions, withdrawn, keys, "N. N.", by=SYSTEM)


def name_in_texts(archive):
    """Each unit of the series gets a further title that names a person who has been withdrawn."""
    amendment = AddStatements(ELEMENTS["further_titles"], [{"text": "Gruß von Erna Geheim"}])
    ChangeUnits(archive.branch, amendment, by=SYSTEM).carry_out()
    flag_records([archive.double.pk], {"is_publishable": False}, by=SYSTEM)


def _update(archive, folder):
    exported = make(TARGETS["full"], Source.of(archive.collection, "https://archiv.example"))
    (path := folder / "edited.xml").write_bytes(exported.replace(b">Brief von", b">Karte von"))

    def update(progress=lambda *_arguments, **_named: None):
        for plan in EadImporter({}, by=SYSTEM).plans([path]):
            import_ead(plan, by=SYSTEM, progress=progress)

    return update


def _undoing(prepare):
    def prepare_undo(archive, folder):
        prepare(archive, folder)()
        return partial(undo, ChangeSet.objects.first(), by=SYSTEM)

    return prepare_undo


def _restoring(prepare):
    def prepare_restore(archive, folder):
        prepare(archive, folder)()
        return partial(restore, trash_for(SYSTEM).get(), by=SYSTEM)

    return prepare_restore


OPERATIONS = {
    "merge": _merge,
    "undo of a merge": _undoing(_merge),
    "deleting a record": _unlink,
    "restoring a record": _restoring(_unlink),
    "deleting units": _delete,
    "restoring units": _restoring(_delete),
    "undo of a deletion": _undoing(_delete),
    "bulk change": _amend,
    "withdrawal": _withdraw,
    "undo of a withdrawal": _undoing(_withdraw),
    "renumbering": _renumber,
    "rewording a withdrawn name": _reword,
    "update import": _update,
}
"""Each prepares its operation, and gives a function that takes `progress`."""


def between_turns(act):
    """A `progress` that acts as someone else would while the operation has stepped aside."""

    def progress(*_arguments, **_named):
        if Hold.objects.exists():
            with recording_into(None):
                act()

    return progress


def entered():
    """All that was entered, and what follows from it in the units' own rows."""
    return {
        "units": {
            unit.pk: (unit.draft(), unit.path, unit.hidden_until, unit.title) for unit in Unit.objects.order_by("pk")
        },
        "records": {record.pk: state_of(record.draft()) for record in Record.objects.all()},
        "links": sorted(Link.objects.values_list("unit", "record", "role")),
        "redirects": sorted(Redirect.objects.values_list("former_pk", "record")),
    }


def untouched():
    """What a rollback leaves as it was."""
    return entered() | {
        "times": {model: dict(model._base_manager.values_list("pk", "changed_at")) for model in (Unit, Record)},
        "history": list(ChangeSet.objects.values_list("pk", "size", "is_undone")),
        "trash": list(trash_for(SYSTEM)),
        "public": public(),
        "left over": [model.objects.count() for model in (Hold, FormerStamps, Veil, Backlog)],
    }


def public():
    units = describe(Unit.stored.values_list("pk", flat=True), Edition.PUBLIC)
    return {unit.pk: unit.description for unit in units}
