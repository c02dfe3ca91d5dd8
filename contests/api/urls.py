from django.urls import include, path, re_path

from contests.api import (
    claims,
    contests,
    decisions,
    docs,
    entries,
    errors,
    logs,
    reference,
    results,
    series,
    stations,
)

app_name = "api"

of_contest = [
    path("", contests.ContestDetail.as_view(), name="contest"),
    path("logs/", logs.Logs.as_view(), name="logs"),
    path("claimed/", claims.ClaimList.as_view(), name="claimed"),
    path("publications/", contests.PublicationList.as_view(), name="publications"),
    path("publications/<int:number>/", contests.PublicationDetail.as_view(), name="publication"),
    path("changes/", decisions.ChangeList.as_view(), name="changes"),
    path("rulings/", decisions.RulingList.as_view(), name="rulings"),
    path("yellow-cards/", decisions.YellowCardList.as_view(), name="yellow-cards"),
    path("results/", results.ResultList.as_view(), name="results"),
    path("tables/", results.TableList.as_view(), name="tables"),
    path("entries/", entries.EntryList.as_view(), name="entries"),
    path("entries/<int:entry>/", entries.EntryDetail.as_view(), name="entry"),
    path("entries/<int:entry>/qsos/", entries.QsoList.as_view(), name="qsos"),
    path("stations/<str:call>/qsos/", stations.HeardList.as_view(), name="station-qsos"),
    path("stations/<path:call>/qsos/", stations.HeardList.as_view()),  # With a prefix or suffix.
]

urlpatterns = [
    path("", docs.Index.as_view(), name="index"),
    path("contests/", contests.ContestList.as_view(), name="contests"),
    path("contests/<slug:slug>/", include(of_contest)),
    path("series/", series.SeriesList.as_view(), name="all-series"),
    path("series/<slug:slug>/", series.SeriesDetail.as_view(), name="series"),
    path("series/<slug:slug>/results/", series.YearResultList.as_view(), name="series-results"),
    path("stations/", stations.StationList.as_view(), name="stations"),
    path("stations/<str:call>/results/", stations.StationResultList.as_view(), name="station"),
    path("stations/<path:call>/results/", stations.StationResultList.as_view()),
    path("schema/", docs.Schema.as_view(), name="schema"),
    path("docs/", reference.reference, name="docs"),
    path("", include("contests.api.desk.urls")),
    path("", include("contests.api.exchange.urls")),
    re_path(r"", errors.unknown_route),
]
