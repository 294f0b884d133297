"""What loops enclose."""

from collections.abc import Iterable
from ctypes import byref, c_int32
from enum import IntEnum
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._abi import library
from ._convert import Floats, create, floats, size
from ._curves import chosen_tolerance, noise_of
from ._errors import InvalidArgumentError, check
from ._hits import HitList, Stretch
from ._interrupt import interruptible, is_abandoned
from ._splines import LONG_POINTS, CurveLike, SplineLike, as_spline, pointers_to

_FILLS = ("nonzero", "even_odd")
# An interrupted call stops after this many more points.
_CHUNK = 1 << 16


class Location(IntEnum):
    OUTSIDE = 0
    INSIDE = 1
    ON_EDGE = 2


def _pairs(values: ArrayLike, name: str, dimensions: int | None = 1) -> Floats:
    array = floats(values, name, dimensions)
    if array.shape[-1:] != (2,):
        raise InvalidArgumentError(f"`{name}` has shape {array.shape}, but a region has two axes")
    return array


class Region:
    """What closed plane curves enclose, by a fill rule. It never changes, and can be pickled.

    In the parameters of a surface, `tolerance_factors` multiply the tolerance along each axis, and the region
    repeats along an axis whose period is not 0.
    """

    def __init__(
        self,
        loops: Iterable[SplineLike | CurveLike],
        fill: Literal["nonzero", "even_odd"] = "nonzero",
        *,
        tolerance_factors: ArrayLike = (1, 1),
        periods: ArrayLike = (0, 0),
    ) -> None:
        if fill not in _FILLS:
            raise InvalidArgumentError(f"`fill` is {fill!r}; it must be one of {_FILLS}")
        if not isinstance(loops, Iterable):
            raise InvalidArgumentError("`loops` must be a list of curves; put one curve in a list")
        splines = tuple(as_spline(loop, f"loops[{index}]") for index, loop in enumerate(loops))
        axes = np.c_[_pairs(tolerance_factors, "tolerance_factors"), _pairs(periods, "periods")]
        self.__setstate__({"loops": splines, "fill": fill, "axes": axes})

    def __getstate__(self) -> dict[str, Any]:
        return self._state

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._state, loops = state, state["loops"]
        self._size: int = sum(loop._size for loop in loops)
        arguments = (pointers_to(loops), len(loops), _FILLS.index(state["fill"]), state["axes"].tobytes())
        self._handle = interruptible(
            lambda: create(library.agcd_region_new_with_axes, library.agcd_region_free, *arguments),
            self._size > 100 * LONG_POINTS,
        )
        self._noise = chosen_tolerance(0, loops)

    def __repr__(self) -> str:
        return f"<agcd.Region of {len(self._state['loops'])} loops, {self._state['fill']}>"

    def _tolerance(self, tolerance: float | None, noise: float) -> float:
        least_factor = float(self._state["axes"][:, 0].min())
        return chosen_tolerance(tolerance, [], max(noise, self._noise) / least_factor)

    def classify(self, point: ArrayLike, tolerance: float | None = 0) -> Location:
        """Whether a point is outside, inside, or within the tolerance of the edge."""
        location, target = c_int32(), _pairs(point, "point").tobytes()
        within = self._tolerance(tolerance, noise_of(point, "point"))
        check(library.agcd_region_classify(self._handle, target, within, byref(location)))
        return Location(location.value)

    def classify_array(
        self, points: ArrayLike, tolerance: float | None = 0, *, threads: int = 1
    ) -> NDArray[np.int32]:
        """The values of `Location` for points of shape (..., 2). `threads=0` uses every core."""
        targets, workers = _pairs(points, "points", None), size(threads, "threads")
        rows, within = targets.reshape(-1, 2), self._tolerance(tolerance, noise_of(points, "points"))
        if not (is_finite := np.isfinite(rows).all(axis=1)).all():
            raise InvalidArgumentError(f"`points` has a value that is not finite in row {is_finite.argmin()}")
        locations = np.empty(len(rows), np.int32)

        def work() -> None:
            for first in range(0, len(rows), _CHUNK):
                if is_abandoned():
                    return
                chunk = (rows[first:].ctypes.data, min(_CHUNK, len(rows) - first))
                output = locations[first:].ctypes.data
                check(library.agcd_region_classify_many(self._handle, *chunk, within, workers, output))

        interruptible(work, len(rows) > 10 * LONG_POINTS)
        return locations.reshape(targets.shape[:-1])

    def clip(self, curve: SplineLike | CurveLike, tolerance: float | None = 0) -> list[Stretch]:
        """Cuts a curve where it enters, leaves or joins the edge. The stretches cover its domain in order."""
        spline, found = as_spline(curve, "curve"), HitList()
        within = self._tolerance(tolerance, spline._noise)
        interruptible(
            lambda: check(library.agcd_region_clip(self._handle, spline._handle, within, found.pointer)),
            self._size + spline._size > LONG_POINTS,
        )
        return found.stretches()
