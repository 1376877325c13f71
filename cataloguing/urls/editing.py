from django.urls import path

from cataloguing.views.editing import choices
from core.elements.readings import read_date

urlpatterns = [
    path("datum/", read_date, name="read_date"),
    path("einheiten/auswahl/", choices.unit_choices, name="unit_choices"),
]
