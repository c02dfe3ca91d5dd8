"""Rulebooks, a contest's rules and dates, and series."""

from django.urls import include, path

from contests.views import library, organising_series, rules, series, setting_up

for_organisers = [
    path("new/", setting_up.new_contest, name="new-contest"),
    path("contests/<slug:slug>/settings/", setting_up.settings, name="contest-settings"),
    path("contests/<slug:slug>/rules/", setting_up.edit_rules, name="edit-rules"),
    path("rulebooks/", library.library, name="library"),
    path("rulebooks/new/", library.edit, name="new-rulebook"),
    path("rulebooks/<int:rulebook_id>/", library.edit, name="edit-rulebook"),
    path("rulebooks/<int:rulebook_id>/delete/", library.delete, name="delete-rulebook"),
    path("new-series/", organising_series.new_series, name="new-series"),
    path("series/", organising_series.mine, name="my-series"),
    path("series/<slug:slug>/", organising_series.organise, name="organise-series"),
    path("series/<slug:slug>/rules/", organising_series.edit_rules, name="edit-series-rules"),
    path("series/<slug:slug>/delete/", organising_series.delete, name="delete-series"),
    path("series/<slug:slug>/remove/<int:contest_id>/", organising_series.remove_round, name="remove-round"),
]

urlpatterns = [
    path("organise/", include(for_organisers)),
    path("rulebooks/", rules.index, name="rulebooks"),
    path("rulebooks/<slug:name>/", rules.rulebook, name="rulebook"),
    path("rulebooks/<slug:name>.toml", rules.rulebook_toml, name="rulebook-toml"),
    path("contests/<slug:slug>/rules/", rules.contest_rules, name="contest-rules"),
    path("contests/<slug:slug>/rules.toml", rules.contest_toml, name="contest-toml"),
    path("series/", series.index, name="series-list"),
    path("series/<slug:slug>/", series.series, name="series"),
    path("series/<slug:slug>/rules/", rules.series_rules, name="series-rules"),
    path("series/<slug:slug>/rules.toml", rules.series_toml, name="series-toml"),
]
