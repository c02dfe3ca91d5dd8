from django.urls import path

from contests.views import borrowing, exchange, mailbox

urlpatterns = [
    path("contests/<slug:slug>/borrowed/", borrowing.borrowed_logs, name="borrowed-logs"),
    path("organise/<slug:slug>/forward/", exchange.exchange, name="exchange"),
    path("organise/<slug:slug>/forward/logs.zip", exchange.download, name="exchange-zip"),
    path("organise/<slug:slug>/forward/<int:order_id>/", exchange.order, name="forwarding"),
    path("organise/<slug:slug>/borrow/", borrowing.loans, name="loans"),
    path("organise/<slug:slug>/borrow/<int:loan_id>/", borrowing.answer, name="answer-loan"),
    path("mailbox/", mailbox.letters, name="mailbox"),
]
