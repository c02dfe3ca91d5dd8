"""Rulings, and the two things that can come before one: a preview and a proposal."""

from typing import Any, NoReturn

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from contests.models.desk import Forecast
from contests.models.fields import JsonText
from scoring import rulings
from scoring.rulings import QsoRef, RulingKind, Stretch
from scoring.storage import from_json

KIND_LABELS = {
    RulingKind.SHIFT_CLOCK: _("Shift the clock"),
    RulingKind.SET_LOCATOR: _("Set the own locator"),
    RulingKind.SET_CALL: _("Set the own call"),
    RulingKind.SWAP_SERIALS: _("Swap the serial columns"),
    RulingKind.SHIFT_SERIALS: _("Shift the sent serials"),
    RulingKind.SET_REPORT: _("Set the sent report"),
    RulingKind.SET_EXCHANGE: _("Set the own exchange"),
    RulingKind.SET_BAND: _("Set the band"),
    RulingKind.SET_MODE: _("Set the mode"),
    RulingKind.STRIKE: _("Strike a QSO"),
    RulingKind.REINSTATE: _("Reinstate a QSO"),
    RulingKind.SET_SECTION: _("Change the section"),
    RulingKind.CHECK_LOG: _("Make it a check log"),
    RulingKind.EXCLUDE: _("Exclude the log from checking"),
    RulingKind.DEDUCT: _("Deduct points"),
    RulingKind.DISQUALIFY: _("Disqualify"),
    RulingKind.YELLOW_CARD: _("Give a yellow card"),
    RulingKind.REVOKE: _("Revoke a ruling"),
}
# Handbook 2.13 and 2.14: a national manager proposes these, and the organiser decides.
PENALTIES = frozenset({RulingKind.DEDUCT, RulingKind.DISQUALIFY, RulingKind.YELLOW_CARD})
ON_A_QSO = frozenset({RulingKind.STRIKE, RulingKind.REINSTATE})
CORRECTIONS = rulings.CORRECTIONS


class Terms(models.Model):
    """What a ruling says. `number` and `text` mean what they do in `scoring.rulings.RulingKind`."""

    contest = models.ForeignKey("contests.Contest", models.CASCADE, related_name="%(class)ss")
    entry = models.ForeignKey("contests.Entry", models.RESTRICT, related_name="%(class)ss")
    version = models.ForeignKey(
        "contests.Version", models.RESTRICT, related_name="+"
    )  # The one that stood then.
    kind = models.CharField(max_length=16, choices=[(k.value, label) for k, label in KIND_LABELS.items()])
    number = models.BigIntegerField(default=0)
    text = models.TextField(blank=True)
    qso = JsonText(default=None)  # A `QsoRef`.
    stretch = JsonText(default=None)  # A `Stretch`, for a correction of part of the log.
    reason = models.TextField()  # Public with the results.
    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")  # Never public.
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        abstract = True

    def for_engine(self, ruling_id: int | None = None) -> rulings.Ruling:
        qso = from_json(QsoRef, self.qso) if self.qso else None
        stretch = from_json(Stretch, self.stretch) if self.stretch else None
        kind = RulingKind(self.kind)
        return rulings.Ruling(
            ruling_id or self.pk, self.entry_id, kind, self.reason, self.number, self.text, qso, stretch
        )

    def terms(self) -> dict[str, Any]:
        """To carry from a proposal to a preview, and from a preview to a ruling."""
        names = ("contest_id", "entry_id", "version_id", "kind", "number", "text", "qso", "stretch", "reason")
        return {name: getattr(self, name) for name in names}


def _refuse_change(*args: Any, **kwargs: Any) -> NoReturn:
    raise TypeError("The history of rulings is append-only. Revoke a ruling with another.")


class _AppendOnly(models.QuerySet["Ruling"]):
    update = delete = _refuse_change


class Ruling(Terms):
    """Never changed or deleted. Make one with `contests.desk.rulings.actions`."""

    by_organiser = models.BooleanField()  # Then it is final: no national manager can undo it.

    objects = _AppendOnly.as_manager()

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"Ruling {self.pk}"

    def save(self, **kwargs: Any) -> None:
        if not self._state.adding:
            _refuse_change()
        super().save(**kwargs)

    delete = _refuse_change


class ProposalStatus(models.TextChoices):
    OPEN = "open", _("Waiting for the organiser")
    ACCEPTED = "accepted", _("Accepted")
    DECLINED = "declined", _("Declined")


class Proposal(Terms):
    """A penalty that a national manager asks the organiser for."""

    status = models.CharField(max_length=16, choices=ProposalStatus, default=ProposalStatus.OPEN)
    decided_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    decided_at = models.DateTimeField(null=True)
    decision_note = models.TextField(blank=True)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"Proposal {self.pk}"


class Preview(Terms, Forecast):
    """A ruling that is not made yet. With its `others` it is a batch, previewed and applied as one."""

    # The earliest revision since which the outcome has stayed the same.
    same_since = models.PositiveIntegerField(null=True)
    part_of = models.ForeignKey("self", models.CASCADE, null=True, related_name="others")
    # The proposal that it would accept or, for a national manager's penalty, that it became.
    proposal = models.ForeignKey(Proposal, models.CASCADE, null=True, related_name="+")
    ruling = models.OneToOneField(Ruling, models.CASCADE, null=True, related_name="+")  # Once applied.

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"Preview {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("ruling-preview", args=[self.contest.slug, self.pk])

    @property
    def batch(self) -> list["Preview"]:
        return [self, *self.others.select_related("entry")]
