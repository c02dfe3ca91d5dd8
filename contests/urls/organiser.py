from django.urls import include, path

from contests.views import complaints, erasing, logs, organising, rulings, validating

of_contest = [
    path("", organising.overview, name="organise"),
    path("societies/", organising.societies, name="societies"),
    path("results/", organising.working_results, name="working-results"),
    path("results/tables/<slug:table>/", organising.working_results, name="working-results"),
    path("publish/", organising.publish, name="publish"),
    path("validation/", validating.queue, name="queue"),
    path("entries/", logs.entries, name="entries"),
    path("entries/<int:entry_id>/", validating.entry, name="entry-versions"),
    path("entries/<int:entry_id>/address/", validating.address, name="entry-address"),
    path("entries/<int:entry_id>/move/", validating.move, name="move-entry"),
    path("entries/<int:entry_id>/rule/<slug:kind>/", rulings.draft, name="rule"),
    path("entries/<int:entry_id>/erase/", erasing.erase, name="erase-entry"),
    path("previews/<int:preview_id>/", rulings.preview, name="ruling-preview"),
    path("rulings/", rulings.history, name="rulings"),
    path("proposals/<int:proposal_id>/", rulings.decide_proposal, name="decide-proposal"),
    path("complaints/", complaints.complaints, name="complaints"),
    path("complaints/<int:complaint_id>/", complaints.complaint, name="complaint"),
    path("files/<int:file_id>/", logs.original, name="original"),
    path("held/", logs.held, name="held"),
    path("held/<int:version_id>/", logs.decide, name="decide"),
    path("imports/", logs.imports, name="imports"),
    path("imports/<int:import_id>/", logs.import_progress, name="import"),
]

urlpatterns = [
    path("", organising.desk, name="desk"),
    path("contests/<slug:slug>/", include(of_contest)),
]
