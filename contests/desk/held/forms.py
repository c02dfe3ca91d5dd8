"""The decision on a held log, or on going back to an earlier one."""

from django import forms
from django.db import transaction
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from contests.common.locks import lock_contest
from contests.common.refusal import RefusedError
from contests.desk.held.actions import accept_version, refuse_version, restore_version
from contests.models import Entry, User, Version

DECISIONS = ("accept", "check_log", "refuse", "restore")


class DecisionForm(forms.Form):
    decision = forms.ChoiceField(choices=[(name, name) for name in DECISIONS])
    note = forms.CharField(label=_("Note to the sender"), required=False, max_length=500)
    # The version that it was compared with, or 0 for none.
    in_use = forms.IntegerField(required=False, widget=forms.HiddenInput)


@transaction.atomic
def carry_out(version: Version, by: User, decision: str, note: str = "", in_use: int | None = None) -> None:
    lock_contest(version.entry.contest_id)
    standing = Entry.objects.get(pk=version.entry_id).current_id or 0
    if decision != "refuse" and in_use is not None and standing not in (in_use, version.pk):
        raise RefusedError(gettext("Another log is in use by now. Compare the two again."))
    if decision == "refuse":
        refuse_version(version, by, note=note)
    elif decision == "restore":
        restore_version(version, by, note=note)
    else:
        accept_version(version, by, as_check_log=decision == "check_log", note=note)
