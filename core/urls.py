"""The addresses of the login, jobs, history, trash, manual and administration."""

from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.views import LogoutView
from django.urls import path

from core.accounts.views import accounts, session
from core.administration.views import institutions, site, vocabularies
from core.files.purging import views as purging
from core.history.views import history, trash
from core.jobs import views as jobs
from core.manual import views as manual
from core.web import repeats
from core.web.lanes import Lane, in_lane

app_name = "core"
urlpatterns = [
    path("anmelden/", in_lane(Lane.LOGIN)(session.Login.as_view()), name="login"),
    path("abmelden/", login_not_required(LogoutView.as_view()), name="logout"),
    path("darstellung/", session.preferences, name="preferences"),
    path("quittung/", repeats.look_up_receipt, name="receipt"),
    path("auftraege/", jobs.jobs, name="jobs"),
    path("auftraege/<int:pk>/", jobs.job, name="job"),
    path("auftraege/<int:pk>/abbrechen/", jobs.cancel, name="job_cancel"),
    path("auftraege/<int:pk>/datei/", jobs.output, name="job_download"),
    path("auftraege/<int:pk>/rueckgaengig/", jobs.undo_job, name="job_undo"),
    path("verlauf/", history.site_history, name="history"),
    path("verlauf/aenderung/<int:pk>/", history.change_set, name="change_set"),
    path("verlauf/aenderung/<int:pk>/zuruecknehmen/", history.reverse_change_set, name="undo"),
    path("verlauf/aenderung/<int:pk>/wiederholen/", history.reverse_change_set, {"is_redo": True}, name="redo"),
    path("verlauf/aenderung/<int:pk>/sperre/", history.hold, name="hold"),
    path("verlauf/<slug:kind>/<int:pk>/", history.object_history, name="object_history"),
    path("papierkorb/", trash.trash, name="trash"),
    path("papierkorb/<int:pk>/wiederherstellen/", trash.restore_deletion, name="restore"),
    path("passwort/", accounts.password, name="password"),
    path("hilfe/", manual.page, name="manual"),
    path("hilfe/<path:name>", manual.page, name="manual_page"),
    path("logo/", site.logo, name="logo"),
    path("verwaltung/", accounts.administration, name="administration"),
    path("verwaltung/konten/", accounts.accounts, name="accounts"),
    path("verwaltung/konten/neu/", accounts.account, name="account_add"),
    path("verwaltung/konten/<int:pk>/", accounts.account, name="account"),
    path("verwaltung/einrichtungen/", institutions.institutions, name="institutions"),
    path("verwaltung/einrichtungen/<int:pk>/", institutions.institution, name="institution"),
    path("verwaltung/einrichtungen/<int:pk>/loeschen/", institutions.remove, name="institution_remove"),
    path("verwaltung/vokabulare/", vocabularies.vocabulary, name="vocabularies"),
    path("verwaltung/vokabulare/<slug:name>/", vocabularies.vocabulary, name="vocabulary"),
    path("verwaltung/vokabulare/<slug:name>/neu/", vocabularies.term, name="term_add"),
    path("verwaltung/vokabulare/<slug:name>/<int:pk>/", vocabularies.term, name="term"),
    path("verwaltung/vokabulare/<slug:name>/<int:pk>/loeschen/", vocabularies.remove, name="term_remove"),
    path("verwaltung/dateien/", purging.listing, name="unused_files"),
    path("verwaltung/dateien/loeschen/", purging.purging, name="purge_files"),
    path("verwaltung/katalog/", site.site, name="site"),
]
