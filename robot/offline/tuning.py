"""Settings for a process that runs one contest and ends. Together they save about a seventh of its time."""

import gc
import os
import sys
from typing import Any, cast

from scoring.allocator import keep_freed_memory


def tune_for_one_run() -> None:
    """Call it before numpy is imported."""
    gc.disable()  # Imports and results make very many objects and no garbage.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # We do no linear algebra, and are about to fork.
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "1")  # Or it searches every installed package.
    for extra in ("cffi", "yaml"):  # numba imports these if they are there, for features that we do not use.
        cast(dict[str, Any], sys.modules).setdefault(extra, None)
    keep_freed_memory()
