from django.urls import path

from authority.picker import views as picker

urlpatterns = [
    path("auswahl/", picker.local, name="picker"),
    path("auswahl/gnd/", picker.gnd, name="picker_gnd"),
    path("auswahl/uebernehmen/", picker.pick, name="pick"),
]
