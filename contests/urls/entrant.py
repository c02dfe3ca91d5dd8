"""Pages that a token in the address opens. Each needs `contests.views.guards.private`."""

from django.urls import path

from contests.views import entries, uploads

urlpatterns = [
    path("upload/<slug:token>/", uploads.upload, name="upload"),
    path("<slug:token>/", entries.entry, name="entry"),
    path("<slug:token>/withdraw/", entries.withdraw, name="withdraw-log"),
]
