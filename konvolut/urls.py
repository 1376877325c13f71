from django.urls import include, path

urlpatterns = [path("", include(f"{app}.urls")) for app in ("core", "authority", "cataloguing", "exports", "portal")]

handler400 = "core.views.errors.bad_request"
handler403 = "core.views.errors.forbidden"
handler404 = "core.views.errors.not_found"
handler500 = "core.views.errors.server_error"
