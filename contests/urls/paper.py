from django.urls import path

from contests.views import paper

urlpatterns = [
    path("contests/<slug:slug>/type/", paper.type_log, name="type-log"),
    path("contests/<slug:slug>/type/figures/", paper.figures, name="typed-figures"),
    path("contests/<slug:slug>/template.xlsx", paper.template, name="atv-template"),
    path("entry/<slug:token>/type/", paper.retype_log, name="retype-log"),
]
