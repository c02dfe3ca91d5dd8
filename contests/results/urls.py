from django.urls import include, path

from contests.results import clubs, contests, feeds, rules
from contests.results.certificates import views as certificates
from contests.results.downloads import views as downloads
from contests.results.exploring import views as exploring
from contests.results.overview import views as overview
from contests.results.received import views as received
from contests.results.records import views as records
from contests.results.reports import views as reports
from contests.results.series import views as series
from contests.results.sharing import views as pictures
from contests.results.soapbox import views as soapbox
from contests.results.stations import views as stations
from contests.results.tables import views as tables

of_contest = [
    path("", contests.contest, name="contest"),
    path("results/", tables.results, name="results"),
    path("received/", received.received, name="received"),
    path("claimed/", received.claimed, name="claimed"),
    path("soapbox/", soapbox.soapbox, name="soapbox"),
    path("soapbox/<int:entry_id>.jpg", soapbox.photo, name="soapbox-photo"),
    path("rules/", rules.contest_rules, name="contest-rules"),
    path("rules.toml", rules.contest_toml, name="contest-toml"),
    path("calendar.ics", feeds.calendar, name="calendar"),
]

of_publication = [
    path("", tables.results, name="publication"),
    path("tables/<slug:table>/", tables.results, name="publication"),
    # Mails and other sites link to a report, so this address must never change.
    path("logs/<int:entry_id>/", reports.report, name="report"),
    path("logs/<int:entry_id>/picture.png", pictures.report, name="report-picture"),
    path("logs/<int:entry_id>/compare/", exploring.compare, name="compare"),
    path("logs/<int:entry_id>/reach/", exploring.reach, name="reach"),
    path("picture.png", pictures.results, name="results-picture"),
    path("overview/", overview.overview, name="overview"),
    path("downloads/", downloads.downloads, name="downloads"),
    path("downloads/logs/<int:entry_id>.edi", downloads.log, name="download-log"),
    path("downloads/<str:name>", downloads.download, name="download"),
]

urlpatterns = [
    path("", contests.home, name="home"),
    path("contests/", contests.contests, name="contests"),
    path("stations/", stations.find, name="stations"),
    path("stations/<path:call>/picture.png", pictures.station, name="station-picture"),
    path("stations/<slug:call>/", stations.station, name="station"),
    path("stations/<path:call>/", stations.station, name="station"),  # With a prefix or suffix.
    path("records/", records.records, name="records"),
    path("clubs/", clubs.clubs, name="clubs"),
    path("clubs/<str:name>/", clubs.club, name="club"),
    path("rulebooks/", rules.index, name="rulebooks"),
    path("rulebooks/<slug:name>/", rules.rulebook, name="rulebook"),
    path("rulebooks/<slug:name>.toml", rules.rulebook_toml, name="rulebook-toml"),
    path("series/<slug:slug>/rules/", rules.series_rules, name="series-rules"),
    path("series/<slug:slug>/rules.toml", rules.series_toml, name="series-toml"),
    path("series/", series.index, name="series-list"),
    path("series/<slug:slug>/", series.series, name="series"),
    # This address is printed on paper, so it must never change.
    path("certificates/<slug:code>/", certificates.certificate, name="certificate"),
    path("certificates/<slug:code>.pdf", certificates.pdf, name="certificate-pdf"),
    path("series/<slug:slug>/certificates/", certificates.year_certificates, name="year-certificates"),
    path("", include("contests.results.site.urls")),
    path("results.atom", feeds.feed, name="feed"),
    path("calendar.ics", feeds.calendar, name="calendar"),
    path("contests/<slug:slug>/", include(of_contest)),
    path("contests/<slug:slug>/results/<int:number>/", include(of_publication)),
]
