from django.urls import include, path

urlpatterns = [
    path("", include("contests.urls.public")),
    # The site's log leaves out what follows these two prefixes.
    path("entry/", include("contests.urls.entrant")),
    path("accounts/", include("contests.urls.accounts")),
    path("organise/", include("contests.urls.organiser")),
    path("api/v1/", include("contests.urls.api")),
]
