"""What an entrant chooses to show the public besides the log."""

from django.db import models
from django.utils import timezone

# The log stands, and is still from the sender who made the choice: another sender gets a new link.
STANDING = models.Q(entry__current__isnull=False, entry_token=models.F("entry__token"))


class ShownClaim(models.Model):
    """The entry is among the claimed scores before the deadline."""

    entry = models.OneToOneField("Entry", models.CASCADE, primary_key=True, related_name="+")
    entry_token = models.CharField(max_length=64)

    def __str__(self) -> str:
        return f"Claim of entry {self.pk}"


class Soapbox(models.Model):
    """A few lines and a photo. Both are personal data."""

    entry = models.OneToOneField("Entry", models.CASCADE, primary_key=True, related_name="+")
    entry_token = models.CharField(max_length=64)
    text = models.TextField(blank=True)
    photo = models.BinaryField(default=b"")  # A JPEG of our own making.
    width = models.PositiveIntegerField(default=0)  # 0 without a photo.
    height = models.PositiveIntegerField(default=0)
    changed_at = models.DateTimeField(default=timezone.now)
    let_through = models.BooleanField(default=False)  # By an organiser, as it now stands.
    watched = models.BooleanField(default=False)  # An organiser removed something, so results do not free it.

    class Meta:
        verbose_name_plural = "soapboxes"

    def __str__(self) -> str:
        return f"Soapbox of entry {self.pk}"

    @property
    def stamp(self) -> str:
        """Differs after each change."""
        return f"{self.changed_at:%Y%m%d%H%M%S%f}"
