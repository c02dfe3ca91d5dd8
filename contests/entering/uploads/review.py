"""What the page between dropping files and sending them shows and asks."""

from dataclasses import dataclass
from functools import cached_property

from django.http import QueryDict
from django.utils.translation import gettext as _

from contests.entering.door import Fate
from contests.entering.identity import find_entry, twins_among
from contests.entering.submission import Submission
from contests.entering.uploads.actions import complete_log, readings_of
from contests.entering.uploads.earlier import earlier_answers
from contests.entering.uploads.forms import LogForm, MissingForm, SenderForm, to_ask
from contests.entering.uploads.sending import fate_of, keys_for
from contests.models import Contest, Entry, Upload
from contests.models.sender import Sender
from scoring.admission import refusal
from scoring.findings import Finding
from scoring.readers import Reading
from scoring.results import Summary

# The form asks for these, so there is no call to warn of them as well.
_ASKED = {"no_email", "no_power", "no_antenna", "unclear_section", "no_own_code", "short_own_locator"}


@dataclass
class Card:
    """One log of the upload. With neither form, it cannot be used. It is scored only if it is shown."""

    index: int
    contest: Contest
    as_read: Submission
    missing: MissingForm | None = None
    form: LogForm | None = None
    fate: Fate | None = None

    @property
    def reading(self) -> Reading:
        return self.as_read.reading

    @cached_property
    def findings(self) -> list[Finding]:
        return self.as_read.findings(self.contest)

    @cached_property
    def advice(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.code not in _ASKED]

    @property
    def claim(self) -> Summary:
        return self.as_read.claim(self.contest)


class Review:
    """There is a form for each incomplete log, and one for all that are ready. `data` is from one."""

    def __init__(
        self, upload: Upload, contest: Contest, data: QueryDict | None, sender: Sender | None = None
    ) -> None:
        self.upload, self.contest, self.keys = upload, contest, keys_for(upload, sender)
        self._completing = data.get("complete") if data else None
        self._data = data
        linked = Entry.objects.select_related("current").filter(token=upload.entry_token)
        self.entry = linked.first() if upload.entry_token else None
        cards = [self._card(index, reading) for index, reading in enumerate(readings_of(upload))]
        self.ready = [card for card in cards if card.form]
        self.incomplete = [card for card in cards if card.missing]
        self.unusable = [card for card in cards if not card.form and not card.missing]
        email = (
            self.entry.email if self.entry else next((c.reading.email for c in cards if c.reading.email), "")
        )
        initial = earlier_answers(self.entry) | {"email": email}
        self.sender = SenderForm(None if self._completing else data, contest.rulebook, initial)

    def _card(self, index: int, reading: Reading) -> Card:
        contest, prefix = self.contest, f"log{index}"
        card = Card(index, contest, Submission(reading))
        if to_ask(reading) and not refusal(contest.rulebook, contest.period, reading.log):
            data = self._data if self._completing == str(index) else None
            card.missing = MissingForm(data, contest.rulebook, reading, prefix, self.entry)
        elif not card.as_read.errors(contest):
            entry = find_entry(contest, reading.log)
            earlier = earlier_answers(entry, reading.log) if self.keys.opens(entry) else {}
            card.form = LogForm(
                None if self._completing else self._data, contest.rulebook, reading, prefix, earlier
            )
            card.fate = fate_of(contest, entry, self.upload, self.keys)
        return card

    @cached_property
    def questions(self) -> list[list[Card]]:
        """The incomplete logs. Those of one file that lack the same are asked about once, on the first."""
        groups: dict[object, list[Card]] = {}
        for card in self.incomplete:
            reading = card.reading
            same = (reading.files, reading.log.call, to_ask(reading))
            alone = reading.format == "edi" or not reading.log.band  # Joined EDI files may be anybody's.
            groups.setdefault(card.index if alone else same, []).append(card)
        return list(groups.values())

    def complete(self) -> bool:
        """Keep the answers to one of the `questions`, if they are what was posted and are valid."""
        for cards in self.questions:
            if (form := cards[0].missing) and form.is_valid():
                for card in cards:
                    complete_log(self.upload, card.index, form.cleaned_data)
                return True
        return False

    @cached_property
    def other_bands(self) -> list[Card]:
        """Bands that the contest lacks, in a file with some that it has. Nothing needs mending there."""
        used = {card.reading.files for card in (*self.ready, *self.incomplete)}
        return [
            card
            for card in self.unusable
            if card.reading.files in used and card.reading.log.band not in ("", *self.contest.rulebook.bands)
        ]

    @property
    def refused(self) -> list[Card]:
        spared = {card.index for card in self.other_bands}
        return [card for card in self.unusable if card.index not in spared]

    @property
    def has_errors(self) -> bool:
        return bool(self.sender.errors) or any(card.form and card.form.errors for card in self.ready)

    def submissions(self) -> list[Submission] | None:
        """None, with errors on the forms, if they cannot be sent yet."""
        if not self.sender.is_bound:
            return None
        self.sender.is_valid()
        forms = [card.form for card in self.ready if card.form and not card.form.left_out]
        answered = [(form, one) for form in forms if (one := form.submission(self.sender.cleaned_data))]
        found = [submission for _form, submission in answered]
        for at in {second for _first, second in twins_among(self.contest, [one.log for one in found])}:
            answered[at][0].add_error(
                None, _("Two logs are for the same call and band. Leave one of them out.")
            )
        if not found and not self.has_errors:
            self.sender.add_error(None, _("Every log is left out, so there is nothing to send."))
        return None if self.has_errors else found
