"""Each wing has its own routes.

A secret goes only after `entry/` or `accounts/`, since the site's log leaves out what follows those two.
Its page needs `contests.common.guards.private`.
"""

from django.urls import include, path

urlpatterns = [
    # Routes are tried in turn. Uploads come first, as no cache can answer them.
    path("", include("contests.entering.urls")),
    path("", include("contests.results.urls")),
    path("", include("contests.desk.urls")),
    path("", include("contests.organising.urls")),
    path("", include("contests.exchange.urls")),
    path("", include("contests.demo.urls")),
    path("accounts/", include("contests.accounts.urls")),
    path("api/v1/", include("contests.api.urls")),
]
