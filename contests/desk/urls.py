from django.urls import include, path

from contests.desk import home, logs
from contests.desk.complaints import views as complaints
from contests.desk.erasure import views as erasure
from contests.desk.held import views as held
from contests.desk.rulings import views as rulings
from contests.desk.validation import views as validation

of_desk = [
    path("complaints/", complaints.complaints, name="complaints"),
    path("complaints/<int:complaint_id>/", complaints.complaint, name="complaint"),
    path("validation/", validation.queue, name="queue"),
    path("entries/<int:entry_id>/", validation.entry, name="entry-versions"),
    path("entries/<int:entry_id>/address/", validation.address, name="entry-address"),
    path("entries/<int:entry_id>/move/", validation.move, name="move-entry"),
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
    path("entry/<slug:token>/complain/", complaints.complain, name="complain"),
    path("organise/", home.desk, name="desk"),
    path("organise/contests/<slug:slug>/", include(of_desk)),
]
