from django.urls import path

from exports.imports.authorities import views

urlpatterns = [
    path("normdaten/austausch/", views.exchange, name="import_authorities"),
    path("normdaten/austausch/begriffe/", views.terms, name="export_terms"),
    path("normdaten/austausch/akteur/<int:pk>/", views.actor, name="export_eac"),
    path("normdaten/austausch/bestand/<int:pk>/", views.collection_actors, name="collection_actors"),
]
