"""The weighing of one log's testimony, apart from what it is about."""

from random import Random

import numpy as np
import pytest

from scoring import jit
from scoring.checking import weighing
from scoring.rulebook.checking_rules import Checking
from tests.scoring.twin.weighing import Dissent, heaviest


def runs(dissent, statements, slack=0, witnesses=None):
    """Each statement is from another witness, of spotless reputation, unless `witnesses` are given."""
    places, values, rare, alike = (np.array(column) for column in zip(*dissent, strict=True))
    witness = np.array(witnesses or range(1, statements + 1))
    said = weighing.Testimony(np.zeros(statements, np.int64), witness, places, rare, alike, values, slack)
    return weighing.weigh(said, weighing.Reputation(said, statements + 1), Checking())


def written(text, alike=4.0):
    """A dot agrees with the log, and a letter is another value."""
    return [Dissent(at, ord(letter), 5.0, alike) for at, letter in enumerate(text) if letter != "."], len(
        text
    )


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("a", []),
        ("aa", [(0, 2, "a")]),
        ("ab", []),
        ("abc", [(0, 3, None)]),
        ("......aa", []),
        ("...aaa...", [(3, 6, "a")]),
        ("...abc...", []),
        ("...abcde...", [(3, 8, None)]),
        ("aaabaaa", [(0, 7, "a")]),
        ("...aaaabbbb", [(3, 7, "a"), (7, 11, "b")]),
        ("a...a...a...a", []),
        ("a...b...c...d", []),
        ("a...b...c...d...e...f...g...h...i", [(0, 33, None)]),
        ("a...a...a...a...a...a...a...a...a", []),
        ("a..a..aaa..a..a..a", []),
    ],
)
def test_runs(text, expected):
    assert [(run.start, run.stop, run.value and chr(run.value)) for run in runs(*written(text))] == expected


def test_one_witness_makes_no_fault_however_often_it_speaks():
    assert runs(*written("aaaaaa"), witnesses=[1] * 6) == []


@pytest.mark.parametrize("compiled", [False, True])
def test_the_twin_finds_the_same_weight(compiled, monkeypatch):
    monkeypatch.setattr(weighing, "_unless_scattered", lambda said, found, needed: found)
    monkeypatch.setattr(weighing, "_or_throughout", lambda said, found, *_: found)
    random, faulty = Random(1), 0
    for _ in range(300):
        statements, slack = random.randint(1, 16), random.choice((0, 1))
        places = sorted(random.sample(range(statements), random.randint(1, statements)))
        dissent = [Dissent(at, random.randint(-2, 3), 5.0, random.choice((2.0, 4.0, 8.0))) for at in places]
        with jit.compiled(compiled):
            found = runs(dissent, statements, slack)
        assert (found[0].weight if found else 0) == heaviest(dissent, statements, slack)
        faulty += bool(found)
    assert 100 < faulty < 250
