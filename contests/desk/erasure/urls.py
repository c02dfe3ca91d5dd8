from django.urls import path

from contests.desk.erasure import views

urlpatterns = [
    path("organise/contests/<slug:slug>/entries/<int:entry_id>/strike/", views.redact, name="redact"),
    path("entry/my-station/data/", views.download_own, name="own-data"),
    path("entry/my-station/erase/", views.erase_own, name="erase-own-data"),
]
