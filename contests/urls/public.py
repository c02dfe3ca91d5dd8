from django.urls import path

from contests.views import demo, entries, public, results, stations, uploads

urlpatterns = [
    path("", public.home, name="home"),
    path("upload/", uploads.drop, name="drop"),
    path("contests/", public.contests, name="contests"),
    path("contests/<slug:slug>/", public.contest, name="contest"),
    path("contests/<slug:slug>/upload/", uploads.drop, name="drop"),
    path("contests/<slug:slug>/lost-link/", entries.lost_link, name="lost-link"),
    path("contests/<slug:slug>/results/", results.results, name="results"),
    path("contests/<slug:slug>/results/<int:number>/", results.results, name="publication"),
    path(
        "contests/<slug:slug>/results/<int:number>/tables/<slug:table>/", results.results, name="publication"
    ),
    # Mails and other sites link to a report, so this address must never change.
    path("contests/<slug:slug>/results/<int:number>/logs/<int:entry_id>/", results.report, name="report"),
    path("contests/<slug:slug>/results/<int:number>/overview/", results.overview, name="overview"),
    path("contests/<slug:slug>/received/", public.received, name="received"),
    path("stations/", stations.find, name="stations"),
    path("stations/<slug:call>/", stations.station, name="station"),
    path("demo/sample-log/", demo.sample_log, name="sample-log"),
]
