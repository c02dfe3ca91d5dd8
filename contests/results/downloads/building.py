"""Builds each publication's files once, and reads them back a piece at a time."""

import gzip
import hashlib
import logging
from collections.abc import Iterator
from datetime import timedelta

from django.db import DatabaseError
from django.db.models import BinaryField, Exists, OuterRef, Q
from django.db.models.functions import Substr
from django.utils import timezone

from contests.common.locks import Job, sole_worker
from contests.models import Publication
from contests.models.download import Download
from contests.results.downloads.files import FILES

logger = logging.getLogger(__name__)

_PIECE = 1 << 20
_LONGEST_WAIT = timedelta(days=1)


def built(publication: Publication) -> dict[str, Download]:
    """The files that are ready, without their data."""
    ready = Download.objects.filter(publication=publication).exclude(sha256="").defer("data")
    return {download.name: download for download in ready}


def build(publication: Publication, name: str) -> Download:
    file = FILES[name]
    content = file.write(publication)
    data = gzip.compress(content, 6, mtime=0) if file.gzipped else content
    download, _ = Download.objects.get_or_create(publication=publication, name=name)
    # The first to finish wins, so that a file never changes under somebody who is fetching it.
    Download.objects.filter(pk=download.pk, sha256="").update(
        data=data, stored_size=len(data), size=len(content), sha256=hashlib.sha256(content).hexdigest()
    )
    return built(publication)[name]


def pieces(download: Download) -> Iterator[bytes]:
    stored = Download.objects.filter(pk=download.pk)
    for start in range(0, download.stored_size, _PIECE):
        piece = Substr("data", start + 1, _PIECE, output_field=BinaryField())
        yield bytes(stored.values_list(piece, flat=True).get())


def next_to_build() -> tuple[int, str] | None:
    """A publication's id and a file's name: quick files before slow ones, and new results before old."""
    settled = Download.objects.filter(
        ~Q(sha256="") | Q(retry_at__gt=timezone.now()), publication=OuterRef("pk")
    )
    for name, file in FILES.items():
        having = Publication.objects.filter(source="") if file.needs_logs else Publication.objects.all()
        lacking = having.exclude(Exists(settled.filter(name=name))).order_by("-pk")
        if found := lacking.values_list("pk", flat=True).first():
            return found, name
    return None


def build_missing() -> None:
    """For workers. Only one builds at a time, which leaves the others free for logs and mail."""
    with sole_worker(Job.DOWNLOADS) as ours:
        while ours and (wanted := next_to_build()):
            try:
                _attempt(*wanted)
            except DatabaseError:
                if _is_there(wanted[0]):
                    raise


def _is_there(publication_id: int) -> bool:
    """Imported results can be replaced or removed while their files are being built."""
    return Publication.objects.filter(pk=publication_id).exists()


def _attempt(publication_id: int, name: str) -> None:
    # Noted first, so that a file which kills its worker does not keep the others from being built.
    download, _ = Download.objects.defer("data").get_or_create(publication_id=publication_id, name=name)
    download.retry_at = timezone.now() + min(timedelta(minutes=2**download.attempts), _LONGEST_WAIT)
    download.attempts = min(download.attempts + 1, 20)
    download.save(update_fields=["retry_at", "attempts"])
    try:
        build(Publication.objects.select_related("contest", "run").get(pk=publication_id), name)
    except Exception:
        if _is_there(publication_id):
            logger.exception("Publication %s: %s could not be built", publication_id, name)
