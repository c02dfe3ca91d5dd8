"""What the page between dropping files and sending them shows and asks."""

from dataclasses import dataclass
from typing import Any

from django.http import QueryDict
from django.utils.translation import gettext as _

from contests.actions.filing import Submission, errors_in, find_entry, same_place
from contests.actions.submitting import Fate, fate_of
from contests.actions.uploading import readings_of
from contests.forms.upload import LogForm, MissingForm, SenderForm, to_ask
from contests.models import Contest, Entry, Upload
from scoring.findings import Finding
from scoring.readers import Reading
from scoring.results import Summary
from scoring.roster import station_of


@dataclass
class Card:
    """One log of the upload. With neither form, it cannot be used."""

    index: int
    reading: Reading
    findings: list[Finding]
    missing: MissingForm | None = None
    form: LogForm | None = None
    claim: Summary | None = None
    fate: Fate | None = None


class Review:
    """There is a form for each incomplete log, and one for all that are ready. `data` is from one."""

    def __init__(self, upload: Upload, contest: Contest, data: QueryDict | None) -> None:
        self.upload, self.contest = upload, contest
        self._completing = data.get("complete") if data else None
        self._data = data
        self.entry = Entry.objects.select_related("current").filter(token=upload.entry_token).first()
        cards = [self._card(index, reading) for index, reading in enumerate(readings_of(upload))]
        self.ready = [card for card in cards if card.form]
        self.incomplete = [card for card in cards if card.missing]
        self.unusable = [card for card in cards if not card.form and not card.missing]
        email = (
            self.entry.email if self.entry else next((c.reading.email for c in cards if c.reading.email), "")
        )
        initial = self._earlier() | {"email": email}
        self.sender = SenderForm(None if self._completing else data, contest.rulebook, initial)

    def _card(self, index: int, reading: Reading) -> Card:
        contest, prefix = self.contest, f"log{index}"
        card = Card(index, reading, Submission(reading).findings(contest))
        if to_ask(reading):
            data = self._data if self._completing == str(index) else None
            card.missing = MissingForm(data, contest.rulebook, reading, prefix)
        elif not errors_in(card.findings):
            entry = find_entry(contest, reading.log)
            earlier = self._earlier() if entry == self.entry else {}
            card.form = LogForm(
                None if self._completing else self._data, contest.rulebook, reading, prefix, earlier
            )
            card.claim = Submission(reading).claim(contest)
            card.fate = fate_of(contest, entry, self.upload)
        return card

    def _earlier(self) -> dict[str, Any]:
        """The answers in the version that the private link opens."""
        if not (self.entry and (version := self.entry.current)):
            return {}
        answers = {name: value for name, value in version.declared.items() if value is not None}
        station = {name: version.header[name] for name in ("power", "antenna")}
        return (
            answers
            | station
            | {"sections": version.sections, "shared_with": " ".join(answers.get("shared_with", ()))}
        )

    @property
    def has_errors(self) -> bool:
        return bool(self.sender.errors) or any(card.form and card.form.errors for card in self.ready)

    def submissions(self) -> list[Submission] | None:
        """None, with errors on the forms, if they cannot be sent yet."""
        if not self.sender.is_bound:
            return None
        self.sender.is_valid()
        found: list[Submission] = []
        for form in (card.form for card in self.ready if card.form and not card.form.left_out):
            if submission := form.submission(self.sender.cleaned_data):
                if any(self._same_entry(submission, other) for other in found):
                    form.add_error(None, _("Two logs are for the same call and band. Leave one of them out."))
                found.append(submission)
        if not found and not self.has_errors:
            self.sender.add_error(None, _("Every log is left out, so there is nothing to send."))
        return None if self.has_errors else found

    def _same_entry(self, one: Submission, other: Submission) -> bool:
        rulebook, a, b = self.contest.rulebook, one.reading.log, other.reading.log
        same_station = station_of(rulebook, a.call) == station_of(rulebook, b.call)
        return same_station and a.band == b.band and same_place(rulebook, a.locator, b.locator)
