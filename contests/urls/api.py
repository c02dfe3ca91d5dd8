from django.urls import path
from drf_spectacular.views import SpectacularAPIView

from contests.api import contests, results

app_name = "api"

urlpatterns = [
    path("contests/", contests.ContestList.as_view(), name="contests"),
    path("contests/<slug:slug>/", contests.ContestDetail.as_view(), name="contest"),
    path("contests/<slug:slug>/results/", results.ResultList.as_view(), name="results"),
    path("schema/", SpectacularAPIView.as_view(), name="schema"),
]
