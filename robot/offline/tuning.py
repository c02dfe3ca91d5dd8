"""Settings for a process that runs one contest and ends. Together they save about a seventh of its time."""

import ctypes
import gc
import os
import sys
from typing import Any, cast

_TRIM_THRESHOLD, _TOP_PAD, _MMAP_THRESHOLD = -1, -2, -3  # glibc's names for `mallopt`.


def tune_for_one_run() -> None:
    """Call it before numpy is imported."""
    gc.disable()  # Loading numba makes very many objects and no garbage.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # We do no linear algebra, and are about to fork.
    for extra in ("cffi", "yaml"):  # numba imports these if they are there, for features that we do not use.
        cast(dict[str, Any], sys.modules).setdefault(extra, None)
    # Otherwise each of numpy's temporary columns goes back to the system, and is paged in again.
    if sys.platform == "linux" and (mallopt := getattr(ctypes.CDLL(None), "mallopt", None)):
        mallopt(_TRIM_THRESHOLD, 1 << 30)
        mallopt(_TOP_PAD, 1 << 24)
        mallopt(_MMAP_THRESHOLD, 1 << 25)
