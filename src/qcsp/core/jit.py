"""Numba's compiler, with the options that every kernel here uses."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

from qcsp.core.kernel_cache import cache_for

Kernel = TypeVar("Kernel", bound=Callable[..., Any])


def compiled(function: Kernel) -> Kernel:
    """Compile on first use, and keep the machine code on disk for the next process."""
    kernel = numba.njit(error_model="numpy")(function)
    kernel._cache = cache_for(function)
    return cast(Kernel, kernel)


def inlined(function: Kernel) -> Kernel:
    """For a kernel's helpers: a real call would count references to each array it is passed."""
    return cast(Kernel, numba.njit(inline="always", error_model="numpy")(function))
