"""The addresses of the pages for authority records."""

from django.urls import path

from authority.duplicates import views as duplicates
from authority.editor.views import bulk, deleting, editing, listing, record
from authority.gnd import views as gnd
from authority.merging import views as merging
from authority.picker import views as picker
from authority.relations import views as relations
from authority.thesaurus import views as thesaurus

app_name = "authority"
urlpatterns = [
    path("normdaten/", listing.records, name="records"),
    path("normdaten/register/", listing.index, name="index"),
    path("normdaten/neu/<slug:kind>/", editing.add, name="add_record"),
    path("normdaten/felder/", editing.hidden_fields, name="hidden_fields"),
    path("normdaten/<int:pk>/", record.record, name="record"),
    path("normdaten/<int:pk>/bearbeiten/", editing.edit, name="edit_record"),
    path("normdaten/<int:pk>/beziehungen/", relations.relate, name="relate"),
    path("normdaten/<int:pk>/beziehungen/<int:relation_pk>/", relations.relate, name="relate"),
    path("normdaten/<int:pk>/beziehungen/<int:relation_pk>/entfernen/", relations.unrelate, name="unrelate"),
    path("normdaten/<int:pk>/beziehungen/<int:relation_pk>/freigeben/", relations.publish_party, name="publish_party"),
    path("normdaten/<int:pk>/zusammenfuehren/", merging.choose, name="choose_duplicate"),
    path("normdaten/zusammenfuehren/", merging.merge, name="merge"),
    path("normdaten/loeschen/", deleting.delete, name="delete_records"),
    path("normdaten/sammelaenderung/", bulk.bulk, name="bulk"),
    path("normdaten/thesaurus/", thesaurus.thesaurus, name="thesaurus"),
    path("normdaten/thesaurus/ebene/", thesaurus.level, name="thesaurus_level"),
    path("normdaten/thesaurus/auswahl/", thesaurus.pick_term, name="pick_term"),
    path("normdaten/thesaurus/verschieben/", thesaurus.move, name="move_records"),
    path("normdaten/dubletten/", duplicates.duplicates, name="duplicates"),
    path("normdaten/dubletten/suchen/", duplicates.search, name="search_duplicates"),
    path("normdaten/dubletten/verschieden/", duplicates.distinguish, name="distinguish"),
    path("normdaten/dubletten/entscheidungen/", duplicates.distinctions, name="distinctions"),
    path("normdaten/auswahl/", picker.local, name="picker"),
    path("normdaten/auswahl/gnd/", picker.gnd, name="picker_gnd"),
    path("normdaten/auswahl/uebernehmen/", picker.pick, name="pick"),
    path("normdaten/gnd/", gnd.overview, name="gnd"),
    path("normdaten/gnd/treffer/", gnd.hits, name="gnd_hits"),
    path("normdaten/gnd/uebernehmen/", gnd.take_over, name="gnd_take_over"),
    path("normdaten/gnd/aktualisieren/", gnd.refresh_all, name="gnd_refresh_all"),
    path("normdaten/gnd/aktualisieren/<int:pk>/", gnd.refresh_one, name="gnd_refresh"),
    path("normdaten/gnd/verknuepfen/<int:pk>/", gnd.link, name="gnd_link"),
    path("normdaten/gnd/loesen/<int:pk>/", gnd.unlink, name="gnd_unlink"),
    path("normdaten/gnd/abzug/", gnd.load, name="gnd_load"),
    path("normdaten/gnd/abzug/<int:pk>/entfernen/", gnd.remove, name="gnd_remove"),
]
