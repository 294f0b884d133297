"""One Bézier curve. A tolerance is a distance in model units; 0 or None picks one from the coordinates."""

from collections.abc import Callable, Iterable
from ctypes import byref, c_size_t
from typing import Any, Protocol

import numpy as np
from numpy.typing import ArrayLike

from . import _abi
from ._abi import library
from ._convert import Floats, floats, numbers
from ._errors import InvalidArgumentError, check
from ._hits import Hit, HitKind

# Pickles from version 0.1.0 name Hit and HitKind as being in this module.
__all__ = [
    "Curve",
    "Hit",
    "HitKind",
    "as_curve",
    "chosen_tolerance",
    "cusps",
    "invert_point",
    "noise_of",
    "simplify",
]


class Curve:
    """Control points, one to a row of 2 or 3 coordinates, and positive weights if it is rational.

    Wherever a polynomial curve is wanted, its points alone will do.
    """

    def __init__(self, points: ArrayLike, weights: ArrayLike | None = None) -> None:
        self._load(*numbers(points, "points", 2), weights)

    def _load(self, points: Floats, noise: float, weights: ArrayLike | None) -> None:
        own_weights = None
        if weights is not None:
            array, weight_noise = numbers(weights, "weights")
            if len(array) != len(points):
                raise InvalidArgumentError(f"there are {len(array)} `weights` for {len(points)} `points`")
            own_weights, noise = array.tobytes(), max(noise, weight_noise)
        self._bytes = (points.tobytes(), own_weights)
        self._shape = points.shape
        self._view = _abi.Curve(*self._bytes, *self._shape)
        # How far its points may be off, if they came in a narrow type.
        self._noise = noise * float(np.abs(points).max(initial=0)) if noise else 0.0

    @property
    def points(self) -> Floats:
        return np.frombuffer(self._bytes[0]).reshape(self._shape).copy()

    @property
    def weights(self) -> Floats | None:
        return None if self._bytes[1] is None else np.frombuffer(self._bytes[1]).copy()

    def __repr__(self) -> str:
        weights = self.weights
        return f"Curve({self.points.tolist()}, {None if weights is None else weights.tolist()})"

    def __getstate__(self) -> dict[str, Any]:
        return {"_points": self.points, "_weights": self.weights, "_noise": self._noise}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._load(state["_points"], 0.0, state["_weights"])
        self._noise = state.get("_noise", 0.0)


class _Noisy(Protocol):
    _noise: float


def chosen_tolerance(tolerance: float | None, curves: Iterable[_Noisy], noise: float = 0.0) -> float:
    """The caller's, or else what the narrowest type among the curves needs. 0 leaves it to the library."""
    if tolerance:
        return float(tolerance)
    for curve in curves:
        noise = curve._noise if curve._noise > noise else noise
    # The library names a coordinate that is not finite.
    return noise if noise < np.inf else 0.0


def as_curve(curve: Any, name: str) -> Curve:
    if isinstance(curve, Curve):
        return curve
    made = Curve.__new__(Curve)
    made._load(*numbers(curve, name, 2), None)
    return made


def _parameters(find: Callable[..., int], curve: Curve, *arguments: object) -> list[float]:
    found, count = np.empty(2 * curve._shape[0]), c_size_t()
    check(find(curve._view, *arguments, found.ctypes.data, len(found), byref(count)))
    return [float(t) for t in found[: count.value]]


def invert_point(curve: Curve | ArrayLike, point: ArrayLike, tolerance: float | None = 0) -> list[float]:
    """The parameters at which a curve passes through a point: the nearest of each pass."""
    curve, target = as_curve(curve, "curve"), floats(point, "point")
    if len(target) != curve._shape[1]:
        raise InvalidArgumentError("`point` does not have the dimension of `curve`")
    within = chosen_tolerance(tolerance, [curve], noise_of(point, "point"))
    return _parameters(library.agcd_invert_point, curve, target.ctypes.data, within)


def noise_of(point: ArrayLike, name: str) -> float:
    """How far a point may be off, if it came in a narrow type."""
    array, noise = numbers(point, name, None)
    return noise * float(np.abs(array).max(initial=0)) if noise else 0.0


def cusps(curve: Curve | ArrayLike, tolerance: float | None = 0) -> list[float]:
    """The parameters at which the derivative of a curve vanishes."""
    curve = as_curve(curve, "curve")
    return _parameters(library.agcd_cusps, curve, chosen_tolerance(tolerance, [curve]))


def simplify(curve: Curve | ArrayLike, tolerance: float | None = 0) -> Curve:
    """The curve with its common factor removed and any degree elevation undone."""
    curve, count = as_curve(curve, "curve"), c_size_t()
    points, weights = curve.points, np.empty(curve._shape[0])
    outputs = (points.ctypes.data, weights.ctypes.data, byref(count))
    check(library.agcd_simplify(curve._view, chosen_tolerance(tolerance, [curve]), *outputs))
    simple = Curve(points[: count.value], None if curve.weights is None else weights[: count.value])
    simple._noise = curve._noise
    return simple
