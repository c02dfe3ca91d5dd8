"""Asking for a concurrent contest's logs, answering, and the public list of what was borrowed."""

from django.contrib import messages
from django.db.models import Count
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from contests.common.guards import contest_at, for_organiser, posted, signed_in
from contests.common.refusal import RefusedError
from contests.exchange.borrowing.actions import answer_loan, ask_for_logs
from contests.exchange.borrowing.forms import AnswerForm, AskForm
from contests.models import Contest, LoanTerms


@for_organiser
@require_http_methods(["GET", "HEAD", "POST"])
def loans(request: HttpRequest, contest: Contest) -> HttpResponse:
    form = AskForm(posted(request), contest)
    if form.is_valid():
        ask_for_logs(contest, form.cleaned_data["lender"], signed_in(request))
        return redirect("loans", contest.slug)
    borrowings = contest.borrowings.select_related("lender").order_by("id")
    context = {
        "contest": contest,
        "form": form,
        "borrowings": borrowings.annotate(logs=Count("upload__versions__entry", distinct=True)),
        "lendings": [
            (loan, AnswerForm(auto_id=f"loan{loan.pk}_%s", initial={"terms": loan.terms}))
            for loan in contest.lendings.select_related("borrower", "asked_by")
        ],
    }
    return render(request, "exchange/borrowing/loans.html", context)


@for_organiser
@require_POST
def answer(request: HttpRequest, contest: Contest, loan_id: int) -> HttpResponse:
    loan, form = get_object_or_404(contest.lendings, pk=loan_id), AnswerForm(request.POST)
    try:
        if not form.is_valid():
            raise RefusedError(_("Choose an answer."))
        answer_loan(loan, signed_in(request), LoanTerms(form.cleaned_data["terms"]))
    except RefusedError as refusal:
        messages.error(request, str(refusal))
    return redirect("loans", contest.slug)


@require_safe
def borrowed_logs(request: HttpRequest, slug: str) -> HttpResponse:
    """From the newest publication. Before one, and after the deadline, from the working results."""
    contest = contest_at(slug)
    is_open = not contest.publication and timezone.now() <= contest.logs_due
    run = contest.publication.run if contest.publication else None if is_open else contest.runs.first()
    results = run.logs.filter(version__borrowed=True).only("run", "packed_summary") if run else ()
    lenders = dict(
        contest.entries.filter(versions__upload__loan__isnull=False).values_list(
            "pk", "versions__upload__loan__lender__title"
        )
    )
    rows = [
        {
            "call": summary.call,
            "band": summary.band,
            "used": summary.used_for_checking,
            "lender": lenders.get(summary.entry, ""),
        }
        for summary in sorted((result.summary for result in results), key=lambda s: (s.call, s.entry))
    ]
    context = {"contest": contest, "rows": rows, "is_open": is_open, "area": contest.rulebook.home}
    return render(request, "exchange/borrowing/borrowed.html", context)
