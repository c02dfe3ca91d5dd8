from django.urls import include, path

from contests.entering.imports import views as imports
from contests.entering.mailbox import views as mailbox
from contests.entering.paper import views as paper
from contests.entering.private_page import views as private_page
from contests.entering.uploads import views as uploads

of_contest = [
    path("upload/", uploads.drop, name="drop"),
    path("lost-link/", private_page.lost_link, name="lost-link"),
    path("type/", paper.type_log, name="type-log"),
    path("type/figures/", paper.figures, name="typed-figures"),
    path("template.xlsx", paper.template, name="atv-template"),
]

urlpatterns = [
    path("upload/", uploads.drop, name="drop"),
    path("entry/upload/<slug:token>/", uploads.upload, name="upload"),
    path("entry/<slug:token>/", private_page.entry, name="entry"),
    path("entry/<slug:token>/withdraw/", private_page.withdraw, name="withdraw-log"),
    path("organise/contests/<slug:slug>/imports/", imports.imports, name="imports"),
    path("organise/contests/<slug:slug>/imports/<int:import_id>/", imports.import_progress, name="import"),
    path("entry/<slug:token>/type/", paper.retype_log, name="retype-log"),
    path("mailbox/", mailbox.letters, name="mailbox"),
    path("contests/<slug:slug>/", include(of_contest)),
]
