from django.urls import path

from contests.views import complaints

urlpatterns = [path("entry/<slug:token>/complain/", complaints.complain, name="complain")]
