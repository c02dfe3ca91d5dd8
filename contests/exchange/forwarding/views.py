"""The desk's pages for passing logs on."""

import tempfile
from typing import Any

from django.contrib import messages
from django.db.models import Count, Q, QuerySet
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_http_methods, require_safe

from contests.common.guards import for_manager, posted, signed_in
from contests.common.permissions import entries_managed_by, may_organise
from contests.common.refusal import RefusedError
from contests.exchange.forwarding import actions
from contests.exchange.forwarding.forms import ForwardForm, SocietyForm
from contests.exchange.forwarding.packing import write_zip
from contests.models import Contest, DeliveryOutcome, Forwarding, User


def _orders(contest: Contest, user: User) -> QuerySet[Forwarding]:
    counts = {
        name: Count("deliveries", filter=Q(deliveries__outcome=name)) for name in DeliveryOutcome.values
    }
    orders = contest.forwardings.select_related("society").annotate(total=Count("deliveries"), **counts)
    return (orders if may_organise(user, contest) else orders.filter(started_by=user)).order_by("-id")


@sensitive_post_parameters("token")
@for_manager
@require_http_methods(["GET", "HEAD", "POST"])
def orders(request: HttpRequest, contest: Contest) -> HttpResponse:
    user = signed_in(request)
    form = ForwardForm(posted(request), contest, user)
    form.initial.update({name: request.GET[name] for name in ("society", "address") if name in request.GET})
    if form.is_valid():
        try:
            return redirect(actions.start_forwarding(contest, user, **form.cleaned_data))
        except RefusedError as refusal:
            form.add_error(None, str(refusal))
    context = {
        "contest": contest,
        "form": form,
        "zip_form": SocietyForm(None, contest, user, auto_id="zip_%s"),
        "orders": _orders(contest, user),
        "too_early": timezone.now() <= contest.logs_due,
    }
    return render(request, "exchange/forwarding/orders.html", context)


@for_manager
@require_http_methods(["GET", "HEAD", "POST"])
def order(request: HttpRequest, contest: Contest, order_id: int) -> HttpResponse:
    user = signed_in(request)
    order: Any = get_object_or_404(_orders(contest, user), pk=order_id)
    if request.method == "POST":
        actions.stop_forwarding(order)
        return redirect(order)
    remarks = order.deliveries.filter(entry__in=entries_managed_by(user, contest)).exclude(message="")
    context = {
        "contest": contest,
        "order": order,
        "done": order.total - order.waiting,
        "ends_at": order.started_at + actions.LIFETIME,
        "remarks": remarks.select_related("entry").order_by("-outcome", "id"),
    }
    return render(request, "exchange/forwarding/order.html", context)


@for_manager
@require_safe
def download(request: HttpRequest, contest: Contest) -> Any:
    user = signed_in(request)
    form = SocietyForm(request.GET, contest, user)
    try:
        actions.check_deadline(contest)
        if not form.is_valid():
            raise RefusedError(_("You look after no logs of that society here."))
    except RefusedError as refusal:
        messages.error(request, str(refusal))
        return redirect("exchange", contest.slug)
    society = form.cleaned_data["society"]
    stream = tempfile.TemporaryFile()  # noqa: SIM115 (the response closes it)
    write_zip(contest, actions.entries_to_pass_on(contest, user, society), stream)
    stream.seek(0)
    name = f"{contest.slug}-{society.code.lower() if society else 'all'}-logs.zip"
    return FileResponse(stream, as_attachment=True, filename=name)
