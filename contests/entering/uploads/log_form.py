"""The form for one log of an upload."""

from dataclasses import replace
from typing import Any, Self

from django import forms
from django.utils.translation import gettext_lazy as _

from contests.common.formatting import section_label
from contests.common.voice import voice
from contests.entering.submission import Submission
from contests.entering.uploads.declarations import declared, question_fields
from contests.entering.uploads.station_fields import HEADER_NAMES, StationFields
from scoring.entries import Declarations
from scoring.exchanges import extras_sent
from scoring.readers import Reading
from scoring.readers.privacy import Screen
from scoring.rulebook import Rulebook
from scoring.sections import place, why_closed
from scoring.tables.clubs import club_key

# Rulebooks do not start a section's code with a colon.
CHECK_LOG, MULTIBAND_ONLY = ":check", ":multiband"
CHECK_LOG_LABEL = _("Check log: not ranked")
_FREE_TEXT = ("antenna", "antenna_height", "club", "exchange_text")
_UNCHANGED_IF_ABSENT = ("antenna_height", "club", "exchange_text")
_FOR_ALL_BANDS = ("section", "locator", "exchange", "club", "shared_with", "power_permit")


class LogForm(forms.Form):
    """One log's section and station. What the file has said clearly is filled in, and folded away."""

    use_required_attribute = False  # A log can be left out, and then nothing is required.

    section = forms.ChoiceField(label=_("Section"), error_messages={"required": _("Choose a section.")})
    leave_out = forms.BooleanField(label=_("Do not send this log"), required=False)

    def __init__(
        self, data: Any, rulebook: Rulebook, reading: Reading, prefix: str, earlier: dict[str, Any]
    ) -> None:
        """`earlier` is the sender's own answers for the version that this one replaces, or last time."""
        super().__init__(data, prefix=prefix)
        self.rulebook, self.reading = rulebook, reading
        self.from_last_time = bool(earlier.get("from_last_time"))
        self.leader: Self | None = None
        self.follows: set[str] = set()
        station = StationFields(rulebook, reading.log, earlier)
        self.initial, self._unclear = earlier | station.initial, station.unclear
        self._offer_sections(earlier)
        self.fields |= station.fields | question_fields(rulebook, per_log=True)

    def _offer_sections(self, earlier: dict[str, Any]) -> None:
        rulebook, log = self.rulebook, self.reading.log
        on_band = rulebook.sections_on(log.band)
        offered = [code for code in on_band if not why_closed(rulebook, code, log.call, Declarations())]
        single = [code for code in offered if on_band[code].combine == "no"] or offered
        multiband = [code for code in offered if code not in single]
        chosen = tuple(earlier["sections"]) if "sections" in earlier.get("kept", ()) else None
        placement = place(rulebook, replace(log, power=self.initial["power"]), Declarations(), chosen)
        placed = placement.sections or earlier.get("sections") or (offered if len(offered) == 1 else ())
        section = next(
            (code for code in placed if code in single), MULTIBAND_ONLY if placed and multiband else ""
        )
        self.initial["section"] = CHECK_LOG if placement.check_log or chosen == () else section
        self.initial["also"] = [code for code in placed if code in multiband]
        if not self.initial["section"]:
            self._unclear |= {"section", "also"}
            if log.section:
                self.fields["section"].help_text = _("Your file says “%(section)s”.") % {
                    "section": log.section
                }
        choices = [("", _("Choose…")), *((code, section_label(rulebook, code)) for code in single)]
        if multiband:
            choices.append((MULTIBAND_ONLY, _("Only a multi-band section")))
            self.fields["also"] = forms.MultipleChoiceField(
                label=_("Multi-band section"),
                required=False,
                choices=[(code, section_label(rulebook, code)) for code in multiband],
                widget=forms.CheckboxSelectMultiple,
            )
        self.fields["section"].choices = [*choices, (CHECK_LOG, CHECK_LOG_LABEL)]  # type: ignore[attr-defined]

    def follow(self, leader: Self) -> None:
        """What another band's form asks already is folded away here. Left blank, it is as there."""
        self.leader, same = leader, _("Same as on %(band)s") % {"band": leader.reading.log.band}
        for name in _FOR_ALL_BANDS:
            if self._asks_as(leader, name):
                field = self.fields[name]
                self.follows.add(name)
                self.initial[name], field.required, field.help_text = "", False, ""
                if name == "section":
                    field.choices = [("", same), *field.choices[1:]]  # type: ignore[attr-defined]
                elif isinstance(field, forms.BooleanField):
                    field.widget = forms.Select(choices=[("", same), ("on", _("Yes")), ("false", _("No"))])
                else:
                    field.widget.attrs["placeholder"] = same
        if "section" in self.follows:
            self.follows |= {"also"} & self.fields.keys()

    def _asks_as(self, leader: Self, name: str) -> bool:
        if name not in self.fields.keys() & leader.fields or self.initial.get(name) != leader.initial.get(
            name
        ):
            return False
        if name == "section":
            alike = self.fields[name].choices == leader.fields[name].choices  # type: ignore[attr-defined]
            return alike and name in self._unclear and self.reading.log.section == leader.reading.log.section
        rulebook = self.rulebook
        return not {"exchange": rulebook.extra == "code", "locator": rulebook.checking.rover_km}.get(name)

    def answer(self, name: str) -> Any:
        """As the form now has it, valid or not. None if it is not."""
        if name not in self.fields:
            return None
        value = self[name].value()
        if self.leader and name in self.follows and not value:
            return [] if name == "also" and self["section"].value() else self.leader.answer(name)
        if self.is_bound and name in _UNCHANGED_IF_ABSENT and self.add_prefix(name) not in self.data:
            value = self[name].initial
        try:
            return self.fields[name].clean(value)
        except forms.ValidationError:
            return None

    @property
    def left_out(self) -> bool:
        return bool(self["leave_out"].value())

    def asked(self) -> list[forms.BoundField]:
        wanted = {*self._unclear, *self.rulebook.questions} - self.follows
        return [field for field in self if field.name in wanted or field.errors]

    def full_clean(self) -> None:
        if self.left_out:
            self.fields["section"].required = False
        super().full_clean()

    def as_filled_in(self, shared_answers: dict[str, Any]) -> Submission:
        """What would be sent, with the file's own words for what is still wrong."""
        rulebook, log = self.rulebook, self.reading.log
        own = {name: value for name in rulebook.questions if (value := self.answer(name)) is not None}
        answers, changed = declared(rulebook, shared_answers | own), self._station()
        section, sections = self.answer("section"), None
        if section == CHECK_LOG:
            sections = ()
        elif section:
            sections = tuple(
                code for code in (section, *(self.answer("also") or ())) if code != MULTIBAND_ONLY
            )
            if sections and rulebook.entrants.sections_by_power:
                sections = place(rulebook, replace(log, **changed), answers, sections).sections or sections
        email = shared_answers.get("email") or ""
        return Submission(self.reading, email, sections, section == CHECK_LOG, False, answers, changed)

    def _station(self) -> dict[str, Any]:
        """The fields of the header that the answers change."""
        screen = Screen(self.reading.private)
        station = {"power": self.answer("power")}
        for name in _FREE_TEXT:
            if (text := self.answer(name)) is not None:
                station[HEADER_NAMES.get(name, name)] = screen(text)
        if station.get("club") != self.reading.log.club and not club_key(station.get("club", "x")):
            station["club"] = ""
        station |= {name: value for name in ("locator", "exchange") if (value := self.answer(name))}
        return {name: value for name, value in station.items() if value != getattr(self.reading.log, name)}

    def submission(self, shared_answers: dict[str, Any]) -> Submission | None:
        """None, with errors on the form or the one that it follows, if the answers do not go together."""
        if not self.is_valid():
            return None
        submission = self.as_filled_in(shared_answers)
        if self.leader and self.leader.errors.keys() & self.follows:
            return None
        if submission.sections is None:
            self.add_error("section", _("Choose a section."))
        elif not submission.check_log:
            self._check(submission, submission.sections)
        return None if self.errors else submission

    def _check(self, submission: Submission, sections: tuple[str, ...]) -> None:
        rulebook, log = self.rulebook, submission.log
        placement = place(rulebook, log, submission.declared, sections)
        if placement.check_log:
            return
        if "exchange" in self.fields:
            self._check_exchange(extras_sent(rulebook.extra, log.exchange))
        if not sections:
            self.add_error("also", _("Choose a multi-band section."))
        elif placement.refusal:
            self.add_error("section", voice(placement.refusal))
        elif not set(sections) <= set(placement.sections):
            self.add_error("section", _("One log cannot enter these sections together."))
        rules = [rulebook.sections[code] for code in sections]
        if log.power is None and any(rule.power_on(log.band) for rule in rules):
            self.add_error("power", _("This section has a power limit, so please give your power."))
        if any(rule.single_antenna for rule in rules) and not self.answer("antenna"):
            self.add_error("antenna", _("This section allows one antenna, so please say which you used."))

    def _check_exchange(self, sent: tuple[str, ...]) -> None:
        rulebook, values = self.rulebook, self.rulebook.exchange.extra_values
        if not sent and rulebook.extra == "postcode":
            self.add_error(
                "exchange", _("The postcode is part of the exchange in this contest, so please give yours.")
            )
        elif not sent and "exchanges" in rulebook.scoring.collected:
            self.add_error(
                "exchange", _("The points of other stations depend on your exchange, so please give it.")
            )
        elif values and not set(sent) <= set(values):
            self.add_error(
                "exchange",
                _("The rules allow only these values: %(values)s.") % {"values": ", ".join(values)},
            )
