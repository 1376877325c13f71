from django.urls import path

from cataloguing.arranging.views import dialogs, moving, overview
from cataloguing.bulk import views as bulk
from cataloguing.table.views import cells, table
from cataloguing.tree import views as tree
from core.history.views import history, trash

urlpatterns = [
    path("baum/<int:pk>/", tree.branch, name="branch"),
    path("ordnen/nach-oben/", moving.shift, {"down": False}, name="move_up"),
    path("ordnen/nach-unten/", moving.shift, {"down": True}, name="move_down"),
    path("ordnen/einruecken/", moving.indent, name="indent"),
    path("ordnen/ausruecken/", moving.outdent, name="outdent"),
    path("ordnen/verschieben/", moving.move, name="move"),
    path("ordnen/zusammenfassen/", dialogs.group, name="group"),
    path("ordnen/sortieren/", dialogs.sort, name="sort"),
    path("ordnen/signaturen/", dialogs.renumber, name="renumber"),
    path("ordnen/loeschen/", dialogs.delete, name="delete"),
    path("tabelle/<int:pk>/", table.branch_table, name="table"),
    path("tabelle/suche/", table.search_table, name="search_table"),
    path("tabelle/zellen/", cells.save_cells, name="save_cells"),
    path("sammelaenderung/", bulk.of_selection, name="bulk"),
    path("sammelaenderung/<int:pk>/", bulk.of_branch, name="bulk_branch"),
    path("sammelaenderung/suche/", bulk.of_search, name="bulk_search"),
    path("uebersicht/<int:pk>/", overview.overview, name="overview"),
    path("verlauf/", history.site_history, name="history"),
    path("verlauf/bestand/<int:pk>/", history.collection_history, name="collection_history"),
    path("verlauf/aenderung/<int:pk>/", history.change_set, name="change_set"),
    path("verlauf/aenderung/<int:pk>/zuruecknehmen/", history.undo_change_set, name="undo"),
    path("verlauf/aenderung/<int:pk>/wiederholen/", history.redo_change_set, name="redo"),
    path("verlauf/<slug:kind>/<int:pk>/", history.object_history, name="object_history"),
    path("papierkorb/", trash.trash, name="trash"),
    path("papierkorb/<int:pk>/wiederherstellen/", trash.restore_deletion, name="restore"),
]
