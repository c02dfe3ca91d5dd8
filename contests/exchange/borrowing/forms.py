"""Asking for a loan, and answering."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from contests.exchange.borrowing.actions import possible_lenders
from contests.models import Contest, LoanTerms


class AskForm(forms.Form):
    def __init__(self, data: Any, contest: Contest) -> None:
        super().__init__(data)
        lenders = possible_lenders(contest)
        self.lenders = lenders.exclude(lendings__borrower=contest)
        self.fields["lender"] = forms.ModelChoiceField(
            self.lenders if data is None else lenders, label=_("Contest"), empty_label=None
        )


class AnswerForm(forms.Form):
    terms = forms.ChoiceField(
        label=_("Your answer"),
        widget=forms.RadioSelect,
        choices=[
            (LoanTerms.AFTER_RESULTS, _("Lend them once we have published results.")),
            (
                LoanTerms.AFTER_DEADLINE,
                _(
                    "Lend them once our deadline has passed. I understand that their results can then make "
                    "our logs public before ours do, even while we still take replacements."
                ),
            ),
            (LoanTerms.DECLINED, _("Do not lend them.")),
        ],
    )
