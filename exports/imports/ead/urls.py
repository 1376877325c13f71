from django.urls import path

from exports.imports.ead import views

urlpatterns = [
    path("import/", views.hub, name="import"),
    path("import/ead/<int:pk>/weiter/", views.go_ahead, name="import_go_ahead"),
]
