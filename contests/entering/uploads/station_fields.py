"""The boxes for what a log says of its station, with what they are filled in with."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from contests.common.fields import LocatorField, PowerField, own_exchange_field
from scoring.exchanges import extras_sent
from scoring.log import Log
from scoring.rulebook import Rulebook
from scoring.sections import is_home

# The header's field that a box answers for, where their names differ.
HEADER_NAMES = {"exchange_text": "exchange"}


class StationFields:
    """`unclear` names those to ask. The others are folded away."""

    def __init__(self, rulebook: Rulebook, log: Log, earlier: dict[str, Any]) -> None:
        self.rulebook, self.log, self.earlier = rulebook, log, earlier
        self.fields: dict[str, forms.Field] = {}
        self.initial: dict[str, Any] = {}
        self.unclear: set[str] = set()
        self._power()
        self._text("antenna", _("Antenna"), asked=True)
        if log.antenna_height:
            self._text("antenna_height", _("Antenna height"))
        counts = bool(rulebook.clubs.table or rulebook.clubs.team_size)
        self._text("club", _("Club that gets your points") if counts else _("Club"), asked=counts)
        self._locator()
        self._exchange()

    def _known(self, name: str) -> Any:
        own = getattr(self.log, name)
        if own in (None, "") or name in self.earlier.get("kept", ()):
            return self.earlier.get(name, own)
        return own

    def _add(self, name: str, field: forms.Field, value: Any, *, asked: bool) -> None:
        self.fields[name], self.initial[name] = field, value
        if asked:
            self.unclear.add(name)

    def _text(self, name: str, label: Any, *, asked: bool = False) -> None:
        value = self._known(HEADER_NAMES.get(name, name))
        field = forms.CharField(label=label, required=False, max_length=100)
        self._add(name, field, value, asked=asked and not value)

    def _power(self) -> None:
        field, power = PowerField(), self._known("power")
        if self.rulebook.ranks_by_power(self.log.band):
            field.help_text = _(
                "Your class or list depends on your power. If you do not give it, you count as a "
                "high-power station."
            )
        whole = power is not None and float(power).is_integer()
        self._add("power", field, int(power) if whole else power, asked=power is None)

    def _locator(self) -> None:
        locator, last = self.log.locator, self.earlier.get("locator", "")
        if self.earlier.get("locator_assumed"):
            help_text = _(
                "The file has no locator, so we took it from your last log. Change it if you were"
                " at another location."
            )
        elif len(locator) == 4 < self.rulebook.exchange.locator_length and self.rulebook.exchange.locator:
            help_text = _(
                "The locator in the file has only 4 characters. Give all 6, or the other stations"
                " may lose these QSOs."
            )
        else:
            return
        field = LocatorField(label=_("Your locator"), required=False, help_text=help_text)
        self._add("locator", field, last if last.startswith(locator) else locator, asked=True)

    def _exchange(self) -> None:
        """The part of the station's own exchange that the file lacks."""
        rulebook, log = self.rulebook, self.log
        sends = not rulebook.extra_from_home_only or is_home(rulebook, log.call)
        field = own_exchange_field(rulebook)
        if field and sends and not extras_sent(rulebook.extra, log.exchange):
            self._add("exchange", field, self.earlier.get("exchange", ""), asked=True)
        elif log.exchange and not (field and sends):  # The rules have no use for it, but it is published.
            self._text("exchange_text", _("Exchange that you sent"))
