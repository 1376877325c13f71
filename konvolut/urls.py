from django.urls import include, path

urlpatterns = [path("", include(f"{app}.urls")) for app in ("core", "authority", "cataloguing", "exports", "portal")]
