from django.urls import path

from cataloguing.accessions import views

urlpatterns = [
    path("zugaenge/", views.accessions, name="accessions"),
    path("zugaenge/neu/", views.accession, name="new_accession"),
    path("zugaenge/<int:pk>/", views.accession, name="accession"),
    path("zugaenge/<int:pk>/loeschen/", views.delete_accession, name="delete_accession"),
    path("zugaenge/kontakte/", views.contacts, name="contacts"),
    path("zugaenge/kontakte/neu/", views.contact, name="new_contact"),
    path("zugaenge/kontakte/<int:pk>/", views.contact, name="contact"),
    path("zugaenge/kontakte/<int:pk>/loeschen/", views.delete_contact, name="delete_contact"),
]
