"""A slow, obvious cross-checker for the IARU defaults, to hold the engine against.

It follows the rules of checking without `weigh_evidence`; `weighing` is the twin of that setting's kernel.
It imports nothing from `scoring`. Where the rules leave a point open, a comment that starts "Open:" gives the
reading that the engine shares. It does not give the managers' signs.
"""

from tests.scoring.twin.judging import adjudicate

__all__ = ["adjudicate"]
