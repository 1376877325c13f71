from django.urls import path

from authority.gnd import hits, views
from authority.picker import views as picker

urlpatterns = [
    path("normdaten/auswahl/", picker.local, name="picker"),
    path("normdaten/auswahl/gnd/", picker.gnd, name="picker_gnd"),
    path("normdaten/auswahl/uebernehmen/", picker.pick, name="pick"),
    path("normdaten/gnd/", views.overview, name="gnd"),
    path("normdaten/gnd/treffer/", hits.hits, name="gnd_hits"),
    path("normdaten/gnd/uebernehmen/", hits.take_over, name="gnd_take_over"),
    path("normdaten/gnd/aktualisieren/", views.refresh_all, name="gnd_refresh_all"),
    path("normdaten/gnd/aktualisieren/<int:pk>/", views.refresh_one, name="gnd_refresh"),
    path("normdaten/gnd/verknuepfen/<int:pk>/", views.link, name="gnd_link"),
    path("normdaten/gnd/loesen/<int:pk>/", views.unlink, name="gnd_unlink"),
    path("normdaten/gnd/abzug/", views.load, name="gnd_load"),
    path("normdaten/gnd/abzug/<int:pk>/entfernen/", views.remove, name="gnd_remove"),
]
