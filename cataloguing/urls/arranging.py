from django.urls import path

from cataloguing.views.arranging import tree

urlpatterns = [
    path("baum/<int:pk>/", tree.branch, name="branch"),
]
