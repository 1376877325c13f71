from django.urls import path

from cataloguing.matching import views

urlpatterns = [
    path("normdaten/abgleich/", views.workbench, name="matching"),
    path("normdaten/abgleich/<int:pk>/kandidaten/", views.candidates, name="matching_candidates"),
    path("normdaten/abgleich/<int:pk>/entscheiden/", views.decide, name="matching_decide"),
]
