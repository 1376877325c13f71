"""The addresses of the start page, set-up, backups and the health check, and those of every package."""

from django.urls import include, path

from konvolut.start import views as start
from konvolut.views import backups, health, setup

urlpatterns = [
    path("", start.start, name="start"),
    path("zuletzt/<int:pk>/", start.last_opened, name="last_opened"),
    path("healthz", health.healthz, name="healthz"),
    path("einrichten/", setup.setup, name="setup"),
    path("einrichten/sicherung/", setup.restore, name="restore"),
    path("einrichten/isil/", setup.lookup, name="isil_lookup"),
    path("verwaltung/einrichtungen/neu/", setup.add, name="institution_add"),
    path("verwaltung/sicherungen/", backups.backups, name="backups"),
    path("verwaltung/sicherungen/<str:name>", backups.backup, name="backup"),
    # The highest package first: its addresses may be special cases of a lower one's.
    *(path("", include(f"{app}.urls")) for app in ("portal", "exports", "cataloguing", "authority", "core")),
]

handler400 = "core.errors.views.bad_request"
handler403 = "core.errors.views.forbidden"
handler404 = "portal.catalogue.frame.not_found"
handler500 = "core.errors.views.server_error"
