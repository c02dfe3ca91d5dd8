from django.urls import path

from contests.exchange.borrowing import views as borrowing
from contests.exchange.forwarding import views as forwarding

urlpatterns = [
    path("contests/<slug:slug>/borrowed/", borrowing.borrowed_logs, name="borrowed-logs"),
    path("organise/<slug:slug>/borrow/", borrowing.loans, name="loans"),
    path("organise/<slug:slug>/borrow/<int:loan_id>/", borrowing.answer, name="answer-loan"),
    path("organise/<slug:slug>/forward/", forwarding.orders, name="exchange"),
    path("organise/<slug:slug>/forward/logs.zip", forwarding.download, name="exchange-zip"),
    path("organise/<slug:slug>/forward/<int:order_id>/", forwarding.order, name="forwarding"),
]
