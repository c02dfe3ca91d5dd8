import io
import re
import time
from datetime import timedelta

import pytest
from allauth.mfa.models import Authenticator
from allauth.mfa.totp.internal.auth import TOTP, format_hotp_value, generate_totp_secret, hotp_value
from django.core.management import call_command
from django.test import Client
from django.utils import timezone

from contests.accounts.caching import stored_key
from contests.accounts.second_factor import seal_plain_secrets
from contests.common.memory import local_cache
from contests.models import ApiToken, Invitation, Mail, SharedValue, User
from tests.contests.scenes import client_of

PASSWORD = "long and odd"


def sign_in(client, email="organiser@example.net", password="secret", **options):
    return client.post("/accounts/sign-in/", {"login": email, "password": password}, follow=True, **options)


def signed_in(client):
    return client.get("/organise/").status_code == 200


def mailed_link():
    return re.search(r"/accounts/\S+", Mail.objects.latest("pk").body)[0]


@pytest.fixture
def administrator(db):
    return client_of(User.objects.create_superuser("admin@example.net", "secret"))


def test_the_first_start_link_makes_one_administrator(db, client):
    def output():
        call_command("first_start", stdout=(stream := io.StringIO()))
        return stream.getvalue()

    path = re.search(r"/accounts/\S+", output())[0]
    assert client.get("/accounts/first/guess/").status_code == 404
    client.post(path, {"email": "first@example.net", "password": PASSWORD})

    assert (User.objects.get().is_superuser, signed_in(client)) == (True, True)
    assert (client.get(path).status_code, output()) == (404, "")


def test_signing_in_ignores_the_case_of_the_address(organiser, client):
    assert sign_in(client, "Organiser@Example.net").context["user"] == organiser
    client.post("/accounts/sign-out/")
    assert not signed_in(client)


def test_wrong_passwords_lock_an_account_in_every_process_for_a_while(organiser, client):
    for number in range(5):
        assert "is wrong" in sign_in(client, password="wrong", REMOTE_ADDR=f"192.0.2.{number}").text
        local_cache.clear()  # All that this process remembers.

    assert "Too many" in sign_in(client).text
    SharedValue.objects.update(expires_at=timezone.now())
    sign_in(client)
    assert signed_in(client)


def test_a_forgotten_password_is_reset_by_a_link_that_works_once(organiser, client):
    pages = [
        client.post("/accounts/password/reset/", {"email": email}, follow=True)
        for email in ("nobody@example.net", "ORGANISER@example.net")
    ]
    assert ["If an account has that address" in page.text for page in pages] == [True, True]
    assert Mail.objects.get().to == organiser.email

    client.post(client.get(mailed_link()).url, {"password1": PASSWORD, "password2": PASSWORD})
    sign_in(client, password=PASSWORD)
    assert signed_in(client)
    assert Client().get(mailed_link(), follow=True).context["token_fail"]


