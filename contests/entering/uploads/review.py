"""What the page between dropping files and sending them shows and asks."""

from functools import cached_property
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext as _

from contests.common.lookups import row_of
from contests.entering.identity import alone_among, find_entry, twins_among
from contests.entering.senders.parties import entrant_name, name_of, namesakes
from contests.entering.submission import Submission
from contests.entering.uploads.actions import complete_log, readings_of
from contests.entering.uploads.cards import Card
from contests.entering.uploads.earlier import History
from contests.entering.uploads.forms import MissingForm, SenderForm, to_ask
from contests.entering.uploads.log_form import LogForm
from contests.entering.uploads.sending import fate_of, keys_for
from contests.models import Channel, Contest, Entry, Upload
from contests.models.sender import Sender
from scoring.admission import refusal
from scoring.readers import Reading
from scoring.roster import station_of


class Review:
    """There is a form for each incomplete log, and one for all that are ready. `data` is from one."""

    def __init__(
        self, upload: Upload, contest: Contest, data: QueryDict | None, sender: Sender | None = None
    ) -> None:
        self.upload, self.contest, self.keys = upload, contest, keys_for(upload, sender)
        self._completing = data.get("complete") if data else None
        self._data, self._history = data, History(self.keys, contest)
        # A program sees no page, so nothing is assumed for it, and it answers for each log.
        self._on_page = upload.channel != Channel.API
        self.entry = row_of(Entry, "current", token=upload.entry_token) if upload.entry_token else None
        readings = readings_of(upload)
        stations = {station_of(contest.rulebook, reading.log.call) for reading in readings}
        self._alone = alone_among(contest, list(stations))
        cards = [self._card(index, reading) for index, reading in enumerate(readings)]
        self.ready = [card for card in cards if card.form]
        self.incomplete = [card for card in cards if card.missing]
        self.unusable = [card for card in cards if not card.form and not card.missing]
        self.sender = SenderForm(None if self._completing else data, contest.rulebook, self._about(cards))
        self._fill_in()

    def _card(self, index: int, reading: Reading) -> Card:
        contest, prefix = self.contest, f"log{index}"
        known = self.known_of(reading) if to_ask(reading) else {}
        assumed = self._on_page and to_ask(reading) == ("locator",) and bool(known.get("locator"))
        assumed = assumed and not contest.rulebook.checking.rover_km
        if assumed:
            reading = reading.completed(locator=known["locator"])
        card = Card(index, contest, Submission(reading))
        if to_ask(reading) and not refusal(contest.rulebook, contest.period, reading.log):
            data = self._data if self._completing == str(index) else None
            card.missing = MissingForm(data, contest.rulebook, reading, prefix, known)
        elif not card.submission.errors(contest):
            card.entry = entry = find_entry(contest, reading.log, self._alone)
            remembers = self._on_page or self.keys.opens(entry)
            earlier = self._history.answers_for(reading.log, entry) if remembers else {}
            earlier["locator_assumed"] = assumed
            data = None if self._completing else self._data
            card.form = LogForm(data, contest.rulebook, reading, prefix, earlier)
            card.fate = fate_of(contest, entry, self.upload, self.keys)
            card.displaces = card.fate.replaces and not self.keys.keeps_link(entry)
        return card

    def known_of(self, reading: Reading) -> dict[str, Any]:
        """For what the file lacks: from the log whose link was used, or else from the sender's last."""
        if self.entry and self.entry.current:
            return {name: self.entry.current.header[name] for name in ("call", "locator", "band")}
        last = next(iter(self._history.of(reading.log.call)), None)
        return {name: last.header[name] for name in ("call", "locator")} if last else {}

    def _about(self, cards: list[Card]) -> dict[str, Any]:
        """The sender's address and declarations."""
        own = next((card for card in self.ready if self._history.of(card.reading.log.call)), None)
        about = dict(own.form.initial) if own and own.form else {}
        if self.entry and self.entry.current and not (own and self._on_page):
            about = {name: value for name, value in self.entry.current.declared.items() if value is not None}
        addresses = [
            self.entry.email if self.entry else "",
            self._history.of(own.reading.log.call)[0].email if own else "",
            *(card.reading.email for card in cards),
            self.keys.address,
        ]
        self.regular = own is not None and self.keys.sender is not None
        return about | {"email": next(filter(None, addresses), "")}

    def _fill_in(self) -> None:
        shared = {box.name: _leniently(box) for box in self.sender}
        leaders: dict[str, LogForm] = {}
        for card in self.ready:
            if form := card.form:
                leader = leaders.setdefault(card.reading.log.call, form)
                if leader is not form and self._on_page:
                    form.follow(leader)
                card.submission = form.as_filled_in(shared)
                card.apart_from = self._strangers_beside(card) if self._on_page else []

    def _strangers_beside(self, card: Card) -> list[Entry]:
        """The logs of its call or group that it would not count together with."""
        rulebook, entry = self.contest.rulebook, card.entry
        if entry is None or entry.station in self._alone or (card.fate and card.fate.hold):
            return []
        name = entrant_name(rulebook, card.reading.log.call, card.submission.declared.group)
        replaced = {
            other.entry.pk for other in self.ready if other.entry and other.fate and not other.fate.hold
        }
        kin = [other for other in namesakes(self.contest, name) if other.pk not in replaced]
        own = {other.party for other in kin if self.keys.holds(other)}
        if entry.current and name_of(rulebook, entry.current) == name and self.keys.keeps_link(entry):
            own = {entry.party}
        return [other for other in kin if other.party not in own]

    @cached_property
    def strangers(self) -> list[Entry]:
        """Other senders' logs under the same calls. The list of logs received shows these to anybody."""
        calls = {card.entry.station for card in self.ready if card.entry}
        others = (other for card in self.ready for other in card.apart_from if other.station in calls)
        return list(dict.fromkeys(others))

    @property
    def group_is_taken(self) -> bool:
        return any(other not in self.strangers for card in self.ready for other in card.apart_from)

    @cached_property
    def questions(self) -> list[list[Card]]:
        """The incomplete logs. Those of one station that lack the same are asked about once, on the first."""
        groups: dict[object, list[Card]] = {}
        for card in self.incomplete:
            reading, log = card.reading, card.reading.log
            rovers = self.contest.rulebook.checking.rover_km
            # Without a call, only the file says whose a log is, and joined EDI files may be anybody's.
            whose = log.call if log.call and not rovers else (reading.files, log.call)
            alone = not log.band or (reading.format == "edi" and whose != log.call)
            groups.setdefault(card.index if alone else (whose, to_ask(reading)), []).append(card)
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

    @property
    def warnings(self) -> str:
        """Those that the page shows. The form brings them back."""
        return " ".join(sorted(warning for card in self.ready for warning in card.warnings))

    @cached_property
    def has_new_warnings(self) -> bool:
        """Whether the answers have brought up something that the sender has not been shown."""
        if not self._data or "seen" not in self._data:
            return False
        seen = set(str(self._data["seen"]).split())
        return any(card.warnings - seen for card in self.ready if card.form and not card.form.left_out)

    def submissions(self) -> list[Submission] | None:
        """None if they cannot be sent yet: the forms have errors, or there are new warnings."""
        if not self.sender.is_bound:
            return None
        self.sender.is_valid()
        kept = [(card, card.form) for card in self.ready if card.form and not card.form.left_out]
        answered = [(card, form) for card, form in kept if form.submission(self.sender.cleaned_data)]
        found = [card.submission for card, _form in answered]
        for at in {second for _first, second in twins_among(self.contest, [one.log for one in found])}:
            answered[at][1].add_error(
                None, _("Two logs are for the same call and band. Send only one of them.")
            )
        if not found and not self.has_errors:
            self.sender.add_error(
                None, _("You chose “Do not send this log” for every log, so there is nothing to send.")
            )
        return None if self.has_errors or self.has_new_warnings else found


def _leniently(box: forms.BoundField) -> Any:
    try:
        return box.field.clean(box.value())
    except forms.ValidationError:
        return None
