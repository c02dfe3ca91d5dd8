"""A publication's files. Each is built once, and can be built again if it is deleted."""

from django.db import models


class Download(models.Model):
    publication = models.ForeignKey("Publication", models.CASCADE, related_name="downloads", db_index=False)
    name = models.CharField(max_length=40)  # A key of `contests.results.downloads.files.FILES`.
    data = models.BinaryField(default=b"")  # Text is gzipped.
    stored_size = models.BigIntegerField(default=0)
    size = models.BigIntegerField(default=0)
    sha256 = models.CharField(max_length=64, blank=True)  # Empty until it is built.
    attempts = models.PositiveSmallIntegerField(default=0)
    retry_at = models.DateTimeField(null=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["publication", "name"], name="one_download_a_name")]

    def __str__(self) -> str:
        return self.name
