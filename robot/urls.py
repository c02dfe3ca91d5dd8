from django.contrib import admin
from django.urls import include, path

from robot.status import status

urlpatterns = [
    path("admin/status/", admin.site.admin_view(status), name="status"),
    path("admin/", admin.site.urls),
    path("", include("contests.urls")),
]
