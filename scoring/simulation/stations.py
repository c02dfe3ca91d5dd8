"""The stations of a simulated contest. They depend on the seed and not on the round."""

from dataclasses import dataclass
from random import Random
from statistics import NormalDist

import numpy as np

from scoring.locators import centres
from scoring.simulation.geography import REGIONS, call_in, locator_in, postcodes
from scoring.simulation.plan import Plan, Section

_SILENT_PER_ENTRANT = 2.5
_FEWEST_SILENT = 150
# A few stations spread over the continent would never work each other.
_FEWEST_FOR_ALL_EUROPE = 100
_NEIGHBOURS = ("9A", "HA", "OE", "OK", "OM", "S5")
# Log sizes are log-normal, with a mean of twice the median, and level off at what 24 hours allow.
_SIZE_SPREAD = 1.2
_LARGEST = 36  # Times the median.


@dataclass(frozen=True, slots=True)
class Station:
    call: str  # As signed.
    base: str
    country: str
    locator: str
    exchange: str
    section: Section | None  # None for a station that sends no log.
    size: float  # How busy it is; 1 for the median entrant.
    bands: int  # It is on so many of the plan's bands.
    operators: tuple[str, ...] = ()
    club: str = ""


def populate(plan: Plan, entrants: int, random: Random) -> list[Station]:
    """The entrants, busiest first, and then the stations that send no log."""
    area = _NEIGHBOURS if entrants < _FEWEST_FOR_ALL_EUROPE else tuple(REGIONS)
    shares = plan.countries or {prefix: REGIONS[prefix].share for prefix in area}
    count = entrants + max(round(entrants * _SILENT_PER_ENTRANT), _FEWEST_SILENT)
    countries = random.choices(list(shares), list(shares.values()), k=count)
    places = [(country, locator_in(country, random)[: plan.locator_length]) for country in countries]
    places[:entrants] = _best_placed_first(places[:entrants], random)
    taken: set[str] = set()
    stations = []
    for rank, (country, locator) in enumerate(places):
        call, base = _signed(country, countries, taken, random)
        section, size, operators, club = None, random.lognormvariate(-2, 1.3), [base], ""
        if rank < entrants:
            size = random.uniform(0.97, 1.03) * _size(1 - (rank + 0.5) / entrants)
            section = _section(plan, size, random)
            if section.multi_operator:
                operators = [call_in(country, taken, random) for _ in range(random.randint(2, 4))]
            if random.random() < 0.5:
                club = f"SIMULATED {country} CLUB {random.randint(1, 6)}"
        bands = 1
        while bands < len(plan.bands) and random.random() < (0.75 if size > 1 else 0.5):
            bands += 1
        exchange = _exchange(plan, country, random)
        stations.append(
            Station(call, base, country, locator, exchange, section, size, bands, tuple(operators), club)
        )
    return stations


def _size(quantile: float) -> float:
    size = float(np.exp(NormalDist(0, _SIZE_SPREAD).inv_cdf(quantile)))
    return float(size / (1 + (size / _LARGEST) ** 4) ** 0.25)


def _best_placed_first(places: list[tuple[str, str]], random: Random) -> list[tuple[str, str]]:
    """The largest logs come from the middle of the crowd, as only there are so many in reach."""
    north, east = centres(np.array([locator for _, locator in places], "S10"))
    away = np.hypot(north - np.median(north), (east - np.median(east)) * 0.65)
    merit = away / (np.median(away) or 1) + [random.gauss(0, 0.8) for _ in places]
    return [places[index] for index in np.argsort(merit, kind="stable")]


def _signed(country: str, countries: list[str], taken: set[str], random: Random) -> tuple[str, str]:
    chance = random.random()
    home = random.choice(countries) if chance < 0.015 else country
    base = call_in(home, taken, random)
    if home != country:
        return f"{'HB9' if country == 'HB' else country}/{base}", base
    return (f"{base}/P" if chance > 0.88 else base), base


def _section(plan: Plan, size: float, random: Random) -> Section:
    def likelihood(section: Section) -> float:
        modest = section.six_hours or section.max_power or section.modes
        if size > 5:
            return section.share * (1e-6 if modest else 5 if section.multi_operator else 1)
        return section.share

    return random.choices(plan.sections, [likelihood(section) for section in plan.sections])[0]


def _exchange(plan: Plan, country: str, random: Random) -> str:
    if plan.exchange == "postcode" and postcodes(country):
        return random.choice(postcodes(country))
    if plan.exchange == "code":
        # An ATV code's digits are neither the same nor consecutive.
        while True:
            digits = random.sample(range(10), 4)
            if set(np.abs(np.diff(digits))) != {1}:
                return "".join(map(str, digits))
    return ""
