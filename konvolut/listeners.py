"""Lists the projections and the rules that follow a write, in the order in which they run."""

from authority.operations.link_to_gnd import follow_kinds
from authority.operations.take_over_authors import follow_gnd_authors
from authority.review import records as proposed_records
from authority.search import name_index, text_index
from authority.store import columns as record_columns
from authority.store.events import AuthorsChanged, EditingAuthors, IdentifyingRecord, RecordsChanged
from cataloguing.accessions import links as accessions
from cataloguing.matching.hedged import tidy_name
from cataloguing.mentions.middleware import note_withdrawals
from cataloguing.operations.edit_portraits import follow_undone_merges
from cataloguing.operations.follow_closures import (
    follow_life_dates,
    follow_persons,
    follow_what_is_back,
    lengthen_all_that_came_back,
)
from cataloguing.operations.follow_containers import follow_choices, follow_containers
from cataloguing.operations.follow_work_authors import follow_edited_authors
from cataloguing.operations.link_cited_authors import follow_cited_authors, link_all_authors
from cataloguing.operations.renumber_box import follow_undone_renumbering
from cataloguing.operations.return_links import return_redirected_links
from cataloguing.operations.set_work_state import reopen_edited
from cataloguing.operations.track_gnd_proposals import follow_gnd_numbers
from cataloguing.review import proposing as proposed_units
from cataloguing.search import index
from cataloguing.stacks import shelving
from cataloguing.store import columns as unit_columns
from cataloguing.store import links
from cataloguing.store.events import UnitsChanged
from cataloguing.store.file_stamps import stamp_units
from cataloguing.store.veiling import lift_veils
from cataloguing.titles import following as titles
from cataloguing.titles.building import PROJECTION as TITLES
from cataloguing.titles.recognising import mark_built_titles
from cataloguing.visibility.affected import tell_affected_units, tell_citing_units
from cataloguing.visibility.disclosure import warn_of_closure_words, warn_of_disclosure
from core.db.events import on
from core.db.migrating import Upgrading
from core.db.projections import Projection
from core.history import notices
from core.history.recording import BroughtBack, ChangeSetWritten
from core.history.rollback import StampsPutBack, StoppedPending
from core.history.rows import RowsChanged
from core.tracked.accounts import AccessEnded
from core.web.repeats import leave_receipt
from exports.deliveries import revisions
from konvolut.backup.rotation import back_up_before_upgrade
from portal.interfaces.api.tokens import revoke_all
from portal.interfaces.oai import datestamps

PROJECTIONS = (
    Projection("years", [], record_columns.rebuild, record_columns.verify),
    Projection("names", [on(RecordsChanged, name_index.apply)], name_index.rebuild, name_index.verify),
    Projection("record texts", [on(RecordsChanged, text_index.apply)], text_index.rebuild, text_index.verify),
    Projection("accession links", [on(RowsChanged, accessions.apply)], accessions.rebuild, accessions.verify),
    Projection("unit columns", [on(RowsChanged, stamp_units)], unit_columns.rebuild, unit_columns.verify),
    Projection("links", [on(UnitsChanged, links.apply)], links.rebuild, links.verify),
    Projection(TITLES, [on(RecordsChanged, titles.apply)], titles.rebuild, titles.verify, titles.catch_up),
    Projection(
        index.PROJECTION,
        [on(UnitsChanged, index.apply), on(RowsChanged, index.apply_files)],
        index.rebuild,
        index.verify,
        index.catch_up,
    ),
    Projection(
        datestamps.PROJECTION,
        [
            on(UnitsChanged, datestamps.apply),
            on(ChangeSetWritten, datestamps.apply_staged),
            on(StampsPutBack, datestamps.apply_stamps),
            on(RowsChanged, datestamps.apply_settings),
            on(RowsChanged, datestamps.apply_files),
        ],
        datestamps.rebuild,
        datestamps.verify,
        datestamps.review_backlog,
    ),
    Projection(
        "delivery changes",
        [on(UnitsChanged, revisions.apply), on(RowsChanged, revisions.apply_files)],
        revisions.rebuild,
        revisions.verify,
    ),
    Projection(shelving.PROJECTION, [], shelving.rebuild, shelving.verify),
)
"""Each may read those before it. The stores write the derived columns with the row, so those two hear of no such write.
Nor does `shelving`: a rule keeps it, since that may first have to make a box."""

RULES = (
    on(RecordsChanged, tell_affected_units),
    on(RecordsChanged, follow_gnd_authors),
    on(RecordsChanged, follow_kinds),
    on(RecordsChanged, follow_life_dates),
    on(RecordsChanged, note_withdrawals),
    on(RecordsChanged, follow_gnd_numbers),
    on(IdentifyingRecord, tidy_name),
    on(RecordsChanged, proposed_records.follow_publishing),
    on(UnitsChanged, proposed_units.follow_publishing),
    on(UnitsChanged, follow_containers),
    on(RowsChanged, follow_choices),
    on(BroughtBack, follow_undone_renumbering),
    on(UnitsChanged, follow_persons),
    on(BroughtBack, follow_what_is_back),
    on(UnitsChanged, warn_of_disclosure),
    on(UnitsChanged, warn_of_closure_words),
    on(UnitsChanged, follow_cited_authors),
    on(UnitsChanged, reopen_edited),
    on(EditingAuthors, follow_edited_authors),
    on(BroughtBack, follow_undone_merges),
    on(BroughtBack, return_redirected_links),
    on(AuthorsChanged, tell_citing_units),
    on(StoppedPending, lift_veils),
    on(ChangeSetWritten, leave_receipt),
    on(ChangeSetWritten, notices.remember),
    on(AccessEnded, revoke_all),
    on(Upgrading, lambda _event: back_up_before_upgrade()),
)
"""They run once the projections have heard of the event, and may write in turn."""

UPGRADES = {
    "built titles": mark_built_titles,
    "authors of works": link_all_authors,
    "boxes and places": shelving.make_boxes_and_places,
    "closure ends": lengthen_all_that_came_back,
}
"""Steps that a migration asks for once. They run before any projection is rebuilt."""
