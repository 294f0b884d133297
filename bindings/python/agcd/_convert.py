"""Python values as C arguments, and C handles as Python objects."""

import operator
import sys
import weakref
from collections.abc import Callable
from ctypes import byref, c_size_t, c_void_p
from typing import Any, NoReturn

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import InvalidArgumentError, check, last_error

Floats = NDArray[np.float64]


def floats(values: ArrayLike, name: str, dimensions: int = 1) -> Floats:
    """A contiguous, aligned array of native doubles. Nothing is dropped silently."""
    try:
        array = np.asarray(values)
        if array.dtype.kind not in "fiubO" or np.ma.is_masked(values):
            raise TypeError(f"it has masked values or is of type {array.dtype}")
        converted: Floats = np.require(array, np.float64, ["C", "A"])
    except (TypeError, ValueError, OverflowError) as error:
        raise InvalidArgumentError(f"`{name}` must be an array of real numbers: {error}") from None
    if array.ndim != dimensions:
        raise InvalidArgumentError(f"`{name}` has shape {array.shape}; it must have {dimensions} axes")
    return converted


def size(value: int, name: str) -> int:
    """ctypes would wrap a negative or huge integer."""
    if not 0 <= operator.index(value) <= sys.maxsize:
        raise InvalidArgumentError(f"`{name}` is {value}; it must be between 0 and {sys.maxsize}")
    return operator.index(value)


class Handle:
    """Owns a pointer, and stands for it in calls."""

    def __init__(self, pointer: int | None, free: Callable[[int], None]) -> None:
        if not pointer:
            raise last_error()
        self._as_parameter_ = c_void_p(pointer)
        # At exit, a daemon thread may still be inside a call.
        weakref.finalize(self, free, pointer).atexit = False

    def __reduce__(self) -> NoReturn:
        raise TypeError("an agcd result cannot be copied or pickled; take its arrays instead")


def create(make: Callable[..., int], free: Callable[[int], None], *arguments: object) -> Handle:
    out = c_void_p()
    check(make(*arguments, byref(out)))
    return Handle(out.value, free)


def items(accessor: Callable[..., Any], *arguments: object) -> list[Any]:
    """What an accessor lends. Structures still point into the handle's memory."""
    count = c_size_t()
    data = accessor(*arguments, byref(count))
    if not data:
        raise last_error()
    return list(data[: count.value])
