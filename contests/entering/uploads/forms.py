"""The entrant's forms."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from contests.common.fields import CallField, LocatorField, PowerField, own_exchange_field
from contests.common.formatting import section_label
from contests.entering.submission import Submission
from contests.entering.uploads.declarations import declared, question_fields
from contests.models import Entry
from scoring.entries import Declarations
from scoring.exchanges import extras_sent
from scoring.readers import Reading
from scoring.readers.privacy import Screen
from scoring.rulebook import Rulebook
from scoring.sections import is_home, place, why_closed

# Rulebooks do not start a section's code with a colon.
CHECK_LOG, MULTIBAND_ONLY = ":check", ":multiband"
CHECK_LOG_LABEL = _("Check log: not ranked")


def to_ask(reading: Reading) -> tuple[str, ...]:
    """What the log lacks, and its call if the reader had to assume that."""
    assumed = any(finding.code == "assumed_own_call" for finding in reading.findings)
    return ("call", *reading.missing) if assumed and (reading.usable or reading.missing) else reading.missing


class MissingForm(forms.Form):
    """For a log that lacks its own call, locator or band."""

    call = CallField(label=_("Call used in the contest"))
    locator = LocatorField(
        label=_("Your locator"), help_text=_("Where you were in the contest, such as JN76HD.")
    )
    band = forms.ChoiceField(label=_("Band"))

    def __init__(
        self, data: Any, rulebook: Rulebook, reading: Reading, prefix: str, linked: Entry | None = None
    ) -> None:
        """`linked` is the entry whose private link the file came through."""
        initial = {"band": next(iter(rulebook.bands))} if len(rulebook.bands) == 1 else {}
        if linked and linked.current:
            initial = {name: linked.current.header[name] for name in ("call", "locator", "band")}
        initial["call"] = reading.log.call or initial.get("call", "")
        super().__init__(data, prefix=prefix, initial=initial)
        self.fields["band"].choices = [("", _("Choose…")), *((band, band) for band in rulebook.bands)]  # type: ignore[attr-defined]
        self.fields = {name: self.fields[name] for name in to_ask(reading)}


class SenderForm(forms.Form):
    """What is asked once, however many logs there are."""

    email = forms.EmailField(
        label=_("E-mail"),
        help_text=_("For your receipt and private link. It is never published."),
        max_length=254,
        widget=forms.EmailInput({"autocomplete": "email"}),
    )
    declaration = forms.BooleanField(
        label=_("I accept this declaration"),
        error_messages={"required": _("The rules need you to accept the declaration.")},
    )

    def __init__(self, data: Any, rulebook: Rulebook, initial: dict[str, Any]) -> None:
        super().__init__(data, initial=initial)
        self.fields |= question_fields(rulebook, per_log=False)
        self.questions = [self[name] for name in self.fields if name in rulebook.questions]


class LogForm(forms.Form):
    """One log's section and station. What the file has said clearly is filled in, and folded away."""

    use_required_attribute = False  # A log can be left out, and then nothing is required.

    section = forms.ChoiceField(label=_("Section"), error_messages={"required": _("Choose a section.")})
    power = PowerField()
    antenna = forms.CharField(label=_("Antenna"), required=False, max_length=100)
    leave_out = forms.BooleanField(label=_("Leave this log out"), required=False)

    def __init__(
        self, data: Any, rulebook: Rulebook, reading: Reading, prefix: str, earlier: dict[str, Any]
    ) -> None:
        """`earlier` is the sender's own answers for the version that this one replaces."""
        log = reading.log
        self.rulebook, self.reading = rulebook, reading
        offered = {
            code: section
            for code, section in rulebook.sections_on(log.band).items()
            if not why_closed(rulebook, code, log.call, Declarations())
        }
        single = [code for code in offered if offered[code].combine == "no"] or list(offered)
        multiband = [code for code in offered if code not in single]
        kept = earlier.get("kept", ())
        chosen = tuple(earlier["sections"]) if "sections" in kept else None
        placement = place(rulebook, log, Declarations(), chosen)
        check_log = placement.check_log or chosen == ()
        placed = placement.sections or earlier.get("sections") or (list(offered) if len(offered) == 1 else ())
        section = next(
            (code for code in placed if code in single), MULTIBAND_ONLY if placed and multiband else ""
        )
        known: dict[str, Any] = {
            "section": CHECK_LOG if check_log else section,
            "also": [code for code in placed if code in multiband],
            "power": earlier.get("power") if log.power is None or "power" in kept else log.power,
            "antenna": earlier.get("antenna", "") if not log.antenna or "antenna" in kept else log.antenna,
        }
        if known["power"] is not None and float(known["power"]).is_integer():
            known["power"] = int(known["power"])
        super().__init__(data, prefix=prefix, initial=earlier | known)
        self._offer(single, multiband)
        self.fields |= question_fields(rulebook, per_log=True)
        self._unclear = {name for name in ("section", "power", "antenna") if known[name] in (None, "")}
        if "section" in self._unclear:
            self._unclear.add("also")
            if log.section:
                self.fields["section"].help_text = _("Your file says “%s”.") % log.section
        self._ask_for_what_was_sent()

    def _ask_for_what_was_sent(self) -> None:
        """The part of the station's own exchange that the file lacks."""
        rulebook, log = self.rulebook, self.reading.log
        if len(log.locator) == 4 < rulebook.exchange.locator_length:
            help_text = _("The file has only 4 characters. Give all 6, or your partners may lose these QSOs.")
            self.fields["locator"] = LocatorField(
                label=_("Your locator"), required=False, help_text=help_text
            )
            if not self.initial.get("locator", "").startswith(log.locator):
                self.initial["locator"] = log.locator
        sends = rulebook.extra != "postcode" or is_home(rulebook, log.call)
        if (
            sends
            and not extras_sent(rulebook.extra, log.exchange)
            and (field := own_exchange_field(rulebook))
        ):
            self.fields["exchange"] = field
        self._unclear |= {"locator", "exchange"}

    def _offer(self, single: list[str], multiband: list[str]) -> None:
        choices = [("", _("Choose…")), *((code, section_label(self.rulebook, code)) for code in single)]
        if multiband:
            choices.append((MULTIBAND_ONLY, _("Only a multi-band section")))
            self.fields["also"] = forms.MultipleChoiceField(
                label=_("Multi-band section"),
                required=False,
                choices=[(code, section_label(self.rulebook, code)) for code in multiband],
                widget=forms.CheckboxSelectMultiple,
            )
            self.order_fields(["section", "also"])
        self.fields["section"].choices = [*choices, (CHECK_LOG, CHECK_LOG_LABEL)]  # type: ignore[attr-defined]

    @property
    def left_out(self) -> bool:
        return bool(self["leave_out"].value())

    def asked(self) -> list[forms.BoundField]:
        return [
            field
            for field in self
            if field.name in self._unclear or field.name in self.rulebook.questions or field.errors
        ]

    def settled(self) -> list[forms.BoundField]:
        others = {"leave_out", *(field.name for field in self.asked())}
        return [field for field in self if field.name not in others]

    def settled_text(self) -> str:
        """The folded answers in one line."""
        values = {field.name: field.value() for field in self.settled()}
        labels = dict(self.fields["section"].choices)  # type: ignore[attr-defined]
        words = [
            labels.get(values.get("section") or None),
            *(section_label(self.rulebook, code) for code in values.get("also") or ()),
            f"{values['power']} W" if values.get("power") else "",
            values.get("antenna"),
        ]
        return " · ".join(str(word) for word in words if word)

    def full_clean(self) -> None:
        if self.left_out:
            self.fields["section"].required = False
        super().full_clean()

    def submission(self, shared_answers: dict[str, Any]) -> Submission | None:
        """None, with errors on the form, if the answers do not go together."""
        if not self.is_valid():
            return None
        data, log = self.cleaned_data, self.reading.log
        answers = declared(self.rulebook, shared_answers | data)
        check_log = data["section"] == CHECK_LOG
        codes = () if check_log else (data["section"], *data.get("also", ()))
        sections = tuple(code for code in codes if code != MULTIBAND_ONLY)
        if not check_log:
            self._check_sections(sections, answers)
        if self.errors:
            return None
        station = {"power": data["power"], "antenna": Screen(self.reading.private)(data["antenna"])}
        station |= {name: data[name] for name in ("locator", "exchange") if data.get(name)}
        changed = {name: value for name, value in station.items() if value != getattr(log, name)}
        return Submission(
            self.reading, sections=sections, check_log=check_log, declared=answers, answers=changed
        )

    def _check_sections(self, sections: tuple[str, ...], answers: Declarations) -> None:
        rules, log = [self.rulebook.sections[code] for code in sections], self.reading.log
        placement = place(self.rulebook, log, answers, sections)
        if placement.check_log:
            return
        if self.rulebook.extra == "postcode" and self.cleaned_data.get("exchange") == "":
            self.add_error("exchange", _("The rules exchange a postcode, so please give yours."))
        if not sections:
            self.add_error("also", _("Choose a multi-band section."))
        elif placement.refusal:
            self.add_error("section", placement.refusal)
        elif not set(sections) <= set(placement.sections):
            self.add_error("section", _("One log cannot enter these sections together."))
        if any(rule.max_power for rule in rules) and self.cleaned_data.get("power") is None:
            self.add_error("power", _("This section has a power limit, so please give your power."))
        if any(rule.single_antenna for rule in rules) and not self.cleaned_data.get("antenna"):
            self.add_error("antenna", _("This section allows one antenna, so please say which you used."))
