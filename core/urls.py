from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.views import LogoutView
from django.urls import path

from core.views import session

app_name = "core"
urlpatterns = [
    path("", session.start, name="start"),
    path("anmelden/", session.Login.as_view(), name="login"),
    path("abmelden/", login_not_required(LogoutView.as_view()), name="logout"),
    path("darstellung/", session.preferences, name="preferences"),
]
