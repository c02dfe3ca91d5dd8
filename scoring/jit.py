"""Kernels: loops over columns that numba compiles, and that also run as plain Python.

Loading numba takes about a second, so small jobs, and web processes, run the same functions uncompiled.
A kernel loops over its first argument, and is given only the rows that numpy cannot settle.
Kernels are serial, since numba's OpenMP does not survive a fork. numba's cache notices a change only in the
kernel's own file: a kernel calls nothing of ours, and takes its settings as arguments.
"""

import sys
from collections.abc import Callable, Iterator, Sized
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

LONG = 50_000
"""A shorter loop is done in plain Python before numba has loaded."""

_compiled: ContextVar[bool | None] = ContextVar("compiled", default=False)


@contextmanager
def compiled(enabled: bool | None = True) -> Iterator[None]:
    """With None, kernels are compiled from the first long loop on."""
    token = _compiled.set(enabled)
    try:
        yield
    finally:
        _compiled.reset(token)


def kernel(function: Callable[P, R]) -> Callable[P, R]:
    @wraps(function)
    def run(*args: P.args, **kwargs: P.kwargs) -> R:
        wanted = _compiled.get()
        if wanted is None:
            wanted = "numba" in sys.modules or len(cast(Sized, args[0])) >= LONG
        if not wanted:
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
