from django.urls import include, path

urlpatterns = [
    path("", include("contests.urls.public")),
    path("", include("contests.urls.complaints")),
    # The site's log leaves out what follows these two prefixes.
    path("entry/", include("contests.urls.entrant")),
    path("accounts/", include("contests.urls.accounts")),
    path("organise/", include("contests.urls.organiser")),
    path("", include("contests.urls.rulebooks")),
    path("", include("contests.urls.certificates")),
    path("", include("contests.urls.downloads")),
    path("", include("contests.urls.paper")),
    path("", include("contests.urls.exchange")),
    path("api/v1/", include("contests.urls.api")),
]
