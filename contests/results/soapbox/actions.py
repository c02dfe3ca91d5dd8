"""Writing, letting through and removing. A soapbox is public with the results, or once it is let through."""

from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from contests.common.refusal import RefusedError
from contests.models import Contest, Entry
from contests.models.soapbox import STANDING, ShownClaim, Soapbox
from contests.results.soapbox.photos import Photo

NO_PHOTO = Photo(b"", 0, 0)


def soapboxes_of(contest: Contest) -> QuerySet[Soapbox]:
    """Public or not, the newest first, and without their photos."""
    own = Soapbox.objects.filter(STANDING, entry__contest=contest).exclude(text="", width=0)
    return (
        own.select_related("entry__current").defer("photo", "entry__current__records").order_by("-changed_at")
    )


def public_soapboxes(contest: Contest) -> QuerySet[Soapbox]:
    with_results = Q(watched=False) if contest.publication_id else Q()
    return soapboxes_of(contest).filter(Q(let_through=True) | with_results)


def is_public(soapbox: Soapbox, contest: Contest) -> bool:
    return soapbox.let_through or bool(contest.publication_id and not soapbox.watched)


@transaction.atomic
def write(entry: Entry, text: str, photo: Photo | None = None) -> None:
    """None keeps the photo. Whatever is new has not been let through."""
    Soapbox.objects.filter(entry=entry).exclude(entry_token=entry.token).delete()
    rows = Soapbox.objects.select_for_update()
    soapbox, _new = rows.get_or_create(entry=entry, defaults={"entry_token": entry.token})
    if text not in ("", soapbox.text) or photo not in (None, NO_PHOTO):
        soapbox.let_through = False
    if photo is not None:
        soapbox.photo, soapbox.width, soapbox.height = photo
    soapbox.text, soapbox.changed_at = text, timezone.now()
    soapbox.save()


def let_through(contest: Contest, entry_id: int, stamp: str) -> None:
    """`stamp` is that of the soapbox as the organiser saw it."""
    seen = soapboxes_of(contest).filter(pk=entry_id).first()
    unchanged = Soapbox.objects.filter(pk=entry_id, changed_at=seen.changed_at) if seen else None
    if not (seen and seen.stamp == stamp and unchanged and unchanged.update(let_through=True)):
        raise RefusedError(_("Its author has just changed this soapbox. Read it again."))


def remove(contest: Contest, entry_id: int, part: str) -> None:
    """An organiser removes the "text" or the "photo". What the author adds later waits to be let through."""
    blank = {"text": ""} if part == "text" else {"photo": b"", "width": 0, "height": 0}
    for soapbox in soapboxes_of(contest).filter(pk=entry_id):
        # What is left stays as public as it was.
        state = {"let_through": is_public(soapbox, contest), "watched": True, "changed_at": timezone.now()}
        Soapbox.objects.filter(pk=entry_id, changed_at=soapbox.changed_at).update(**state)
        Soapbox.objects.filter(pk=entry_id).update(**blank, watched=True)


def forget_orphans() -> None:
    """What was given for a log that has since been withdrawn, or replaced by another sender's."""
    for model in (Soapbox, ShownClaim):
        model.objects.exclude(STANDING).only("pk").delete()
