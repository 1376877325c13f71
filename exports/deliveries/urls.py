from django.urls import path

from exports.deliveries.views import collection, findings, kept, overview, tectonics

urlpatterns = [
    path("lieferungen/", overview.deliveries, name="deliveries"),
    path("lieferungen/erstellen/<slug:target>/", overview.deliver_of_site, name="deliver_of_site"),
    path("lieferungen/bestand/<int:pk>/", collection.delivery, name="delivery"),
    path("lieferungen/bestand/<int:pk>/<slug:target>/", collection.deliver, name="deliver"),
    path("lieferungen/bestand/<int:pk>/<slug:target>/aenderungen/", collection.changes, name="delivery_changes"),
    path("lieferungen/bestand/<int:pk>/<slug:target>/befunde/<slug:rule>/", findings.findings, name="findings"),
    path(
        "lieferungen/einrichtung/<int:pk>/<slug:target>/",
        overview.deliver_of_institution,
        name="deliver_of_institution",
    ),
    path("lieferungen/tektonik/<int:pk>/", tectonics.tectonics, name="tectonics"),
    path("lieferungen/tektonik/<int:pk>/verschieben/", tectonics.shift, name="tectonics_shift"),
    path("lieferungen/tektonik/<int:pk>/einordnen/<slug:key>/", tectonics.place, name="tectonics_place"),
    path("lieferungen/ablage/", kept.kept_deliveries, name="kept_deliveries"),
    path("lieferungen/ablage/<int:pk>/", kept.kept_delivery, name="kept_delivery"),
    path("lieferungen/ablage/<int:pk>/datei/", kept.kept_file, name="kept_file"),
    path("lieferungen/ablage/<int:pk>/loeschen/", kept.discard_delivery, name="discard_delivery"),
]
