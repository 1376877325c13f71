from django.urls import path

from cataloguing.editor.views import adding, choices, closures, collections, dialogs, letters, unit
from core.elements.readings import read_date

urlpatterns = [
    path("bestaende/", collections.collections, name="collections"),
    path("bestaende/neu/", collections.new_collection, name="new_collection"),
    path("einheiten/<int:pk>/", unit.unit, name="unit"),
    path("einheiten/<int:pk>/neu/", adding.new_unit, name="new_unit"),
    path("einheiten/<int:pk>/brief/", letters.new_letter, name="new_letter"),
    path("einheiten/<int:pk>/brief/titel/", letters.built_title, name="letter_title"),
    path("einheiten/<int:pk>/als-brief/", letters.saved_letter, name="saved_letter"),
    path("einheiten/<int:pk>/mehrere/", dialogs.add_several, name="add_several"),
    path("einheiten/<int:pk>/vorlagen/", dialogs.templates, name="unit_templates"),
    path("einheiten/auswahl/", choices.unit_choices, name="unit_choices"),
    path("sperrfristen/", closures.closures, name="closures"),
    path("sperrfristen/berechnen/", closures.recompute, name="recompute_closures"),
    path("datum/", read_date, name="read_date"),
]
