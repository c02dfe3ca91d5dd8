"""Of django-allauth's pages, only those that this site uses: nobody signs up, or changes their address."""

from allauth.account import views as allauth
from django.urls import include, path, re_path

from contests.accounts.first_administrator.views import first_administrator
from contests.accounts.invitations import views as invitations
from contests.accounts.tokens import views as tokens

urlpatterns = [
    path("sign-in/", allauth.login, name="sign-in"),
    path("sign-out/", allauth.logout, name="sign-out"),
    # The names by which allauth knows the same two.
    path("sign-in/", allauth.login, name="account_login"),
    path("sign-out/", allauth.logout, name="account_logout"),
    path("closed/", allauth.account_inactive, name="account_inactive"),
    path("confirm/", allauth.reauthenticate, name="account_reauthenticate"),
    path("password/", allauth.password_change, name="account_change_password"),
    path("password/set/", allauth.password_set, name="account_set_password"),
    path("password/reset/", allauth.password_reset, name="account_reset_password"),
    path("password/reset/sent/", allauth.password_reset_done, name="account_reset_password_done"),
    path(
        "password/reset/done/",
        allauth.password_reset_from_key_done,
        name="account_reset_password_from_key_done",
    ),
    re_path(
        r"^password/reset/(?P<uidb36>[0-9A-Za-z]+)-(?P<key>[^/]+)/$",
        allauth.password_reset_from_key,
        name="account_reset_password_from_key",
    ),
    path("two-factor/", include("allauth.mfa.urls")),
    path("first/<str:token>/", first_administrator, name="first-administrator"),
    path("invitations/", invitations.invitations, name="invitations"),
    path(
        "invitations/<int:invitation_id>/withdraw/",
        invitations.withdraw_invitation,
        name="withdraw-invitation",
    ),
    path("join/<slug:token>/", invitations.invitation, name="invitation"),
    path("tokens/", tokens.tokens, name="api-tokens"),
    path("tokens/<int:token_id>/revoke/", tokens.revoke, name="revoke-token"),
]
