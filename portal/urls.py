from django.urls import path

from exports.formats.eac.mapping import Version
from portal.catalogue import downloads, files, for_viewers, sitemap, views
from portal.catalogue.charts import views as charts
from portal.catalogue.records import page as record_page
from portal.catalogue.records import portraits
from portal.catalogue.records import views as records
from portal.catalogue.search.views import search
from portal.catalogue.units import views as units
from portal.interfaces.api import views as api
from portal.interfaces.api.root import api_urls
from portal.interfaces.oai.views import oai
from portal.interfaces.sru.views import DESCRIPTORS, sru

_UNIT, _RECORD = "katalog/einheit/<str:identifier>/", "katalog/normdatensatz/<path:identifier>/"

app_name = "portal"
urlpatterns = [
    path("katalog/", views.home, name="home"),
    path("katalog/impressum/", views.imprint, name="imprint"),
    path("katalog/datenschutz/", views.privacy, name="privacy"),
    path("katalog/merkliste/", views.listed, name="list"),
    path("katalog/merkliste/aendern/", views.change_list, name="change_list"),
    path("katalog/suche/", search, name="search"),
    path("katalog/karte/", charts.places, name="map"),
    path("katalog/bestaende/", units.holdings, name="holdings"),
    path(_UNIT, units.unit, name="unit"),
    path(f"{_UNIT}seiten/", units.pages, name="pages"),
    path(f"{_UNIT}zweig/", units.branch, name="branch"),
    path(f"{_UNIT}korrespondenz/", charts.letters_of_unit),
    *(path(_UNIT + name, downloads.unit_file, {"name": name}, name=o.target) for name, o in downloads.OFFERS.items()),
    path(f"{_UNIT}manifest.json", for_viewers.manifest, name="manifest"),
    path(f"{_UNIT}mets.xml", for_viewers.mets, name="mets"),
    path(f"{_UNIT}logo.png", for_viewers.logo),
    path("katalog/datei/<int:pk>/bild", files.image_service),
    path("katalog/datei/<int:pk>/bild/", files.image_service),
    path("katalog/datei/<int:pk>/bild/info.json", files.image_information),
    path("katalog/datei/<int:pk>/bild/<path:parameters>", files.image, name="image"),
    path("katalog/datei/<int:pk>/original", files.original, name="original"),
    path("katalog/vorschau/<int:pk>/", units.preview, name="preview"),
    path("katalog/namen/", records.records, name="records"),
    path("katalog/namen/vorschlaege/", records.suggestions, name="suggestions"),
    path("katalog/register/", records.index, name="index"),
    path("katalog/thesaurus/", records.terms, name="thesaurus"),
    path("katalog/thesaurus/zweig/", records.narrower_terms, name="narrower_terms"),
    path(f"{_RECORD}korrespondenz/", charts.letters_of_record),
    path(f"{_RECORD}eac-cpf.xml", downloads.actor_file, {"version": Version.V2}),
    path(f"{_RECORD}eac-cpf-2010.xml", downloads.actor_file, {"version": Version.V2010}),
    path(_RECORD, record_page.record, name="record"),
    path("katalog/portraet/<int:pk>/bild/<path:parameters>", portraits.image, name="portrait"),
    path("katalog/gnd/<str:number>/", record_page.by_gnd_number, name="gnd"),
    path("beacon.txt", downloads.beacon, name="beacon"),
    path("robots.txt", sitemap.robots, name="robots"),
    path("sitemap.xml", sitemap.index, name="sitemap"),
    path("sitemap-seiten.xml", sitemap.pages),
    path("sitemap-einheiten-<int:number>.xml", sitemap.units),
    path("sitemap-normdaten-<int:number>.xml", sitemap.records),
    path("oai", oai, name="oai"),
    path("sru", sru, name="sru"),
    path("sru/normdaten", sru, {"database": DESCRIPTORS}),
    path("api/v1/", api_urls()),
    path("konto/api/", api.tokens, name="tokens"),
    path("konto/api/<int:pk>/widerrufen/", api.revoke, name="revoke_token"),
]
