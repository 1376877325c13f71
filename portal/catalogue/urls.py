from django.urls import path

from portal.catalogue.search.views import search

urlpatterns = [path("katalog/suche/", search, name="search")]
