from django.urls import include, path

from contests.api.desk import complaints, inbox, publishing, rulings, senders, validating

of_contest = [
    path("entries/", validating.Queue.as_view(), name="desk-entries"),
    path("entries/<int:entry_id>/validation/", validating.EntryValidation.as_view(), name="desk-validation"),
    path("entries/<int:entry_id>/society/", validating.EntrySociety.as_view(), name="desk-society"),
    path("validations/", validating.Validations.as_view(), name="desk-validations"),
    path("entries/<int:entry_id>/dismissals/", validating.Dismissals.as_view(), name="desk-dismissals"),
    path("entries/<int:entry_id>/pool/", senders.Pool.as_view(), name="desk-pool"),
    path("entries/<int:entry_id>/known-sender/", senders.KnownSender.as_view(), name="desk-known-sender"),
    path("entries/<int:entry_id>/versions/", senders.Versions.as_view(), name="desk-versions"),
    path("tables/", validating.Tables.as_view(), name="desk-tables"),
    path("held/", senders.Held.as_view(), name="desk-held"),
    path("pooling/", senders.Pooling.as_view(), name="desk-pooling"),
    path("versions/<int:version_id>/", senders.Compare.as_view(), name="desk-compare"),
    path("versions/<int:version_id>/decision/", senders.Decide.as_view(), name="desk-decide"),
    path("complaints/", complaints.Complaints.as_view(), name="desk-complaints"),
    path("complaints/<int:complaint_id>/answer/", complaints.Answer.as_view(), name="desk-answer"),
    path("batches/", rulings.Batches.as_view(), name="desk-batches"),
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

urlpatterns = [
    path("desk/inbox/", inbox.Inbox.as_view(), name="desk-inbox"),
    path("entry/<slug:token>/complaints/", complaints.OwnComplaints.as_view(), name="own-complaints"),
    path("desk/contests/<slug:slug>/", include(of_contest)),
]
