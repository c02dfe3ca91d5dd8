"""Sends a contest's logs to another robot. That robot recognises a repeat, so any doubt ends in a retry."""

import json
import time
from contextlib import closing
from datetime import timedelta
from typing import Any

from celery.exceptions import SoftTimeLimitExceeded
from cryptography.fernet import InvalidToken
from django.db import transaction
from django.db.models import F, Q, QuerySet
from django.utils import timezone
from django.utils.crypto import salted_hmac
from django.utils.translation import gettext as _
from django.views.decorators.debug import sensitive_variables

from contests.common.locks import Job, lock_contest, sole_worker
from contests.common.outbox import queue_mail
from contests.common.permissions import entries_managed_by
from contests.common.refusal import RefusedError
from contests.common.sealing import seal
from contests.common.waking import wake
from contests.exchange.forwarding.remote import Answer, Remote, UnreachableError, contest_address
from contests.models import Contest, Delivery, DeliveryOutcome, Entry, Forwarding, Society, User

LIFETIME = timedelta(days=30)
_FIRST_RETRY, _LONGEST_WAIT = 2, 900  # Seconds.
_TURN = 20  # Seconds. Then the worker is free for a run.
_MAX_FAULTS = 5


def check_deadline(contest: Contest) -> None:
    if timezone.now() <= contest.logs_due:
        raise RefusedError(_("Logs can be passed on once the deadline for logs has passed."))


def entries_to_pass_on(contest: Contest, by: User, society: Society | None) -> QuerySet[Entry]:
    entries = entries_managed_by(by, contest).filter(current__borrowed=False)
    return entries.filter(society=society) if society else entries


@sensitive_variables("token")
@transaction.atomic
def start_forwarding(
    contest: Contest, by: User, society: Society | None, address: str, token: str
) -> Forwarding:
    """Starting it again renews the token, and offers once more what was not accepted."""
    contest = lock_contest(contest.pk)
    check_deadline(contest)
    order = Forwarding.objects.update_or_create(
        contest=contest,
        started_by=by,
        society=society,
        address=contest_address(address),
        defaults={
            "sealed_token": seal("forwarding", "token").encrypt(token.encode()).decode(),
            "started_at": timezone.now(),
            "retry_at": None,
            "failures": 0,
            "error": "",
        },
    )[0]
    again = order.deliveries.exclude(outcome=DeliveryOutcome.ACCEPTED)
    again.update(outcome=DeliveryOutcome.WAITING, message="", faults=0)
    _list_deliveries(order)
    wake("forward_logs", order.pk)
    return order


def stop_forwarding(order: Forwarding) -> None:
    Forwarding.objects.filter(pk=order.pk).update(sealed_token="", retry_at=None, error="")


def forwardings_due() -> QuerySet[Forwarding]:
    now = timezone.now()
    has_work = (
        Q(pk__in=Delivery.objects.filter(outcome=DeliveryOutcome.WAITING).values("forwarding"))
        | Q(listed_revision__lt=F("contest__revision"))
        | Q(started_at__lt=now - LIFETIME)
    )
    return Forwarding.objects.exclude(sealed_token="").filter(
        has_work, Q(retry_at=None) | Q(retry_at__lte=now)
    )


def continue_forwarding(order_id: int) -> None:
    with sole_worker(Job.FORWARDING, order_id) as ours:
        order = forwardings_due().filter(pk=order_id).first() if ours else None
        if order is None:
            return
        try:
            wait = _take_turn(order)
        except UnreachableError as error:
            wait = _postpone(order, str(error))
        except SoftTimeLimitExceeded:
            wait = _postpone(order, _("The other robot answers too slowly."), _LONGEST_WAIT)
        except RefusedError as refusal:
            wait = None
            with transaction.atomic():
                if _unchanged(order).update(sealed_token="", retry_at=None, error=str(refusal)):
                    context: dict[str, Any] = {"order": order, "reason": str(refusal)}
                    queue_mail(
                        order.started_by.email, "exchange/forwarding/stopped.txt", order.contest, **context
                    )
    if wait is not None:
        wake("forward_logs", order_id, delay=wait)


def _unchanged(order: Forwarding) -> QuerySet[Forwarding]:
    """Empty if somebody has stopped or restarted it meanwhile."""
    return Forwarding.objects.filter(pk=order.pk, sealed_token=order.sealed_token)


