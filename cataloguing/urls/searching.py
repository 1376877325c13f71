from django.urls import path

from cataloguing.search.views import search

urlpatterns = [path("suche/", search, name="search")]
