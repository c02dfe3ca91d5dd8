"""Work at the desk ends where it began. The way back travels in the query, as `back`."""

from django.http import HttpRequest
from django.urls import reverse
from django.utils.http import urlencode

from contests.models import Contest


def on_this_desk(contest: Contest, address: str) -> str:
    """The address, or nothing if it leads anywhere else."""
    inside = address.startswith(reverse("organise", args=[contest.slug]))
    return address if inside and address.isprintable() and len(address) < 500 else ""


def way_back(request: HttpRequest, contest: Contest) -> str:
    return on_this_desk(contest, request.POST.get("back") or request.GET.get("back", ""))


def with_way_back(address: str, back: str) -> str:
    return f"{address}{'&' if '?' in address else '?'}{urlencode({'back': back})}" if back else address
