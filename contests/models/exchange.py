"""Logs that pass between robots, and between contests."""

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _


class Forwarding(models.Model):
    """A standing order to send entrants' logs, and their later versions, to a contest on another robot."""

    contest = models.ForeignKey("Contest", models.CASCADE, related_name="forwardings")
    started_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    society = models.ForeignKey("Society", models.PROTECT, null=True, related_name="+")  # None: all.
    address = models.TextField()  # Of the other contest's page.
    sealed_token = models.TextField(blank=True)  # Encrypted. Empty once the order has ended.
    started_at = models.DateTimeField(default=timezone.now)
    listed_revision = models.PositiveIntegerField(null=True)  # The contest's, when deliveries were listed.
    retry_at = models.DateTimeField(null=True)
    failures = models.PositiveIntegerField(default=0)  # In a row.
    error = models.TextField(blank=True)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.address

    def get_absolute_url(self) -> str:
        return reverse("forwarding", args=[self.contest.slug, self.pk])

    @property
    def is_running(self) -> bool:
        return bool(self.sealed_token)


class DeliveryOutcome(models.TextChoices):
    WAITING = "waiting", _("Waiting")
    ACCEPTED = "accepted", _("Accepted")
    HELD = "held", _("Held for a manager")
    REFUSED = "refused", _("Refused")


class Delivery(models.Model):
    """An entry's newest log on its way to the other robot."""

    forwarding = models.ForeignKey(Forwarding, models.CASCADE, related_name="deliveries", db_index=False)
    entry = models.ForeignKey("Entry", models.CASCADE, related_name="+")
    version = models.ForeignKey("Version", models.CASCADE, related_name="+")
    revision = (
        models.PositiveIntegerField()
    )  # The contest's when it was listed: a later log has a higher one.
    outcome = models.CharField(max_length=16, choices=DeliveryOutcome, default=DeliveryOutcome.WAITING)
    message = models.TextField(blank=True)
    faults = models.PositiveIntegerField(default=0)  # How often the other robot failed on it.

    class Meta:
        verbose_name_plural = "deliveries"
        constraints = [models.UniqueConstraint(fields=["forwarding", "entry"], name="one_delivery_an_entry")]

    def __str__(self) -> str:
        return f"Delivery {self.pk}"


class Arrival(models.Model):
    """A log that another robot sent, under its name for the entry, and the version that it is here."""

    version = models.ForeignKey("Version", models.CASCADE, related_name="arrivals")
    source = models.CharField(max_length=100)
    revision = models.PositiveIntegerField()

    def __str__(self) -> str:
        return f"Arrival {self.pk}"


class LoanTerms(models.TextChoices):
    ASKED = "asked", _("Waiting for an answer")
    DECLINED = "declined", _("Declined")
    AFTER_RESULTS = "after_results", _("Agreed, once the lender has published")
    AFTER_DEADLINE = "after_deadline", _("Agreed, from the lender's deadline")


class Loan(models.Model):
    """One contest's logs as check logs in another."""

    borrower = models.ForeignKey("Contest", models.CASCADE, related_name="borrowings")
    lender = models.ForeignKey("Contest", models.CASCADE, related_name="lendings")
    asked_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    asked_at = models.DateTimeField(default=timezone.now)
    terms = models.CharField(max_length=16, choices=LoanTerms, default=LoanTerms.ASKED)
    answered_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    answered_at = models.DateTimeField(null=True)
    upload = models.OneToOneField("Upload", models.RESTRICT, null=True, related_name="loan")  # Of the copies.
    copied_revision = models.PositiveIntegerField(null=True)  # The lender's.

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["borrower", "lender"], name="one_loan_a_pair")]

    def __str__(self) -> str:
        return f"Loan {self.pk}"
