from django.urls import include, path
from django.views.generic import RedirectView

from contests.entering import language_switch
from contests.entering.help import help_page
from contests.entering.imports import views as imports
from contests.entering.mailbox import views as mailbox
from contests.entering.my_station import views as my_station
from contests.entering.paper import views as paper
from contests.entering.private_page import views as private_page
from contests.entering.sharing import views as sharing
from contests.entering.trying import views as trying
from contests.entering.uploads import unusable
from contests.entering.uploads import views as uploads

of_contest = [
    path("upload/", uploads.drop, name="drop"),
    path("lost-link/", private_page.lost_link, name="lost-link"),
    path("type/", paper.type_log, name="type-log"),
    path("type/figures/", paper.figures, name="typed-figures"),
    path("template.xlsx", paper.template, name="atv-template"),
]

# All that reads the sender's cookie lies under entry/.
of_station = [
    path("", my_station.my_station, name="my-station"),
    path("link/<slug:secret>/", my_station.open_link, name="station-link"),
    path("forget/", my_station.forget, name="forget-device"),
    path("logs/<int:version_id>/use/", my_station.use_held, name="use-held-log"),
    path("logs/<int:version_id>/withdraw/", my_station.take_back, name="withdraw-held-log"),
]

urlpatterns = [
    path("entry/upload/<slug:token>/", uploads.upload, name="upload"),
    path("contests/<slug:slug>/", include(of_contest)),
    path("upload/", uploads.drop, name="drop"),
    path("try/", trying.try_log, name="try-log"),
    path("help/", help_page, name="help"),
    path("my-station/", RedirectView.as_view(pattern_name="my-station")),
    path("entry/language/", language_switch.switch, name="language"),
    path("entry/my-station/", include(of_station)),
    path("entry/unusable/<str:packed>/", unusable.unusable, name="unusable"),
    path("entry/<slug:token>/join/<int:other_id>/", private_page.join, name="join-logs"),
    path("entry/<slug:token>/", private_page.entry, name="entry"),
    path("entry/<slug:token>/share/", sharing.share, name="share"),
    path("entry/<slug:token>/withdraw/", private_page.withdraw, name="withdraw-log"),
    path("organise/contests/<slug:slug>/imports/", imports.imports, name="imports"),
    path("organise/contests/<slug:slug>/imports/<int:import_id>/", imports.import_progress, name="import"),
    path("entry/<slug:token>/type/", paper.retype_log, name="retype-log"),
    path("mailbox/", mailbox.letters, name="mailbox"),
]
