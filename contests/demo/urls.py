from django.urls import path

from contests.demo import views

urlpatterns = [
    path("demo/sample-log/", views.sample_log, name="sample-log"),
]
