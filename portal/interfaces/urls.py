from django.urls import path

from portal.interfaces.api import views as api
from portal.interfaces.api.root import api_urls
from portal.interfaces.oai.views import oai
from portal.interfaces.sru.views import DESCRIPTORS, sru

urlpatterns = [
    path("oai", oai, name="oai"),
    path("sru", sru, name="sru"),
    path("sru/normdaten", sru, {"database": DESCRIPTORS}, name="sru_descriptors"),
    path("api/v1/", api_urls()),
    path("konto/api/", api.tokens, name="tokens"),
    path("konto/api/<int:pk>/widerrufen/", api.revoke, name="revoke_token"),
]
