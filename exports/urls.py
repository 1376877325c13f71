from django.urls import path

from exports.deliveries.views import (
    collection,
    comparing,
    findings,
    gnd_proposals,
    handovers,
    kept,
    overview,
    receipts,
    recipients,
    stack_labels,
    tectonics,
)
from exports.figures.views import figures
from exports.imports import views as imports
from exports.imports.authorities import views as authorities
from exports.imports.documents.views import start, workbench
from exports.imports.name_lists import views as name_lists
from exports.imports.start import views as import_start
from exports.imports.tables import views as tables

app_name = "exports"
urlpatterns = [
    path("import/", import_start.start, name="import"),
    path("import/datei/<int:pk>/", import_start.destination, name="import_destination"),
    path("import/<int:pk>/weiter/", imports.go_on, name="import_go_on"),
    path("import/<int:pk>/name/", imports.decide, name="import_decide"),
    path("import/findbuch/", start.start, name="import_document"),
    path("import/findbuch/layout/<int:pk>/loeschen/", start.delete_layout, name="delete_list_layout"),
    path("import/findbuch/<int:pk>/", workbench.workbench, name="old_list"),
    path("import/findbuch/<int:pk>/zeilen/", workbench.lines, name="old_list_lines"),
    path("import/findbuch/<int:pk>/korrektur/", workbench.correct, name="correct_old_list"),
    path("import/findbuch/<int:pk>/zuruecknehmen/", workbench.take_back, name="take_back_correction"),
    path("import/findbuch/<int:pk>/ausgelassen/", workbench.left_out, name="old_list_left_out"),
    path("import/findbuch/<int:pk>/layout/", workbench.keep_layout, name="keep_list_layout"),
    path("import/findbuch/<int:pk>/vorschau/", workbench.preview, name="preview_old_list"),
    path("import/findbuch/<int:pk>/verwerfen/", start.discard, name="discard_old_list"),
    path("tabellen/einheit/<int:pk>/", tables.tables, name="import_table"),
    path("tabellen/einheit/<int:pk>/export/", tables.export_table, name="export_table"),
    path("tabellen/vorlage/", tables.template, name="table_template"),
    path("tabellen/namensliste/", name_lists.import_names, name="import_names"),
    path("lieferungen/", overview.deliveries, name="deliveries"),
    path("lieferungen/vergleichen/", comparing.compare, name="compare_deliveries"),
    path("lieferungen/aenderungen/", overview.deliver_all_changes, name="deliver_changes"),
    path("lieferungen/versandt/", handovers.note_several, {"step": "sent_on"}, name="note_sent"),
    path("lieferungen/angenommen/", handovers.note_several, {"step": "accepted_on"}, name="note_accepted"),
    path("lieferungen/empfaenger/<int:pk>/", recipients.recipients, name="recipients"),
    path("jahreszahlen/", figures, name="figures"),
    path("drucke/bestand/<int:pk>/", collection.prints, name="prints"),
    path("drucke/zugang/<int:pk>/", receipts.receipt, name="receipt"),
    path("magazin/kaesten/etiketten/", stack_labels.of_boxes, name="box_labels"),
    path("magazin/ort/<int:pk>/etiketten/", stack_labels.of_place, name="place_labels"),
    path("lieferungen/erstellen/<slug:target>/", overview.deliver_of_site, name="deliver_of_site"),
    path("lieferungen/bestand/<int:pk>/", collection.delivery, name="delivery"),
    path("lieferungen/bestand/<int:pk>/<slug:target>/", collection.deliver, name="deliver"),
    path("lieferungen/bestand/<int:pk>/<slug:target>/aenderungen/", collection.changes, name="delivery_changes"),
    path("lieferungen/bestand/<int:pk>/<slug:target>/befunde/<slug:rule>/", findings.findings, name="findings"),
    path(
        "lieferungen/einrichtung/<int:pk>/<slug:target>/",
        overview.deliver_of_institution,
        name="deliver_of_institution",
    ),
    path("lieferungen/tektonik/<int:pk>/", tectonics.tectonics, name="tectonics"),
    path("lieferungen/tektonik/<int:pk>/verschieben/", tectonics.shift, name="tectonics_shift"),
    path("lieferungen/tektonik/<int:pk>/einordnen/<slug:key>/", tectonics.place, name="tectonics_place"),
    path("lieferungen/ablage/", kept.kept_deliveries, name="kept_deliveries"),
    path("lieferungen/ablage/<int:pk>/", kept.kept_delivery, name="kept_delivery"),
    path("lieferungen/ablage/<int:pk>/datei/", kept.kept_file, name="kept_file"),
    path("lieferungen/ablage/<int:pk>/versand/", handovers.handover, name="handover"),
    path("lieferungen/ablage/<int:pk>/loeschen/", kept.discard_delivery, name="discard_delivery"),
    # The former addresses of two downloads.
    path("lieferungen/ablage/tabelle/", kept.kept_deliveries),
    path("lieferungen/bestand/<int:pk>/<slug:target>/befunde/<slug:rule>/tabelle/", findings.findings),
    path("normdaten/gnd-vorschlaege/marc/", gnd_proposals.marcxml, name="export_gnd_proposals"),
    path("normdaten/austausch/", authorities.exchange, name="import_authorities"),
    path("normdaten/austausch/begriffe/", authorities.terms, name="export_terms"),
    path("normdaten/austausch/akteur/<int:pk>/", authorities.actor, name="export_eac"),
    path("normdaten/austausch/bestand/<int:pk>/", authorities.collection_actors, name="collection_actors"),
]
