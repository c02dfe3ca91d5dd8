from django.urls import include, path

from contests.views import logs, organising

of_contest = [
    path("", organising.overview, name="organise"),
    path("settings/", organising.settings, name="contest-settings"),
    path("results/", organising.working_results, name="working-results"),
    path("results/tables/<slug:table>/", organising.working_results, name="working-results"),
    path("publish/", organising.publish, name="publish"),
    path("entries/", logs.entries, name="entries"),
    path("entries/<int:entry_id>/", logs.entry, name="entry-versions"),
    path("files/<int:file_id>/", logs.original, name="original"),
    path("held/", logs.held, name="held"),
    path("held/<int:version_id>/", logs.decide, name="decide"),
    path("imports/", logs.imports, name="imports"),
    path("imports/<int:import_id>/", logs.import_progress, name="import"),
]

urlpatterns = [
    path("", organising.desk, name="desk"),
    path("new/", organising.new_contest, name="new-contest"),
    path("contests/<slug:slug>/", include(of_contest)),
]
