from cataloguing.urls.accessions import urlpatterns as accessions
from cataloguing.urls.arranging import urlpatterns as arranging
from cataloguing.urls.editing import urlpatterns as editing
from cataloguing.urls.matching import urlpatterns as matching
from cataloguing.urls.mentions import urlpatterns as mentions
from cataloguing.urls.searching import urlpatterns as searching

app_name = "cataloguing"
urlpatterns = [
    *editing,
    *arranging,
    *searching,
    *accessions,
    *matching,
    *mentions,
]
