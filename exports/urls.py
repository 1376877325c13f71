from exports.deliveries.urls import urlpatterns as deliveries
from exports.eac.urls import urlpatterns as eac
from exports.ead.urls import urlpatterns as ead
from exports.tables.urls import urlpatterns as tables

app_name = "exports"
urlpatterns = [
    *ead,
    *tables,
    *deliveries,
    *eac,
]
