"""The runs in one log's testimony, found by trying every start, end and value."""

from typing import NamedTuple

NEEDED, FOLLOWING, END, RARE, AGAINST = 12, 6, 4, 5, 2.5


class Dissent(NamedTuple):
    place: int  # Among all statements on the log.
    value: int
    rare: float
    alike: float


def heaviest(dissent, statements, slack):
    """The weight of the runs that explain the dissent best; 0 for none."""
    agreed = [item.place - number for number, item in enumerate(dissent)]
    agreeing = statements - len(dissent)
    best = [(0, None)]  # Before each dissent: the weight so far, and the dissent at which its last run ends.
    for last in range(len(dissent)):
        options = [best[-1]]
        for value in [None, *{item.value for item in dissent}]:
            members = [
                at for at in range(last + 1) if value is None or abs(dissent[at].value - value) <= slack
            ]
            if last not in members:
                continue

            def against(at, value=value):
                return AGAINST if value is None else RARE + dissent[at].alike

            for start, first in enumerate(members):
                weight, before = best[first]
                follows = before is not None and agreed[before] == agreed[first]
                weight -= FOLLOWING if follows else NEEDED + min(END, against(first) * agreed[first])
                weight += dissent[first].rare
                for previous, at in zip(members[start:], members[start + 1 :], strict=False):
                    weight += dissent[at].rare + (0 if value is None else dissent[at].alike)
                    weight -= against(at) * (agreed[at] - agreed[previous])
                options.append((weight - min(END, against(last) * (agreeing - agreed[last])), last))
        best.append(max(options, key=lambda option: option[0]))
    return best[-1][0]
