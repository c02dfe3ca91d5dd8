"""Files as they arrived. They hold personal data, and no public route reads them."""

from datetime import timedelta

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone

from contests.models.contest import Contest
from contests.models.fields import JsonText, new_token

TIME_TO_SEND = timedelta(hours=1)  # Files dropped before the deadline are in time if sent within this.


class Channel(models.TextChoices):
    WEB = "web"
    API = "api"
    MAIL = "mail"
    IMPORT = "import"
    SAMPLE = "sample"  # The demo's log to download.


ENTRANTS_CHANNELS = (Channel.WEB, Channel.API, Channel.MAIL)


class Upload(models.Model):
    """Files sent together. They are stored first, and become versions of entries once confirmed."""

    token = models.CharField(max_length=64, unique=True, default=new_token)
    channel = models.CharField(max_length=16, choices=Channel, default=Channel.WEB)
    contest = models.ForeignKey("Contest", models.CASCADE, null=True, related_name="uploads")
    # The private link that it came through, if any. It stops working when the entry gets a new one.
    entry_token = models.CharField(max_length=64, blank=True)
    sent_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    completions = JsonText(default=dict)  # By a log's position: the call, locator or band that it lacked.
    received_at = models.DateTimeField(default=timezone.now)
    confirmed_at = models.DateTimeField(null=True)
    # Until it is sent: a keyed hash of the network address that it came from, and the bytes that it holds.
    network = models.CharField(max_length=32, blank=True, default="", db_default="")
    size = models.PositiveIntegerField(default=0, db_default=0)
    browser = models.CharField(
        max_length=64, blank=True, default="", db_default=""
    )  # The digest of who pressed Send.
    receipt_mailed = models.BooleanField(default=True, db_default=True)

    class Meta:
        indexes = [
            models.Index(
                fields=["received_at"], condition=models.Q(confirmed_at=None), name="upload_unconfirmed"
            )
        ]

    def __str__(self) -> str:
        return f"Upload {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("upload", args=[self.token])


def logs_are_closed(contest: Contest) -> bool:
    """Whether the deadline has passed, and nobody can still send files that were dropped before it.

    Until then nothing about rivals' logs may be shown: a sender could choose a section, or a file, by it.
    """
    now = timezone.now()
    if not contest.logs_due < now <= contest.logs_due + TIME_TO_SEND:
        return now > contest.logs_due
    return not Upload.objects.filter(
        models.Q(contest=contest) | models.Q(contest=None),
        channel__in=(Channel.WEB, Channel.API),
        confirmed_at=None,
        received_at__range=(now - TIME_TO_SEND, contest.logs_due),
    ).exists()


class UploadedFile(models.Model):
    upload = models.ForeignKey(Upload, models.CASCADE, related_name="files")
    name = models.TextField()  # With its path in a zip; different from the others in its upload.
    data = models.BinaryField()

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.name


class ZipImport(models.Model):
    """An organiser's zip of logs, and how far a worker has got with it."""

    contest = models.ForeignKey("Contest", models.CASCADE, related_name="imports")
    upload = models.OneToOneField(Upload, models.CASCADE, related_name="+")  # Takes the unpacked files.
    name = models.TextField()
    archive = models.BinaryField()  # Emptied at the end, so that personal data lies in one place.
    borrowed = models.BooleanField(default=False)
    total = models.PositiveIntegerField(null=True)
    done = models.PositiveIntegerField(default=0)
    taken = models.PositiveIntegerField(default=0)
    problems = JsonText(default=list)  # Pairs of file name and reason.
    failures = models.PositiveSmallIntegerField(default=0)  # Starts since it last made progress.
    finished_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("import", args=[self.contest.slug, self.pk])
