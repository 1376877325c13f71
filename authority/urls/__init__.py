from authority.urls.gnd import urlpatterns as gnd
from authority.urls.records import urlpatterns as records

app_name = "authority"
urlpatterns = [
    *records,
    *gnd,
]
