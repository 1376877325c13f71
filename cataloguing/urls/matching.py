from django.urls import path

from cataloguing.matching import views

urlpatterns = [
    path("abgleich/", views.workbench, name="matching"),
    path("abgleich/<int:pk>/kandidaten/", views.candidates, name="matching_candidates"),
    path("abgleich/<int:pk>/entscheiden/", views.decide, name="matching_decide"),
]
