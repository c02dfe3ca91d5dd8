from django.urls import path

from contests.organising.archive import views

urlpatterns = [
    path("", views.archive, name="archive"),
    path("<slug:slug>/change/", views.change, name="change-import"),
    path("<slug:slug>/remove/", views.remove, name="remove-import"),
]
