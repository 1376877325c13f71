from exports.authorities.urls import urlpatterns as authorities
from exports.deliveries.urls import urlpatterns as deliveries
from exports.ead.urls import urlpatterns as ead
from exports.tables.urls import urlpatterns as tables

app_name = "exports"
urlpatterns = [
    *ead,
    *tables,
    *deliveries,
    *authorities,
]
