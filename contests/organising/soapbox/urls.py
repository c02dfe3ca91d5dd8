from django.urls import path

from contests.organising.soapbox import views

urlpatterns = [
    path("", views.soapbox, name="moderate-soapbox"),
    path("<int:entry_id>/", views.decide, name="decide-soapbox"),
    path("<int:entry_id>.jpg", views.photo, name="moderate-photo"),
]
