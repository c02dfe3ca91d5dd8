"""The administrator's pages: accounts, and who organises which contest."""

from django.contrib import admin
from django.contrib.auth import admin as auth
from django.contrib.auth.models import Group
from django.http import HttpRequest

from contests.models import Contest, User

admin.site.unregister(Group)  # Roles are in `contests.permissions`.


@admin.register(User)
class UserAdmin(auth.UserAdmin):  # type: ignore[type-arg]
    ordering = ["email"]
    list_display = ["email", "name", "is_organiser", "is_superuser", "is_active"]
    list_filter = ["is_organiser", "is_superuser", "is_active"]
    search_fields = ["email", "name"]
    fieldsets = [
        (
            None,
            {
                "fields": [
                    "email",
                    "name",
                    "password",
                    "is_active",
                    "is_organiser",
                    "is_staff",
                    "is_superuser",
                ]
            },
        )
    ]
    add_fieldsets = [(None, {"fields": ["email", "name", "is_organiser", "password1", "password2"]})]


@admin.register(Contest)
class ContestAdmin(admin.ModelAdmin[Contest]):
    list_display = ["title", "starts_at"]
    search_fields = ["title"]
    fields = ["title", "organisers"]
    readonly_fields = ["title"]
    autocomplete_fields = ["organisers"]

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def save_model(self, request: HttpRequest, obj: Contest, form: object, change: bool) -> None:
        """Only the organisers change here, and saving the whole row could undo a worker's update."""
