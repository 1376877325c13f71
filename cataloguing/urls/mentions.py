from django.urls import path

from cataloguing.mentions import views

urlpatterns = [path("normdaten/nennungen/", views.mentions, name="mentions")]
