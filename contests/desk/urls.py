from django.urls import include, path

from contests.desk import logs, tables
from contests.desk.complaints import entrant_views
from contests.desk.complaints import views as complaints
from contests.desk.erasure import views as erasure
from contests.desk.held import views as held
from contests.desk.inbox import views as inbox
from contests.desk.rulings import views as rulings
from contests.desk.senders import views as senders
from contests.desk.validation import entry_views
from contests.desk.validation import views as validation

of_desk = [
    path("complaints/", complaints.complaints, name="complaints"),
    path("complaints/<int:complaint_id>/", complaints.complaint, name="complaint"),
    path("validation/", validation.queue, name="queue"),
    path("entries/<int:entry_id>/", entry_views.entry, name="entry-versions"),
    path("entries/<int:entry_id>/address/", entry_views.address, name="entry-address"),
    path("entries/<int:entry_id>/move/", entry_views.move, name="move-entry"),
    path("entries/<int:entry_id>/doubts/", entry_views.doubt, name="dismiss-doubt"),
    path("entries/<int:entry_id>/known-sender/", senders.known_sender, name="known-sender"),
    path("entries/<int:entry_id>/pool/", senders.pool, name="pool"),
    path("pooling/", senders.pooling, name="pooling"),
    path("tables/", tables.tables, name="society-tables"),
    path("previews/", rulings.batch, name="rule-many"),
    path("entries/", logs.entries, name="entries"),
    path("files/<int:file_id>/", logs.original, name="original"),
    path("entries/<int:entry_id>/rule/<slug:kind>/", rulings.draft, name="rule"),
    path("previews/<int:preview_id>/", rulings.preview, name="ruling-preview"),
    path("rulings/", rulings.history, name="rulings"),
    path("proposals/<int:proposal_id>/", rulings.decide_proposal, name="decide-proposal"),
    path("entries/<int:entry_id>/erase/", erasure.erase, name="erase-entry"),
    path("held/", held.held, name="held"),
    path("held/<int:version_id>/", held.decide, name="decide"),
]

urlpatterns = [
    path("entry/<slug:token>/complain/", entrant_views.complain, name="complain"),
    path("entry/<slug:token>/report/", entrant_views.own_report, name="own-report"),
    path("", include("contests.desk.erasure.urls")),
    path("organise/", inbox.desk, name="desk"),
    path("organise/contests/<slug:slug>/", include(of_desk)),
]
