"""Roots, and values."""

import math
from collections.abc import Callable
from ctypes import byref, c_double, c_size_t
from typing import Any, NamedTuple, Unpack

from . import _abi
from ._abi import library
from ._convert import create, items
from ._errors import InvalidArgumentError, check
from ._inputs import Inputs, PolynomialLike, Variable, is_instance
from ._interrupt import interruptible
from ._options import Options, to_handle


class Root(NamedTuple):
    """Lists are sorted by real part, then imaginary part. A real root's is exactly 0."""

    value: complex
    multiplicity: int


class RealRoot(Root):
    """A root whose value is a float."""

    __slots__ = ()
    value: float


def read_roots(accessor: Callable[..., Any], *arguments: object) -> list[Root]:
    return [Root(complex(root.re, root.im), root.multiplicity) for root in items(accessor, *arguments)]


def in_x(found: list[Root], variable: Variable) -> list[Root]:
    """Roots that were found in `variable`. If that runs backwards, so does their order."""
    if variable == (0, 1):
        return found
    return [
        Root(variable.to_x(value), count)
        for value, count in (found if variable.scale > 0 else reversed(found))
    ]


def _all_roots(inputs: Inputs) -> list[Root]:
    [array], settings = inputs.arrays, to_handle(inputs.options)

    def find() -> list[Root]:
        handle = create(
            library.agcd_find_roots, library.agcd_roots_free, array.ctypes.data, len(array), settings
        )
        return read_roots(library.agcd_roots_data, handle)

    return interruptible(find, inputs.is_long())


def roots(p: PolynomialLike, **options: Unpack[Options]) -> list[Root]:
    """All the finite roots, merged as far as the tolerance allows."""
    inputs = Inputs([p], ["p"], options)
    return in_x(_all_roots(inputs), inputs.variable)


def _real_roots(inputs: Inputs, options: Options) -> list[RealRoot]:
    [array], settings = inputs.arrays, to_handle(options)
    found, count = (_abi.Root * len(array))(), c_size_t()
    arguments = (len(array), settings, found, len(found), byref(count))
    interruptible(lambda: check(library.agcd_real_roots(array.ctypes.data, *arguments)), inputs.is_long())
    return [RealRoot(root.re, root.multiplicity) for root in found[: count.value]]


def _real_roots_between(inputs: Inputs, start: float, end: float) -> list[RealRoot]:
    """For a range of the library's variable that may be infinite, or may not be that of a Bernstein basis."""
    is_power = inputs.options.get("basis") == "power"
    if not is_power and inputs.domain and inputs.domain[0] <= start and end <= inputs.domain[1]:
        return [root for root in _real_roots(inputs, inputs.options) if start <= root.value <= end]
    if not is_power:
        real = (RealRoot(value.real, count) for value, count in _all_roots(inputs) if value.imag == 0)
        return [root for root in real if start <= root.value <= end]

    # No root is beyond the largest, so a finite interval will do.
    if math.isinf(start) or math.isinf(end):
        finite = [abs(x) for x in (start, end) if math.isfinite(x)]
        reach = 2 * max(finite + [abs(root.value) for root in _all_roots(inputs)], default=0.0) or 1.0
        start, end = max(start, -reach), min(end, reach)
    return _real_roots(inputs, {**inputs.options, "interval": (start, end)})


def real_roots(p: PolynomialLike, **options: Unpack[Options]) -> list[RealRoot]:
    """The real roots on the closed `interval`, with double roots and those at the ends.

    The interval may be infinite; Bernstein coefficients are then on (0, 1). A BPoly, or a Polynomial that was
    given a domain, is searched on that by default, and any other Polynomial or poly1d on the whole line.
    """
    interval = options.get("interval")
    is_infinite = interval is not None and any(map(math.isinf, interval))
    is_only_a_range = is_infinite or is_instance(p, "scipy.interpolate", "BPoly")
    inputs = Inputs([p], ["p"], {**options, "interval": None} if is_only_a_range else options)
    if inputs.domain is None and not is_infinite:
        return _real_roots(inputs, inputs.options)

    start, end = (inputs.domain or (0, 1)) if interval is None else interval
    if not start < end:
        raise InvalidArgumentError(f"`interval` is {interval}; its start must be below its end")
    found = _real_roots_between(inputs, *sorted(inputs.variable.to_u(float(x)) for x in (start, end)))
    return sorted(
        RealRoot(min(max(inputs.variable.to_x(u), float(start)), float(end)), count) for u, count in found
    )


def evaluate(p: PolynomialLike, x: float, **options: Unpack[Options]) -> float:
    """The value at `x`."""
    inputs, value = Inputs([p], ["p"], options), c_double()
    [array], u = inputs.arrays, inputs.variable.to_u(float(x))
    check(library.agcd_evaluate(array.ctypes.data, len(array), to_handle(inputs.options), u, byref(value)))
    return value.value
