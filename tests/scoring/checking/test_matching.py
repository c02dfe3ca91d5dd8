"""The tools of pairing, against their plain definitions."""

from collections import Counter
from itertools import product
from random import Random

import numpy as np

from scoring.checking.matching import edits, most_common, repeated
from scoring.log import BLANK
from tests.scoring.twin import model


def test_edits_between_all_short_texts():
    texts = ["".join(letters) for length in range(4) for letters in product("AB1", repeat=length)] + ["AB1BA"]
    one, other = np.array(list(product(range(len(texts)), repeat=2))).T
    expected = [model.edits(texts[a], texts[b]) for a, b in zip(one, other, strict=True)]
    assert edits(np.array(texts, "S16"), one, other).tolist() == expected


def test_the_commonest_value_is_the_lowest_of_equals():
    group, value = np.array([0, 0, 0, 0, 2, 2, 2, 3]), np.array([7, 0, 7, 0, BLANK, BLANK, 5, BLANK])
    assert [part.tolist() for part in most_common(group, value, 4)] == [[0, BLANK, 5, BLANK], [2, 0, 1, 0]]


def test_repeated_keys():
    keys = Random(1).choices(range(50), k=60)
    assert repeated(np.array(keys)).tolist() == [Counter(keys)[key] > 1 for key in keys]
