from django.urls import include, path

from contests.api.desk import publishing, rulings, validating

of_contest = [
    path("entries/", validating.Queue.as_view(), name="desk-entries"),
    path("entries/<int:entry_id>/validation/", validating.EntryValidation.as_view(), name="desk-validation"),
    path("entries/<int:entry_id>/society/", validating.EntrySociety.as_view(), name="desk-society"),
    path("validations/", validating.Validations.as_view(), name="desk-validations"),
    path("previews/", rulings.Previews.as_view(), name="desk-previews"),
    path("previews/<int:preview_id>/", rulings.PreviewDetail.as_view(), name="desk-preview"),
    path("previews/<int:preview_id>/apply/", rulings.ApplyPreview.as_view(), name="desk-apply"),
    path("rulings/", rulings.Rulings.as_view(), name="desk-rulings"),
    path("proposals/", rulings.Proposals.as_view(), name="desk-proposals"),
    path("proposals/<int:proposal_id>/preview/", rulings.PreviewProposal.as_view(), name="desk-accept"),
    path("proposals/<int:proposal_id>/decline/", rulings.DeclineProposal.as_view(), name="desk-decline"),
    path("progress/", publishing.Progress.as_view(), name="desk-progress"),
    path("publications/", publishing.Publications.as_view(), name="desk-publications"),
]

urlpatterns = [path("desk/contests/<slug:slug>/", include(of_contest))]
