from django.urls import include, path

from contests.views import downloads, feeds

of_publication = [
    path("", downloads.downloads, name="downloads"),
    path("logs/<int:entry_id>.edi", downloads.log, name="download-log"),
    path("<str:name>", downloads.download, name="download"),
]

urlpatterns = [
    path("contests/<slug:slug>/results/<int:number>/downloads/", include(of_publication)),
    path("results.atom", feeds.feed, name="feed"),
    path("calendar.ics", feeds.calendar, name="calendar"),
    path("contests/<slug:slug>/calendar.ics", feeds.calendar, name="calendar"),
]