@transaction.atomic
def _list_deliveries(order: Forwarding) -> None:
    contest = lock_contest(order.contest_id)
    entries = entries_to_pass_on(contest, order.started_by, order.society)
    order.deliveries.filter(outcome=DeliveryOutcome.WAITING).exclude(entry__in=entries).delete()
    new = entries.exclude(current__in=order.deliveries.values("version")).order_by("station", "id")
    Delivery.objects.bulk_create(
        [
            Delivery(forwarding=order, entry_id=entry, version_id=version, revision=contest.revision)
            for entry, version in new.values_list("pk", "current")
        ],
        update_conflicts=True,
        unique_fields=["forwarding", "entry"],
        update_fields=["version", "revision", "outcome", "message", "faults"],
    )
    Forwarding.objects.filter(pk=order.pk).update(listed_revision=contest.revision)


@sensitive_variables("token")
def _take_turn(order: Forwarding) -> int | None:
    """Seconds until the next turn, if one is needed."""
    waiting = order.deliveries.filter(outcome=DeliveryOutcome.WAITING).order_by("faults", "id")
    if order.started_at < timezone.now() - LIFETIME:
        if waiting.exists():
            raise RefusedError(_("Some logs were still not delivered after %s days.") % LIFETIME.days)
        stop_forwarding(order)
        return None
    _list_deliveries(order)
    if not waiting.exists():
        return None
    try:
        token = seal("forwarding", "token").decrypt(order.sealed_token).decode()
    except InvalidToken:
        raise RefusedError(_("This site's secret key has changed. Give the token again.")) from None
    end = time.monotonic() + _TURN
    with closing(Remote(order.address, token)) as remote:
        while _unchanged(order).exists() and (delivery := waiting.select_related("version").first()):
            if time.monotonic() > end:
                return 0
            files = [(file.name, bytes(file.data)) for file in delivery.version.originals()]
            answer = remote.send(_fields(order.contest, delivery), files)
            if answer.status == 429:
                return _postpone(order, _("The other robot asks us to slow down."), answer.retry_after)
            _note_answer(delivery, answer, remote)
            order.failures = 0
            _unchanged(order).update(failures=0, retry_at=None, error="")
    return None


def _postpone(order: Forwarding, reason: str, at_least: int = 0) -> int:
    wait: int = min(max(_FIRST_RETRY * 2 ** min(order.failures, 10), at_least), _LONGEST_WAIT)
    retry_at = timezone.now() + timedelta(seconds=wait)
    _unchanged(order).update(failures=order.failures + 1, retry_at=retry_at, error=reason)
    return wait


def _fields(contest: Contest, delivery: Delivery) -> dict[str, Any]:
    version, known = delivery.version, contest.rulebook.sections
    sections = version.sections or []
    fields = {
        "source": salted_hmac("forwarding", f"entry {delivery.entry_id}", algorithm="sha256").hexdigest(),
        "revision": delivery.revision,
        **{
            name: version.header[name] for name in ("call", "locator", "band", "power", "antenna", "exchange")
        },
        "qsos": version.qsos,
        "email": version.email,
        "sections": sections,
        "section_titles": [known[code].title for code in sections if code in known and known[code].title],
        "declared": json.dumps(version.declared),
        "check_log": version.check_log,
        "late": version.late,
    }
    return {name: value for name, value in fields.items() if value not in (None, "")}


def _note_answer(delivery: Delivery, answer: Answer, remote: Remote) -> None:
    # A newer version may have taken this one's place while it was on its way.
    row = Delivery.objects.filter(pk=delivery.pk, version=delivery.version_id)
    status, error = answer.status, answer.body.get("error")
    said = remote.quoted((error if isinstance(error, dict) else answer.body).get("message"))
    if status in (200, 201) and answer.body.get("status") in ("accepted", "held"):
        row.update(outcome=answer.body["status"], message=said)
    elif status == 413:
        row.update(outcome=DeliveryOutcome.REFUSED, message=_("The file is too large for the other robot."))
    elif status in (400, 409) and said:
        row.update(outcome=DeliveryOutcome.REFUSED, message=said)
    elif status == 500 and delivery.faults + 1 >= _MAX_FAULTS:
        row.update(outcome=DeliveryOutcome.REFUSED, message=_("The other robot keeps failing on this log."))
    elif status >= 500 or status == 408:
        row.update(faults=F("faults") + int(status == 500))  # Which lets the other logs go first.
        raise UnreachableError(_("The other robot has a fault (HTTP %s).") % status)
    elif status in (401, 403):
        raise RefusedError(f"{_('The other robot did not accept the token.')} {said}".strip())
    elif 300 <= status < 400:
        raise RefusedError(_("This address redirects to another. Give the address that it leads to."))
    else:
        raise RefusedError(_("No contest takes forwarded logs at this address (HTTP %s).") % status)
