"""The administrator's pages: accounts, societies, and who organises which contest."""

from importlib import import_module
from typing import Any

from allauth.account.models import EmailAddress
from allauth.mfa.models import Authenticator
from django.contrib import admin
from django.contrib.auth import admin as auth
from django.contrib.auth.decorators import login_required
from django.contrib.auth.models import Group
from django.db.models import ManyToManyField, QuerySet
from django.forms import CheckboxSelectMultiple
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.functional import lazy
from django.utils.html import format_html_join
from django.utils.translation import gettext_lazy as _

from contests.accounts.tokens.actions import revoke_token
from contests.common.guards import require
from contests.common.permissions import may_administer
from contests.common.site import current_site
from contests.models import ApiToken, Contest, Ruling, Series, Society, SocietyCountry, User

# Accounts are few, and Django's search boxes have no labels for a screen reader.
_TICK_BOXES: dict[Any, Any] = {ManyToManyField: {"widget": CheckboxSelectMultiple}}


@login_required
def _sign_in(request: HttpRequest, extra_context: Any = None) -> HttpResponse:
    """Django's own form would pass by the rate limits and the second factor."""
    require(may_administer(request.user))
    return redirect("admin:index")


def _has_permission(request: HttpRequest) -> bool:
    return may_administer(request.user)


admin.site.login = _sign_in  # type: ignore[method-assign]
admin.site.has_permission = _has_permission  # type: ignore[method-assign]
admin.site.site_header = admin.site.site_title = lazy(lambda: current_site().title, str)()


# Roles are in `contests.common.permissions`, and nobody reads another's second factor.
for _model in (Group, EmailAddress, Authenticator):
    import_module(f"{_model._meta.app_config.name}.admin")  # Django would load it only after this module.
    admin.site.unregister(_model)


class _NotAddedHere:
    def has_add_permission(self, request: HttpRequest) -> bool:
        return False


@admin.register(User)
class UserAdmin(_NotAddedHere, auth.UserAdmin):  # type: ignore[type-arg]
    """People are invited. An account is closed, not deleted, since its rulings stay."""

    ordering = ["email"]
    list_display = ["email", "name", "is_organiser", "is_superuser", "is_active"]
    list_filter = ["is_organiser", "is_superuser", "is_active"]
    search_fields = ["email", "name"]
    fieldsets = [
        (None, {"fields": ["email", "name", "password", "is_active", "is_organiser", "is_superuser"]}),
        (None, {"fields": ["manages"]}),
    ]
    readonly_fields = ["manages"]
    actions = ["drop_second_factor", "revoke_tokens"]

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    @admin.display(description=_("National manager of"))
    def manages(self, user: User) -> str:
        """Each leads to the society's page, where the role is taken away."""
        links = [
            (reverse("admin:contests_society_change", args=[one.pk]), one) for one in user.societies.all()
        ]
        return format_html_join(", ", '<a href="{}">{}</a>', links) or "–"

    @admin.action(description=_("Turn off two-factor sign-in"))
    def drop_second_factor(self, request: HttpRequest, users: QuerySet[User]) -> None:
        Authenticator.objects.filter(user__in=users).delete()
        self.message_user(request, _("These people now sign in with their password alone."))

    @admin.action(description=_("Revoke all API tokens"))
    def revoke_tokens(self, request: HttpRequest, users: QuerySet[User]) -> None:
        for token in ApiToken.objects.filter(user__in=users):
            revoke_token(token)
        self.message_user(request, _("Their tokens have been revoked."))


class CountryInline(admin.StackedInline[SocietyCountry, Society]):
    model = SocietyCountry
    extra = 1


@admin.register(Society)
class SocietyAdmin(admin.ModelAdmin[Society]):
    list_display = ["country", "code", "name"]
    search_fields = ["country", "code", "name"]
    formfield_overrides = _TICK_BOXES
    inlines = [CountryInline]


@admin.register(Contest)
class ContestAdmin(_NotAddedHere, admin.ModelAdmin[Contest]):
    list_display = ["title", "starts_at"]
    search_fields = ["title"]
    fields = ["title", "organisers"]
    readonly_fields = ["title"]
    formfield_overrides = _TICK_BOXES

    def has_delete_permission(self, request: HttpRequest, obj: Contest | None = None) -> bool:
        """A publication is public for good."""
        return obj is None or obj.publication_id is None

    def save_model(self, request: HttpRequest, obj: Contest, form: object, change: bool) -> None:
        """Only the organisers change here, and saving the whole row could undo a worker's update."""


@admin.register(Series)
class SeriesAdmin(_NotAddedHere, admin.ModelAdmin[Series]):
    fields = ["title", "organisers"]
    readonly_fields = ["title"]
    formfield_overrides = _TICK_BOXES


@admin.register(Ruling)
class RulingAdmin(_NotAddedHere, admin.ModelAdmin[Ruling]):
    """Append-only for an administrator too. This also keeps a contest with rulings from being deleted."""

    list_display = ["created_at", "contest", "entry", "kind", "author"]
    list_select_related = ["contest", "entry", "author"]
    search_fields = ["entry__station", "author__email"]
    fields = ["created_at", "contest", "entry", "kind", "author", "number", "text", "reason"]

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False
