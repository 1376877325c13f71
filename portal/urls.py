from portal.catalogue.urls import urlpatterns as catalogue
from portal.interfaces.urls import urlpatterns as interfaces

app_name = "portal"
urlpatterns = [
    *catalogue,
    *interfaces,
]
