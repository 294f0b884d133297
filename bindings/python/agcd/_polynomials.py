"""GCDs and roots."""

import math
from collections.abc import Callable, Iterable
from ctypes import byref, c_double, c_size_t
from typing import Any, NamedTuple, TypeVar, Unpack

import numpy as np
from numpy.typing import ArrayLike

from . import _abi
from ._abi import library
from ._convert import Floats, Handle, create, floats, items, size
from ._errors import Error, InvalidArgumentError, check, last_error
from ._options import Options, to_handle

T = TypeVar("T")


class Root(NamedTuple):
    """Lists are sorted by real part, then imaginary part. A real root's is exactly 0."""

    value: complex
    multiplicity: int


def _roots(accessor: Callable[..., Any], *arguments: object) -> list[Root]:
    return [Root(complex(root.re, root.im), root.multiplicity) for root in items(accessor, *arguments)]


def _array(accessor: Callable[..., Any], *arguments: object) -> Floats:
    return np.array(items(accessor, *arguments), dtype=np.float64)


def _number(accessor: Callable[..., float], *arguments: object) -> float:
    if math.isnan(value := accessor(*arguments)):
        raise last_error()
    return value


class _Polys:
    """An array of agcd_poly that keeps its coefficients alive."""

    def __init__(self, polys: Iterable[ArrayLike], name: str) -> None:
        self.arrays = [floats(poly, f"{name}[{index}]") for index, poly in enumerate(polys)]
        self.count = len(self.arrays)
        self._as_parameter_ = (_abi.Poly * self.count)(
            *(_abi.Poly(a.ctypes.data, len(a)) for a in self.arrays)
        )


class Gcd:
    """What `gcd` returns. The lists have one entry for each input."""

    def __init__(self, handle: Handle, count: int) -> None:
        self._handle, self._inputs = handle, range(count)

    def __repr__(self) -> str:
        return f"<agcd.Gcd of degree {self.degree}>"

    @property
    def degree(self) -> int:
        """0 for coprime inputs."""
        return int(library.agcd_result_degree(self._handle))

    @property
    def coefficients(self) -> Floats:
        """The largest magnitude is 1, and the last nonzero one is positive."""
        return _array(library.agcd_result_gcd, self._handle)

    @property
    def roots(self) -> list[Root]:
        return _roots(library.agcd_result_roots, self._handle)

    @property
    def nearby(self) -> list[Floats]:
        """The polynomials near the inputs that the divisor divides."""
        return [_array(library.agcd_result_nearby, self._handle, k) for k in self._inputs]

    @property
    def cofactors(self) -> list[Floats]:
        return [_array(library.agcd_result_cofactor, self._handle, k) for k in self._inputs]

    @property
    def distances(self) -> list[float]:
        """How far the coefficients moved, in the chosen norm and weights."""
        return [_number(library.agcd_result_distance, self._handle, k) for k in self._inputs]

    @property
    def root_distances(self) -> list[float]:
        """How far the roots moved: the paper's rho."""
        return [_number(library.agcd_result_root_distance, self._handle, k) for k in self._inputs]

    @property
    def condition(self) -> float:
        """How far the divisor's direction turns for a relative change of the inputs."""
        return _number(library.agcd_result_condition, self._handle)

    @property
    def is_maximal(self) -> bool:
        """Whether a higher degree is proved impossible."""
        if (verdict := library.agcd_result_is_maximal(self._handle)) < 0:
            raise last_error()
        return bool(verdict)

    @property
    def clusters(self) -> list[list[Root]]:
        """Needs `sigma`."""
        return [_roots(library.agcd_result_clusters, self._handle, k) for k in self._inputs]

    @property
    def matched(self) -> list[list[Root]]:
        """The cluster that each common root came from; `zip(*matched)` gives pairs. Needs `sigma`."""
        return [_roots(library.agcd_result_matched, self._handle, k) for k in self._inputs]


def gcd(*polys: ArrayLike, **options: Unpack[Options]) -> Gcd:
    """The approximate GCD of polynomials given by their coefficients."""
    views, settings = _Polys(polys, "polys"), to_handle(options)
    handle = create(library.agcd_compute_many, library.agcd_result_free, views, views.count, settings)
    return Gcd(handle, views.count)


def roots(p: ArrayLike, **options: Unpack[Options]) -> list[Root]:
    """All the finite roots, merged as far as the tolerance allows."""
    array, settings = floats(p, "p"), to_handle(options)
    handle = create(library.agcd_find_roots, library.agcd_roots_free, array.ctypes.data, len(array), settings)
    return _roots(library.agcd_roots_data, handle)


def real_roots(p: ArrayLike, **options: Unpack[Options]) -> list[Root]:
    """The real roots on the closed interval, with double roots and those at the ends."""
    array, count, settings = floats(p, "p"), c_size_t(), to_handle(options)
    found = (_abi.Root * len(array))()
    check(library.agcd_real_roots(array.ctypes.data, len(array), settings, found, len(found), byref(count)))
    return [Root(root.re, root.multiplicity) for root in found[: count.value]]


def evaluate(p: ArrayLike, x: float, **options: Unpack[Options]) -> float:
    """The value at `x`."""
    array, value = floats(p, "p"), c_double()
    check(library.agcd_evaluate(array.ctypes.data, len(array), to_handle(options), float(x), byref(value)))
    return value.value


def _outcomes(count: int, get: Callable[[int], T]) -> list[T | Error]:
    def outcome(index: int) -> T | Error:
        try:
            return get(index)
        except Error as error:
            return error

    return [outcome(index) for index in range(count)]


def roots_batch(
    polys: Iterable[ArrayLike], *, threads: int = 1, **options: Unpack[Options]
) -> list[list[Root] | Error]:
    """For each polynomial its `roots`, or its error. `threads=0` uses every core."""
    views = _Polys(polys, "polys")
    arguments = (views, views.count, to_handle(options), size(threads, "threads"))
    batch = create(library.agcd_find_roots_batch, library.agcd_batch_free, *arguments)
    return _outcomes(views.count, lambda index: _roots(library.agcd_batch_roots, batch, index))


def gcd_batch(
    p: Iterable[ArrayLike], q: Iterable[ArrayLike], *, threads: int = 1, **options: Unpack[Options]
) -> list[Floats | Error]:
    """For each pair the coefficients of its `gcd`, or its error."""
    first, second = _Polys(p, "p"), _Polys(q, "q")
    if first.count != second.count:
        raise InvalidArgumentError(f"`p` has {first.count} polynomials but `q` has {second.count}")
    arguments = (first, second, first.count, to_handle(options), size(threads, "threads"))
    batch = create(library.agcd_compute_batch, library.agcd_batch_free, *arguments)
    return _outcomes(first.count, lambda index: _array(library.agcd_batch_gcd, batch, index))
