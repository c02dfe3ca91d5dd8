"""A setting of glibc's allocator for processes that adjudicate."""

import ctypes
import sys

_TRIM_THRESHOLD, _TOP_PAD, _MMAP_THRESHOLD = -1, -2, -3  # glibc's names for `mallopt`.


def keep_freed_memory() -> None:
    """Otherwise each of numpy's temporary columns goes back to the system, and is paged in again."""
    if sys.platform == "linux" and (mallopt := getattr(ctypes.CDLL(None), "mallopt", None)):
        mallopt(_TRIM_THRESHOLD, 1 << 28)
        mallopt(_TOP_PAD, 1 << 24)
        mallopt(_MMAP_THRESHOLD, 1 << 25)
