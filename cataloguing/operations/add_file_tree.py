"""Makes a tree of units from a folder of born-digital files."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import count
from pathlib import Path

from django.utils.translation import gettext_noop

from cataloguing.attachments.intake.arrivals import Arrival
from cataloguing.attachments.intake.tree import description_of, lay_out
from cataloguing.description.cleaning import describe_draft
from cataloguing.description.levels import Audience, Level
from cataloguing.models import Unit
from cataloguing.operations.add_letter import resource_type
from cataloguing.operations.attach_files import NamedFile, attach_files
from cataloguing.store import positions
from cataloguing.store.turns import hold_collections, save_in_turns
from cataloguing.store.units import load_units, new_units, reloaded
from core.accounts.rights import By, Right, require
from core.db.turns import portions
from core.history.staging import changing_in_turns
from core.models import StoredFile
from core.progress import Progress, no_progress

_RESOURCE_TYPE = "Datei"


def add_file_tree(
    top: Unit,
    arrivals: Sequence[Arrival],
    stored: Mapping[Path, StoredFile],
    *,
    by: By,
    is_public: bool = False,
    progress: Progress = no_progress,
) -> int:
    """A unit for each folder and each file that is not there yet. Gives their number."""
    if is_public:
        require(by, Right.PUBLISH, top.institution_id)
    action = gettext_noop("Units made from files")
    with changing_in_turns(by, action, Right.DESCRIBE, top.institution_id, str(top), progress) as log:
        top = reloaded(top)
        if log.takes_turns_for(len(arrivals)):
            hold_collections(log, {top.collection_id})
        with log.aside():
            nodes = [node for node in lay_out(top, arrivals) if not node.pk]
        if not nodes:
            return 0
        kind = resource_type(_RESOURCE_TYPE, by=by, is_incidental=True)
        levels = [Level.ITEM if node.arrival or top.level == Level.ITEM else Level.FILE for node in nodes]
        drafts = new_units(levels, top.institution)
        places: dict[int, Iterator[int]] = {}
        with log.aside():
            for node, draft in zip(nodes, drafts, strict=True):
                parent = node.parent.pk if node.parent else top.pk
                if parent not in places:
                    places[parent] = count(positions.at_end(parent, 1)[0], positions.GAP)
                node.pk, draft.parent_id, draft.position = draft.pk, parent, next(places[parent])
                draft.audience = Audience.EXTERNAL if is_public else Audience.INTERNAL
                file = stored[node.arrival.path] if node.arrival else None
                describe_draft(draft, description_of(node, file), by=by)
                if file:
                    draft.description["resource_types"] = [{"record": kind.pk}]
        save_in_turns(log, drafts, {})
        files = [(node.pk, NamedFile(stored[node.arrival.path], node.name)) for node in nodes if node.arrival]
        for portion in portions(files):
            log.give_way(len(nodes), len(nodes))
            units = load_units(pk for pk, _file in portion)
            attach_files(top, {units[pk]: [file] for pk, file in portion}, by=by, is_public=is_public)
    return len(nodes)
