"""Kernels: loops over columns that numba compiles, and that also run as plain Python.

Loading numba takes about a second, so small jobs, and web processes, run the same functions uncompiled.
Kernels are serial, since numba's OpenMP does not survive a fork. numba's cache notices a change only in the
kernel's own file: a kernel calls nothing of ours, and takes its settings as arguments.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache, wraps
from typing import Any, ParamSpec, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Mask = NDArray[np.bool_]
Floats = NDArray[np.float64]

P = ParamSpec("P")
R = TypeVar("R")

_compiled: ContextVar[bool] = ContextVar("compiled", default=False)


@contextmanager
def compiled(enabled: bool = True) -> Iterator[None]:
    token = _compiled.set(enabled)
    try:
        yield
    finally:
        _compiled.reset(token)


def kernel(function: Callable[P, R]) -> Callable[P, R]:
    @wraps(function)
    def run(*args: P.args, **kwargs: P.kwargs) -> R:
        if not _compiled.get():
            return function(*args, **kwargs)
        return cast(R, _call(_compile(function), *args, **kwargs))

    return run


def _call(dispatcher: Any, *args: Any, **kwargs: Any) -> Any:
    try:
        return dispatcher(*args, **kwargs)
    except Exception:
        types = tuple(map(dispatcher.typeof_pyval, (*args, *kwargs.values())))
        if types in dispatcher.signatures:  # It has run, and may have changed its arguments.
            raise
    # A power cut can leave a cache file empty or cut short. This drops the kernel's files and compiles anew.
    dispatcher.recompile()
    return dispatcher(*args, **kwargs)


@cache
def _compile(function: Callable[..., Any]) -> Any:
    from numba import njit

    try:
        return njit(cache=True, nogil=True)(function)
    except RuntimeError:  # No folder to keep the cache in.
        return njit(nogil=True)(function)
