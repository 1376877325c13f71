from django.urls import path

from exports.imports.tables import views

urlpatterns = [
    path("tabellen/einheit/<int:pk>/", views.tables, name="import_table"),
    path("tabellen/einheit/<int:pk>/export/", views.export_table, name="export_table"),
    path("tabellen/vorschau/<int:pk>/", views.assistant, name="table_assistant"),
    path("tabellen/vorlage/", views.template, name="table_template"),
    path("tabellen/namensliste/", views.import_names, name="import_names"),
]
