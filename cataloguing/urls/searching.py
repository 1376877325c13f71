from django.urls import path

from cataloguing.views.searching import search

urlpatterns = [path("suche/", search, name="search")]
