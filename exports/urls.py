from exports.deliveries.urls import urlpatterns as deliveries
from exports.imports.authorities.urls import urlpatterns as authorities
from exports.imports.ead.urls import urlpatterns as ead
from exports.imports.tables.urls import urlpatterns as tables

app_name = "exports"
urlpatterns = [
    *ead,
    *tables,
    *deliveries,
    *authorities,
]
