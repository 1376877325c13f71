from django.urls import path

from cataloguing.accessions import disposal_views, unit_views
from cataloguing.accessions import views as accessions
from cataloguing.arranging.views import dialogs as arranging
from cataloguing.arranging.views import moving, overview
from cataloguing.attachments import accession_files, sending
from cataloguing.attachments.intake import views as intake
from cataloguing.attachments.listing import views as files
from cataloguing.attachments.portraits import views as portraits
from cataloguing.attachments.viewer import views as viewer
from cataloguing.bulk import views as bulk
from cataloguing.conservation import views as conservation
from cataloguing.editor.views import adding, choices, closures, collections, dialogs, letters, unit
from cataloguing.gnd_proposals.views import listing as gnd_proposals
from cataloguing.gnd_proposals.views import preparing, tracking
from cataloguing.matching import views as matching
from cataloguing.materials import views as materials
from cataloguing.mentions import views as mentions
from cataloguing.review import views as review
from cataloguing.review.correcting import correct
from cataloguing.search import views as search
from cataloguing.stacks.views import assigning, box_lists, boxes, places, unit_lists
from cataloguing.table.views import cells, table
from cataloguing.teamwork.views import comments, listing, states
from cataloguing.tree import views as tree
from cataloguing.usage.spreadsheet import units_of_record
from cataloguing.usage.work_section import cite_own_authors
from core.elements.readings import read_date

