from django.urls import path

from contests.api.exchange.views import ForwardedLogs

urlpatterns = [path("exchange/contests/<slug:slug>/logs/", ForwardedLogs.as_view(), name="exchange-logs")]
