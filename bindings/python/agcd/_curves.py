"""Bézier curves. A tolerance is a distance in model units; 0 picks one from the coordinates."""

from collections.abc import Callable, Iterable
from ctypes import byref, c_size_t
from enum import IntEnum
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from . import _abi
from ._abi import library
from ._convert import Floats, Handle, floats, items, size
from ._errors import InvalidArgumentError, check


class Curve:
    """Control points, one to a row of 2 or 3 coordinates, and positive weights if it is rational.

    Wherever a polynomial curve is wanted, its points alone will do.
    """

    def __init__(self, points: ArrayLike, weights: ArrayLike | None = None) -> None:
        self._points = floats(points, "points", 2).copy()
        self._weights = None if weights is None else floats(weights, "weights").copy()
        if self._weights is not None and len(self._weights) != len(self._points):
            raise InvalidArgumentError(
                f"there are {len(self._weights)} `weights` for {len(self._points)} `points`"
            )

    @property
    def points(self) -> Floats:
        return self._points.copy()

    @property
    def weights(self) -> Floats | None:
        return None if self._weights is None else self._weights.copy()

    def __repr__(self) -> str:
        return f"Curve({self._points.tolist()}, {None if self._weights is None else self._weights.tolist()})"

    def _view(self) -> _abi.Curve:
        """Valid while `self` lives."""
        weights = None if self._weights is None else self._weights.ctypes.data
        return _abi.Curve(self._points.ctypes.data, weights, *self._points.shape)


class HitKind(IntEnum):
    TRANSVERSAL = 0
    TANGENT = 1
    OVERLAP = 2


class Hit(NamedTuple):
    """One contact of curves `a` and `b`, at their parameters `s` and `t`.

    `multiplicity` is 1 for a crossing, the order for a tangency, and 0 for an overlap, which runs
    to `s_end` and `t_end`. `point` is on the first curve, and `gap` from the second.
    """

    kind: HitKind
    multiplicity: int
    a: int
    b: int
    s: float
    t: float
    s_end: float
    t_end: float
    point: tuple[float, ...]
    gap: float


def _curve(curve: Curve | ArrayLike) -> Curve:
    return curve if isinstance(curve, Curve) else Curve(curve)


def _hits(dimension: int, find: Callable[..., int], *arguments: object) -> list[Hit]:
    hits = Handle(library.agcd_hits_new(), library.agcd_hits_free)
    check(find(*arguments, hits))
    return [
        Hit(
            HitKind(h.kind),
            h.multiplicity,
            h.a,
            h.b,
            h.s,
            h.t,
            h.s_end,
            h.t_end,
            tuple(h.point[:dimension]),
            h.gap,
        )
        for h in items(library.agcd_hits_data, hits)
    ]


def intersect(a: Curve | ArrayLike, b: Curve | ArrayLike, tolerance: float = 0) -> list[Hit]:
    """One hit for each contact, sorted by `s`."""
    a, b = _curve(a), _curve(b)
    first, second = a._view(), b._view()
    return _hits(first.dimension, library.agcd_intersect, byref(first), byref(second), float(tolerance))


def self_intersect(curve: Curve | ArrayLike, tolerance: float = 0) -> list[Hit]:
    """Where a curve meets itself, with `s < t`."""
    curve = _curve(curve)
    view = curve._view()
    return _hits(view.dimension, library.agcd_self_intersect, byref(view), float(tolerance))


def intersect_all(
    curves: Iterable[Curve | ArrayLike],
    tolerance: float = 0,
    *,
    threads: int = 1,
    progress: Callable[[float], bool | None] | None = None,
) -> list[Hit]:
    """The hits of every pair. `threads=0` uses every core.

    `progress` hears the share done. It cancels the call by returning False, or by raising.
    """
    owned = [_curve(curve) for curve in curves]
    views = (_abi.Curve * len(owned))(*(curve._view() for curve in owned))
    raised: list[BaseException] = []

    def relay(done: float, _user: object) -> bool:
        try:
            answer = progress(done) if progress else None
            return answer is not None and not answer
        except BaseException as error:
            raised.append(error)
            return True

    callback = _abi.Progress(relay) if progress else None
    arguments = (views, len(views), float(tolerance), size(threads, "threads"), callback, None)
    try:
        return _hits(views[0].dimension if owned else 0, library.agcd_intersect_all_with_progress, *arguments)
    finally:
        if raised:
            raise raised[0] from None


def _parameters(find: Callable[..., int], curve: Curve, *arguments: object) -> list[float]:
    view, count = curve._view(), c_size_t()
    found = np.empty(2 * view.count)
    check(find(byref(view), *arguments, found.ctypes.data, len(found), byref(count)))
    return [float(t) for t in found[: count.value]]


def invert_point(curve: Curve | ArrayLike, point: ArrayLike, tolerance: float = 0) -> list[float]:
    """The parameters at which a curve passes through a point."""
    curve, target = _curve(curve), floats(point, "point")
    if len(target) != curve._view().dimension:
        raise InvalidArgumentError("`point` does not have the dimension of `curve`")
    return _parameters(library.agcd_invert_point, curve, target.ctypes.data, float(tolerance))


def cusps(curve: Curve | ArrayLike, tolerance: float = 0) -> list[float]:
    """The parameters at which the derivative of a curve vanishes."""
    return _parameters(library.agcd_cusps, _curve(curve), float(tolerance))


def simplify(curve: Curve | ArrayLike, tolerance: float = 0) -> Curve:
    """The curve with its common factor removed and any degree elevation undone."""
    curve, count = _curve(curve), c_size_t()
    view, points = curve._view(), curve.points
    weights = np.empty(len(points))
    outputs = (points.ctypes.data, weights.ctypes.data, byref(count))
    check(library.agcd_simplify(byref(view), float(tolerance), *outputs))
    return Curve(points[: count.value], weights[: count.value] if view.weights else None)