def test_a_second_factor_guards_the_desk_and_the_admin(db, client):
    User.objects.create_superuser("admin@example.net", "secret")
    sign_in(client, "admin@example.net")
    assert "/accounts/confirm/" in client.get("/accounts/two-factor/totp/activate/").url
    client.post("/accounts/confirm/", {"password": "secret"})
    secret = client.get("/accounts/two-factor/totp/activate/").context["form"].secret

    def code(step):
        return {"code": format_hotp_value(hotp_value(secret, int(time.time()) // 30 + step))}

    assert "Unused codes" in client.post("/accounts/two-factor/totp/activate/", code(0), follow=True).text
    assert secret not in str(list(Authenticator.objects.values("data")))
    Authenticator.objects.filter(type="totp").update(data={"secret": secret})  # As the first release kept it.
    seal_plain_secrets()
    assert secret not in str(list(Authenticator.objects.values("data")))

    fresh = Client()
    form = fresh.post("/admin/login/", {"username": "admin@example.net", "password": "secret"})
    assert form.url.startswith("/accounts/sign-in/")
    sign_in(fresh, "admin@example.net")
    fresh.post("/accounts/two-factor/authenticate/", code(5))
    assert (signed_in(fresh), fresh.get("/admin/").status_code) == (False, 302)
    used = code(1)
    fresh.post("/accounts/two-factor/authenticate/", used)
    assert fresh.get("/admin/").status_code == 200

    again = Client()
    local_cache.clear()
    sign_in(again, "admin@example.net")
    again.post("/accounts/two-factor/authenticate/", used)
    assert not signed_in(again)

    client.post(
        "/admin/contests/user/", {"action": "drop_second_factor", "_selected_action": User.objects.get().pk}
    )
    sign_in(again := Client(), "admin@example.net")
    assert signed_in(again)


def test_an_invitation_makes_a_manager_once(administrator, client):
    invitation = {"email": "New@Example.net", "role": "manager"}
    assert "Choose the manager" in administrator.post("/accounts/invitations/", invitation).text
    administrator.post("/accounts/invitations/", invitation | {"society": "FRR"})
    link = mailed_link()

    assert "Romania" in client.get(link).text
    assert "too short" in client.post(link, {"password": "x1"}).text
    client.post(link, {"password": PASSWORD, "email": "other@example.net"})

    user = User.objects.get(email="new@example.net")
    assert (user.societies.get().code, user.is_organiser, signed_in(client)) == ("FRR", False, True)
    assert Client().post(link, {"password": PASSWORD}).status_code == 404


def test_an_invitation_adds_a_role_to_an_account_without_signing_in_to_it(administrator, contest, client):
    user = User.objects.create_user("old@example.net", "secret")
    administrator.post("/accounts/invitations/", {"email": user.email, "role": "organiser", "contest": "may"})

    client.post(mailed_link(), {"password": PASSWORD})

    user.refresh_from_db()
    assert (user.contests.get(), user.check_password("secret"), signed_in(client)) == (contest, True, False)


def test_an_old_or_withdrawn_invitation_opens_nothing(administrator, client):
    for end in (
        lambda: Invitation.objects.update(expires_at=timezone.now() - timedelta(seconds=1)),
        lambda: administrator.post(f"/accounts/invitations/{Invitation.objects.get().pk}/withdraw/"),
    ):
        administrator.post("/accounts/invitations/", {"email": "new@example.net", "role": "organiser"})
        assert client.get(mailed_link()).status_code == 200
        end()
        assert client.get(mailed_link()).status_code == 404


def test_a_token_is_shown_once_and_works_until_its_owner_revokes_it(
    contest, organiser, administrator, client
):
    owner = client_of(organiser)
    secret = owner.post("/accounts/tokens/", {"name": "Our robot"}).context["secret"]
    revoke = f"/accounts/tokens/{ApiToken.objects.get().pk}/revoke/"

    def status():
        headers = {"Authorization": f"Bearer {secret}"}
        return client.get("/api/v1/desk/contests/may/entries/", headers=headers).status_code

    assert secret not in owner.get("/accounts/tokens/").text + str(ApiToken.objects.values().get())
    assert (administrator.post(revoke).status_code, status()) == (404, 200)
    owner.post(revoke)
    assert status() == 401


def test_after_a_lost_secret_key_the_operator_can_let_an_account_in_again(organiser, client, settings):
    secret = generate_totp_secret()
    TOTP.activate(organiser, secret)
    settings.SECRET_KEY = "another"
    sign_in(client)
    code = format_hotp_value(hotp_value(secret, int(time.time()) // 30))
    assert client.post("/accounts/two-factor/authenticate/", {"code": code}).status_code == 200
    assert not signed_in(client)

    call_command("forget_second_factor", "Organiser@example.net", stdout=io.StringIO())
    sign_in(again := Client())
    assert signed_in(again)


def test_a_stored_address_cannot_be_found_without_the_sites_key(settings):
    ours = stored_key("login:ip:192.0.2.1", "", 1)
    settings.SECRET_KEY = "another site's"
    assert stored_key("login:ip:192.0.2.1", "", 1) != ours
