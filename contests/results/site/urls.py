from django.urls import path, re_path

from contests.results.site import look, pages

urlpatterns = [
    path("about/", pages.about, name="about"),
    path("privacy/", pages.privacy, name="privacy"),
    path("news/", pages.news, name="news"),
    path("news/<int:news_id>/", pages.news_item, name="news-item"),
    path("site/logo/<slug:digest>.png", look.logo, name="logo"),
    path("site/icon/<slug:digest>.png", look.logo_icon, name="logo-icon"),
    re_path(r"^site/icon/(?P<digits>[0-9a-f]{6})\.svg$", look.icon, name="coloured-icon"),
    re_path(r"^site/colours/(?P<digits>[0-9a-f]{6})\.css$", look.colours, name="colours"),
]
