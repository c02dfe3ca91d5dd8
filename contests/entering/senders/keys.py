"""What somebody can show to say that an entry is theirs.

An entry's private link belongs to the sender of its standing log, and is changed when another's comes to
stand. So a version is marked with the link under which it was sent, and that mark is what gives access.
"""

from collections import defaultdict
from dataclasses import dataclass
from typing import Self

from django.db.models import Q

from contests.models import Entry, Version
from contests.models.sender import Sender


@dataclass(frozen=True, slots=True)
class Keys:
    sender: Sender | None = None  # From the browser's cookie.
    link: str = ""  # The token of the private link that was used.

    @classmethod
    def of(cls, version: Version) -> Self:
        return cls(version.sender, version.upload.entry_token)

    @property
    def address(self) -> str:
        """Empty unless it is proved. One that was only typed shows nothing."""
        return self.sender.email if self.sender else ""

    def opens(self, entry: Entry) -> bool:
        return self.has_address_of(entry) or self.holds(entry)

    def holds(self, entry: Entry) -> bool:
        """Whether they have been given the entry's link."""
        return entry.pk is not None and (self._sent_to(entry) or self._link_serves(entry))

    def has_address_of(self, entry: Entry) -> bool:
        return bool(self.address) and entry.email.lower() == self.address

    def keeps_link(self, entry: Entry) -> bool:
        """Whether the link may stay as it is when their log stands.

        Anybody can type another's address. Whoever did so has the link, and must not read the owner's log.
        """
        if self.has_address_of(entry) and not self._sent_to(entry):
            return not entry.versions.filter(entry_token=entry.token, sender__isnull=False).exists()
        return self.holds(entry)

    def own_versions(self) -> Q:
        """Those that they sent, or that were sent with their address."""
        own = Q(sender=self.sender) if self.sender else Q(pk=None)
        return own | Q(email__iexact=self.address) if self.address else own

    def _sent_to(self, entry: Entry) -> bool:
        return (
            self.sender is not None
            and entry.versions.filter(entry_token=entry.token, sender=self.sender).exists()
        )

    def _link_serves(self, entry: Entry) -> bool:
        """The entry's own link, or that of another band which was used or given out in one upload with it."""
        if not self.link or self.link == entry.token:
            return bool(self.link)
        versions = Version.objects.filter(entry__contest_id=entry.contest_id, entry__station=entry.station)
        rows = list(versions.values_list("upload_id", "upload__entry_token", "entry_token", "entry__token"))
        working = {row[3] for row in rows}
        together = defaultdict[int, set[str]](set)
        for upload_id, used, given, _token in rows:
            together[upload_id] |= {used, given} & working
        held = {self.link}
        while more := {token for links in together.values() if links & held for token in links} - held:
            held |= more
        return entry.token in held
