from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.views import LogoutView
from django.urls import path

from core.views import jobs, session

app_name = "core"
urlpatterns = [
    path("", session.start, name="start"),
    path("anmelden/", session.Login.as_view(), name="login"),
    path("abmelden/", login_not_required(LogoutView.as_view()), name="logout"),
    path("darstellung/", session.preferences, name="preferences"),
    path("auftraege/", jobs.jobs, name="jobs"),
    path("auftraege/<int:pk>/", jobs.job, name="job"),
    path("auftraege/<int:pk>/abbrechen/", jobs.cancel, name="job_cancel"),
    path("auftraege/<int:pk>/datei/", jobs.output, name="job_download"),
    path("auftraege/<int:pk>/rueckgaengig/", jobs.undo_job, name="job_undo"),
]