app_name = "cataloguing"
urlpatterns = [
    path("bestaende/", collections.collections, name="collections"),
    path("bestaende/neu/", collections.new_collection, name="new_collection"),
    path("einheiten/<int:pk>/", unit.unit, name="unit"),
    path("einheiten/<int:pk>/neu/", adding.new_unit, name="new_unit"),
    path("einheiten/<int:pk>/brief/", adding.new_unit, {"is_letter": True}, name="new_letter"),
    path("einheiten/<int:pk>/brief/titel/", letters.built_title, name="letter_title"),
    path("einheiten/<int:pk>/stapel/", adding.pile, name="pile"),
    path("einheiten/<int:pk>/seiten/", viewer.pages, name="pages"),
    path("einheiten/<int:pk>/seiten/ordnen/", viewer.reorder),
    path("einheiten/<int:pk>/seiten/verschieben/", viewer.move),
    path("einheiten/<int:pk>/als-brief/", unit.unit),  # a draft from an earlier release may lead here
    path("verwaltung/formulare/", materials.layouts, name="layouts"),
    path("verwaltung/formulare/<int:pk>/<slug:name>/", materials.layout, name="layout"),
    path("verwaltung/formulare/<int:pk>/<slug:name>/zuruecksetzen/", materials.reset, name="reset_layout"),
    path("einheiten/<int:pk>/mehrere/", dialogs.add_several, name="add_several"),
    path("einheiten/<int:pk>/dateien/neu/", intake.add_files, name="add_files"),
    path("einheiten/<int:pk>/dateien/neu/hochladen/", intake.upload, name="upload_files"),
    path("einheiten/<int:pk>/dateien/neu/stand/", intake.job_state, name="upload_state"),
    path("einheiten/<int:pk>/dateien/neu/<slug:key>/", intake.preview, name="preview_files"),
    path("einheiten/<int:pk>/vorlagen/", dialogs.templates, name="unit_templates"),
    path("einheiten/auswahl/", choices.unit_choices, name="unit_choices"),
    path("sperrfristen/", closures.closures, name="closures"),
    path("sperrfristen/berechnen/", closures.recompute, name="recompute_closures"),
    path("magazin/erhaltung/", conservation.conservation, name="conservation"),
    path("magazin/erhaltung/<int:pk>/", conservation.edit, name="conservation_note"),
    path("magazin/erhaltung/<int:pk>/loeschen/", conservation.delete, name="delete_conservation_note"),
    path("magazin/kasten/<int:pk>/erhaltung/", conservation.pane_of_box, name="box_conservation"),
    path("magazin/kasten/<int:pk>/erhaltung/neu/", conservation.on_box, name="conservation_on_box"),
    path("einheiten/<int:pk>/erhaltung/", conservation.pane_of_unit, name="unit_conservation"),
    path("einheiten/<int:pk>/erhaltung/neu/", conservation.on_unit, name="conservation_on_unit"),
    path("formular/<slug:version>.js", unit.form_stock, name="form_stock"),
    path("datum/", read_date, name="read_date"),
    path("baum/<int:pk>/", tree.branch, name="branch"),
    path("ordnen/nach-oben/", moving.shift, {"down": False}, name="move_up"),
    path("ordnen/nach-unten/", moving.shift, {"down": True}, name="move_down"),
    path("ordnen/einruecken/", moving.indent, {"outwards": False}, name="indent"),
    path("ordnen/ausruecken/", moving.indent, {"outwards": True}, name="outdent"),
    path("ordnen/verschieben/", moving.move, name="move"),
    path("ordnen/zusammenfassen/", arranging.group, name="group"),
    path("ordnen/sortieren/", arranging.sort, name="sort"),
    path("ordnen/signaturen/", arranging.renumber, name="renumber"),
    path("ordnen/loeschen/", arranging.delete, name="delete"),
    path("tabelle/<int:pk>/", table.branch_table, name="table"),
    path("tabelle/suche/", table.search_table, name="search_table"),
    path("tabelle/zellen/", cells.save_cells, name="save_cells"),
    path("sammelaenderung/", bulk.of_selection, name="bulk"),
    path("sammelaenderung/<int:pk>/", bulk.of_branch, name="bulk_branch"),
    path("sammelaenderung/suche/", bulk.of_search, name="bulk_search"),
    path("einheiten/<int:pk>/bearbeitungsstand/", states.of_unit, name="unit_stage"),
    path("bearbeitungsstand/", states.of_selection, name="selection_stage"),
    path("bearbeitungsstand/<int:pk>/", states.of_branch, name="branch_stage"),
    path("bearbeitungsstand/suche/", states.of_search, name="search_stage"),
    path("bearbeitungsstand/zeilen/", states.marks, name="work_marks"),
    path("einheiten/<int:pk>/kommentare/", comments.pane_of_unit, name="unit_comments"),
    path("einheiten/<int:pk>/kommentare/neu/", comments.on_unit, name="comment_on_unit"),
    path("normdaten/<int:pk>/kommentare/", comments.pane_of_record, name="record_comments"),
    path("normdaten/<int:pk>/kommentare/neu/", comments.on_record, name="comment_on_record"),
    path("kommentare/", listing.comments, name="comments"),
    path("kommentare/<int:pk>/", comments.edit, name="edit_comment"),
    path("kommentare/<int:pk>/antworten/", comments.answer, name="answer_comment"),
    path("kommentare/<int:pk>/abhaken/", comments.tick_off, {"is_done": True}, name="tick_off_comment"),
    path("kommentare/<int:pk>/oeffnen/", comments.tick_off, {"is_done": False}, name="reopen_comment"),
    path("kommentare/<int:pk>/loeschen/", comments.delete, name="delete_comment"),
    path("magazin/", places.stacks, name="stacks"),
    path("magazin/ort/neu/", places.add, name="add_storage_places"),
    path("magazin/ort/<int:pk>/", places.place, name="storage_place"),
    path("magazin/ort/<int:pk>/neu/", places.add, name="add_storage_places_in"),
    path("magazin/ort/<int:pk>/aendern/", places.edit, name="edit_storage_place"),
    path("magazin/ort/<int:pk>/zusammenfuehren/", places.merge, name="merge_storage_place"),
    path("magazin/ort/<int:pk>/loeschen/", places.delete, name="delete_storage_place"),
    path("magazin/standortliste/", box_lists.shelf_list, name="shelf_list"),
    path("magazin/kasten/<int:pk>/", boxes.box, name="box"),
    path("magazin/kasten/<int:pk>/loeschen/", boxes.delete, name="delete_box"),
    path("magazin/kaesten/umstellen/", boxes.move, name="move_boxes"),
    path("magazin/kaesten/groesse/", boxes.size, name="size_boxes"),
    path("magazin/kasten/<int:pk>/nummer/", assigning.renumber, name="renumber_box"),
    path("magazin/kasten/<int:pk>/klaeren/", unit_lists.settle, name="settle_shelving"),
    path("magazin/einlegen/", assigning.of_selection, name="assign_box"),
    path("magazin/ohne-kasten/", unit_lists.unboxed, name="unboxed"),
    path("magazin/widersprueche/", unit_lists.contradictions, name="shelving_conflicts"),
    path("einheiten/<int:pk>/kaesten/fuellen/", assigning.of_range, name="assign_range"),
    path("einheiten/<int:pk>/kaesten/", box_lists.of_collection, name="boxes"),
    path("uebersicht/<int:pk>/", overview.overview, name="overview"),
    path("verlauf/bestand/<int:pk>/", collections.collection_history, name="collection_history"),
    path("pruefen/", review.queue, name="review"),
    path("pruefen/annehmen/", review.accept, name="accept_proposals"),
    path("pruefen/zurueckgeben/", review.give_back, name="return_proposals"),
    path("pruefen/verwerfen/", review.discard, name="discard_proposals"),
    path("pruefen/<int:pk>/", correct, name="correct_proposal"),
    path("suche/", search.search, name="search"),
    path("suche/namen/", search.names, name="search_names"),
    path("suche/speichern/", search.save_search, name="save_search"),
    path("suche/gespeichert/<int:pk>/loeschen/", search.delete_search, name="delete_search"),
    path("bestaende/tabelle/", collections.collections),  # the former address of its download
    path("normdaten/<int:pk>/einheiten/", units_of_record, name="units_of_record"),
    path("dateien/<int:pk>/bild/<path:parameters>", sending.image, name="attachment_image"),
    path("dateien/<int:pk>/original/", sending.original, name="attachment_original"),
    path("einheiten/<int:pk>/dateien/", files.files, name="files"),
    path("einheiten/<int:pk>/dateien/originale/", files.originals, name="originals"),
    *(path(f"einheiten/<int:pk>/dateien/{d.path}/", files.dialog, {"shown": d}, name=d.name) for d in files.DIALOGS),
    path("zugaenge/", accessions.accessions, name="accessions"),
    path("zugaenge/neu/", accessions.accession, name="new_accession"),
    path("zugaenge/<int:pk>/", accessions.accession, name="accession"),
    path("zugaenge/<int:pk>/loeschen/", accessions.delete_accession, name="delete_accession"),
    path("zugaenge/<int:pk>/dateien/", accession_files.add, name="add_accession_files"),
    path("zugaenge/dateien/<int:pk>/", accession_files.original, name="accession_file"),
    path("zugaenge/dateien/<int:pk>/loeschen/", accession_files.delete, name="delete_accession_file"),
    path("zugaenge/<int:pk>/bestand/", unit_views.start_collection, name="start_collection"),
    path("zugaenge/<int:pk>/uebernehmen/", unit_views.take_over, name="take_over_conditions"),
    path("zugaenge/einheit/<int:pk>/", unit_views.link_unit, name="link_accession"),
    path("zugaenge/<int:pk>/abgang/", disposal_views.record, name="record_disposal"),
    path("zugaenge/abgaenge/<int:pk>/loeschen/", disposal_views.delete, name="delete_disposal"),
    path("zugaenge/kontakte/", accessions.contacts, name="contacts"),
    path("zugaenge/kontakte/neu/", accessions.contact, name="new_contact"),
    path("zugaenge/kontakte/<int:pk>/", accessions.contact, name="contact"),
    path("zugaenge/kontakte/<int:pk>/loeschen/", accessions.delete_contact, name="delete_contact"),
    path("normdaten/<int:pk>/portraet/", portraits.add, name="add_portrait"),
    path("normdaten/portraets/<int:pk>/", portraits.change, name="portrait"),
    path("normdaten/portraets/<int:pk>/loeschen/", portraits.delete, name="delete_portrait"),
    path("normdaten/portraets/<int:pk>/bild/<path:parameters>", portraits.image, name="portrait_image"),
    path("normdaten/portraets/<int:pk>/original/", portraits.original, name="portrait_original"),
    path("normdaten/abgleich/", matching.workbench, name="matching"),
    path("normdaten/abgleich/<int:pk>/kandidaten/", matching.candidates, name="matching_candidates"),
    path("normdaten/abgleich/<int:pk>/entscheiden/", matching.decide, name="matching_decide"),
    path("normdaten/gnd-vorschlaege/", gnd_proposals.gnd_proposals, name="gnd_proposals"),
    path("normdaten/gnd-vorschlaege/nachsehen/", gnd_proposals.look, name="look_for_gnd_proposals"),
    path("normdaten/gnd-vorschlaege/gesendet/", tracking.send, name="send_gnd_proposals"),
    path("normdaten/gnd-vorschlaege/name/<int:pk>/", preparing.prepare, name="prepare_gnd_proposal"),
    path("normdaten/gnd-vorschlaege/name/<int:pk>/einschaetzung/", preparing.estimate, name="gnd_estimate"),
    path("normdaten/gnd-vorschlaege/name/<int:pk>/gnd/", preparing.twins, name="gnd_twins"),
    path("normdaten/gnd-vorschlaege/<int:pk>/", preparing.gnd_proposal, name="gnd_proposal"),
    path("normdaten/gnd-vorschlaege/<int:pk>/blatt/", tracking.sheet, name="gnd_proposal_sheet"),
    path("normdaten/gnd-vorschlaege/<int:pk>/bestaetigen/", tracking.confirm, name="confirm_gnd_proposal"),
    path("normdaten/gnd-vorschlaege/<int:pk>/stand/", tracking.state, name="gnd_proposal_state"),
    path("normdaten/gnd-vorschlaege/<int:pk>/verwerfen/", tracking.discard, name="discard_gnd_proposal"),
    path("normdaten/<int:pk>/verfasser-uebernehmen/", cite_own_authors, name="cite_own_authors"),
    path("normdaten/nennungen/", mentions.mentions, name="mentions"),
]
