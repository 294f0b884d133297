"""Nearest points, distances and winding numbers."""

from ctypes import byref, c_double, c_int32, c_int64
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ._abi import library
from ._convert import Floats, size
from ._curves import chosen_tolerance, noise_of
from ._errors import InvalidArgumentError, check
from ._interrupt import interruptible, is_abandoned
from ._splines import LONG_POINTS, CurveLike, SplineLike, as_spline, checked_points

# An interrupted call stops after this many more points.
_CHUNK = 1 << 16


class Nearest(NamedTuple):
    t: float
    distance: float


class NearestArray(NamedTuple):
    t: Floats
    distance: Floats


class Approach(NamedTuple):
    s: float
    t: float
    distance: float


def nearest(curve: SplineLike | CurveLike, point: ArrayLike) -> Nearest:
    """The parameter at which a curve is nearest to a point, and the distance: the global minimum."""
    spline, t, length = as_spline(curve, "curve"), c_double(), c_double()
    target = checked_points(spline, point, "point").tobytes()
    check(library.agcd_spline_nearest(spline._handle, target, byref(t), byref(length)))
    return Nearest(t.value, length.value)


def nearest_array(curve: SplineLike | CurveLike, points: ArrayLike, *, threads: int = 1) -> NearestArray:
    """As `nearest`, for points of shape (..., dimension). `threads=0` uses every core."""
    spline, workers = as_spline(curve, "curve"), size(threads, "threads")
    targets = checked_points(spline, points, "points", None)
    rows = targets.reshape(-1, spline.dimension)
    if not (is_finite := np.isfinite(rows)).all():
        raise InvalidArgumentError(
            f"`points` has a value that is not finite in row {is_finite.all(axis=1).argmin()}"
        )
    t, lengths = np.empty(len(rows)), np.empty(len(rows))

    def work() -> None:
        for first in range(0, len(rows), _CHUNK):
            if is_abandoned():
                return
            count = min(_CHUNK, len(rows) - first)
            outputs = (t[first:].ctypes.data, lengths[first:].ctypes.data)
            check(
                library.agcd_spline_nearest_many(
                    spline._handle, rows[first:].ctypes.data, count, workers, *outputs
                )
            )

    interruptible(work, len(rows) * min(spline._size, LONG_POINTS) > 100 * LONG_POINTS)
    return NearestArray(t.reshape(targets.shape[:-1]), lengths.reshape(targets.shape[:-1]))


def distance(a: SplineLike | CurveLike, b: SplineLike | CurveLike) -> Approach:
    """The parameters at which two curves are nearest, and their distance: the global minimum."""
    first, second = as_spline(a, "a"), as_spline(b, "b")
    found = [c_double() for _ in Approach._fields]
    interruptible(
        lambda: check(library.agcd_spline_distance(first._handle, second._handle, *map(byref, found))),
        first._size + second._size > LONG_POINTS // 10,
    )
    return Approach(*(number.value for number in found))


def winding(curve: SplineLike | CurveLike, point: ArrayLike, tolerance: float | None = 0) -> int | None:
    """How often a closed plane curve winds round a point, anticlockwise: 0 outside, and None on the curve."""
    spline, turns, is_on_curve = as_spline(curve, "curve"), c_int64(), c_int32()
    target = checked_points(spline, point, "point").tobytes()
    within = chosen_tolerance(tolerance, [spline], noise_of(point, "point"))
    check(library.agcd_spline_winding(spline._handle, target, within, byref(turns), byref(is_on_curve)))
    return None if is_on_curve.value else turns.value
