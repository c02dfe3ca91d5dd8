"""Entries, and the numbered versions of their logs."""

from typing import Any

from django.conf import settings
from django.db import models
from django.db.models.functions import Upper
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from contests.models.fields import JsonText, new_token
from contests.models.sender import Sender
from contests.models.society import Society, society_of
from contests.models.upload import ENTRANTS_CHANNELS, UploadedFile
from scoring.log import Log


class Entry(models.Model):
    """One station on one band in one contest. Its id is the engine's entry id."""

    contest = models.ForeignKey("Contest", models.CASCADE, related_name="entries", db_index=False)
    station = models.TextField(db_index=True)  # The base call.
    band = models.CharField(max_length=16)
    location = models.CharField(max_length=10, blank=True)  # A locator, only where rovers may move.
    token = models.CharField(max_length=64, unique=True, default=new_token)
    email = models.EmailField(blank=True)
    link_mailed_at = models.DateTimeField(null=True)
    # Logs under one call or group are pooled only within a party: see `entering.senders.parties`.
    party = models.PositiveIntegerField(default=0, db_default=0)
    asks_to_join = models.CharField(
        max_length=64, blank=True, default="", db_default=""
    )  # The other entry's token.
    erased_at = models.DateTimeField(null=True)  # When its personal data was last erased.
    erased_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    # The version that stands. None while every upload is held, refused or withdrawn.
    current = models.OneToOneField("Version", models.RESTRICT, null=True, related_name="+")
    # That of the country operated from, unless an organiser moved it. If none, organisers look after it.
    society = models.ForeignKey(Society, models.PROTECT, null=True, related_name="entries")
    moved = models.BooleanField(default=False)
    validated_version = models.ForeignKey("Version", models.RESTRICT, null=True, related_name="+")
    validated_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    validated_at = models.DateTimeField(null=True)

    class Meta:
        verbose_name_plural = "entries"
        indexes = [models.Index(Upper("email"), name="entry_address")]
        constraints = [
            models.UniqueConstraint(
                fields=["contest", "station", "band", "location"], name="one_entry_a_band"
            )
        ]

    def __str__(self) -> str:
        return f"{self.station}, {self.band}"

    @property
    def private_path(self) -> str:
        return reverse("entry", args=[self.token])

    @property
    def is_validated(self) -> bool:
        """A changed log needs validating again."""
        return self.current_id is not None and self.validated_version_id == self.current_id

    def join_society_of(self, call: str) -> None:
        """Another society validates it afresh."""
        society = society_of(call)
        elsewhere = Entry.objects.filter(pk=self.pk, moved=False).exclude(society=society)
        if elsewhere.update(society=society, validated_version=None):
            self.society, self.validated_version = society, None

    def move_to(self, locator: str) -> None:
        same = Entry.objects.filter(contest=self.contest_id, station=self.station, band=self.band)
        if not same.filter(location=locator).exists():
            same.filter(pk=self.pk).update(location=locator)
            self.location = locator


class Status(models.TextChoices):
    ACCEPTED = "accepted", _("Accepted")
    HELD = "held", _("Waiting for a manager")
    REFUSED = "refused", _("Refused")
    WITHDRAWN = "withdrawn", _("Withdrawn")


class Hold(models.TextChoices):
    NO_LINK = (
        "no_link",
        _("There is already a log for this call and band, from another sender."),
    )
    PUBLISHED = "published", _("Results have already been published.")
    LATE = "late", _("It would replace a log after the deadline.")
    ANSWERED_LATE = "answered_late", _("It came in time, but was finished after the deadline.")
    IMPORTED = "imported", _("There is already a different log for this call and band.")


class Version(models.Model):
    """One log as it was sent. Publications rest on it: once accepted, the engine's input never changes."""

    entry = models.ForeignKey(Entry, models.CASCADE, related_name="versions", db_index=False)
    number = models.PositiveIntegerField()
    upload = models.ForeignKey("Upload", models.RESTRICT, related_name="versions")
    file_names = JsonText()  # Which of the upload's files it was read from.
    # None for a log that was imported or mailed, and for one from before senders were remembered.
    sender = models.ForeignKey(Sender, models.SET_NULL, null=True, related_name="versions")
    email = models.EmailField(blank=True)  # As its sender gave it.
    language = models.CharField(max_length=10, blank=True, default="", db_default="")  # For mail, if known.
    answers = JsonText(default=dict)  # What the sender gave in place of the file's own values.
    findings = JsonText(default=list)
    received_at = models.DateTimeField()
    late = models.BooleanField(default=False)

    # The engine's input.
    header = JsonText()
    records = models.BinaryField()
    sections = JsonText(default=None)  # None: whatever the log's own text means.
    declared = JsonText(default=dict)
    check_log = models.BooleanField(default=False)
    borrowed = models.BooleanField(default=False)

    # From the log alone, on arrival.
    qsos = models.PositiveIntegerField()
    claimed_score = models.BigIntegerField()

    status = models.CharField(max_length=16, choices=Status)
    hold = models.CharField(max_length=16, choices=Hold, blank=True)  # Why it is or was held.
    # The private link that its sender had or was given. Only that sender may be shown the link again.
    entry_token = models.CharField(max_length=64, blank=True)
    decided_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    decided_at = models.DateTimeField(null=True)
    decision_note = models.TextField(blank=True)

    class Meta:
        ordering = ["id"]
        indexes = [
            models.Index(Upper("email"), name="version_address"),
            models.Index(fields=["entry"], condition=models.Q(status="held"), name="version_held"),
        ]
        constraints = [models.UniqueConstraint(fields=["entry", "number"], name="versions_are_numbered")]

    def __str__(self) -> str:
        return f"{self.entry}, version {self.number}"

    def save(self, **kwargs: Any) -> None:
        """However a log comes in, the call in use decides the entry's society, and its locator the place."""
        super().save(**kwargs)
        entry, call = self.entry, self.header["call"]
        # With the same call as before, a ruling that corrected it still holds.
        if entry.current is None or (
            self.status == Status.ACCEPTED
            and (entry.society_id is None or entry.current.header["call"] != call)
        ):
            entry.join_society_of(call)
        if self.status == Status.ACCEPTED and entry.location not in ("", self.header["locator"]):
            entry.move_to(self.header["locator"])

    @property
    def log(self) -> Log:
        return Log.restore(self.header, self.records)

    @property
    def sender_has_link(self) -> bool:
        return self.entry_token == self.entry.token

    @property
    def from_entrant(self) -> bool:
        return self.upload.channel in ENTRANTS_CHANNELS

    @property
    def sent_by_proved(self) -> bool:
        """Whether its sender has shown that `email` is theirs."""
        return self.sender is not None and bool(self.email) and self.sender.email == self.email.lower()

    def originals(self) -> models.QuerySet[UploadedFile]:
        return UploadedFile.objects.filter(upload_id=self.upload_id, name__in=self.file_names)
