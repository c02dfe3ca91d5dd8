"""How people get a call, a locator or a number slightly wrong. The result is never the original."""

from random import Random
from string import ascii_uppercase, digits

from scoring.calls import is_call
from scoring.locators import is_locator


def _alike(symbol: str, random: Random, letters: str = ascii_uppercase) -> str:
    return random.choice((digits if symbol.isdigit() else letters).replace(symbol, ""))


def slip_in_call(base: str, random: Random) -> str:
    """One edit away: a symbol changed, lost or added, or two swapped."""
    while True:
        at = random.choice((random.randrange(len(base)), len(base) - 1, len(base) - 2))
        head, symbol, tail = base[:at], base[at], base[at + 1 :]
        forms = (
            head + _alike(symbol, random) + tail,
            head + tail[:1] + symbol + tail[1:],
            head + tail,
            head + symbol + random.choice(ascii_uppercase) + tail,
        )
        slip = random.choices(forms, (70, 12, 12, 6))[0]
        if slip != base and is_call(slip):
            return slip


def edits_between(one: str, other: str) -> int:
    """Symbols changed, lost or added; a swap of neighbours is one edit."""
    table = [list(range(len(other) + 1))]
    for i, a in enumerate(one, 1):
        table.append([i])
        for j, b in enumerate(other, 1):
            best = min(table[i - 1][j] + 1, table[i][j - 1] + 1, table[i - 1][j - 1] + (a != b))
            swapped = i > 1 and j > 1 and a == other[j - 2] and b == one[i - 2]
            table[i].append(min(best, table[i - 2][j - 2] + 1) if swapped else best)
    return table[-1][-1]


def slip_in_locator(locator: str, random: Random) -> str:
    """Mostly in the small square; now and then far away."""
    while True:
        places = range(min(len(locator), 6))
        at = random.choices(places, (0, 1, 3, 3, 10, 10)[: len(places)])[0]
        symbol = _alike(locator[at], random, "MNOP" if at == 1 else ascii_uppercase[:24])
        if is_locator(slip := locator[:at] + symbol + locator[at + 1 :]):
            return slip


def slip_in_serial(serial: int, random: Random) -> int:
    while True:
        text = f"{serial:03}"
        at = len(text) - random.choice((1, 1, 1, 2, 2, 3))
        if slip := int(text[:at] + _alike(text[at], random) + text[at + 1 :]):
            return slip


def slip_in_text(text: str, random: Random) -> str:
    """For a report or an exchange: its second symbol, which in a report is the strength."""
    while (slip := text[0] + _alike(text[1], random) + text[2:])[1] == "0":
        pass
    return slip
