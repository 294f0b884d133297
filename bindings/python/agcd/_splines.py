"""Whole curves."""

import math
from collections.abc import Callable, Iterable, Sequence
from ctypes import byref, c_double, c_int32, c_size_t, c_void_p
from typing import Any, Literal, NamedTuple, Protocol, Self, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from . import _abi
from ._abi import library
from ._convert import Floats, Handle, create, floats, numbers, size
from ._curves import Curve, as_curve, chosen_tolerance, noise_of
from ._errors import InvalidArgumentError, check
from ._hits import Hit, SplineHit
from ._inputs import is_instance
from ._interrupt import interruptible

_MAX_SPAN_POINTS = 65
# A call on more control points than this may take over a tenth of a second.
LONG_POINTS = 2000
_BEZIER_TYPES = (Curve, list, tuple, np.ndarray)
KNOT_SIDES = ("after", "before")


class BSplineLike(Protocol):
    """SciPy's BSpline."""

    @property
    def tck(self) -> Any: ...


class _Prepared(Protocol):
    """A spline or a surface."""

    _handle: Handle


class Span(NamedTuple):
    """A Bézier span, and the spline's parameters at its ends. They are proportional, except on an arc."""

    curve: Curve
    start: float
    end: float


class Spline:
    """A B-spline or NURBS with its own parameter. `arc`, `chain`, `join` and `trim` make the other kinds.

    `points` has a row of 1, 2 or 3 coordinates for each control point, or is the coefficients of a spline
    function. Repeated `knots` are written out: len(points) + degree + 1 of them, or two fewer. A spline never
    changes, and can be pickled. Wherever one is wanted, SciPy's BSpline, a Curve or its points will do.
    """

    def __init__(
        self, points: ArrayLike, degree: int, knots: ArrayLike, weights: ArrayLike | None = None
    ) -> None:
        array, _ = numbers(points, "points", None)
        control = Curve(np.asarray(points)[:, None] if array.ndim == 1 else points, weights)
        self._make("nurbs", (control, size(degree, "degree"), floats(knots, "knots").copy()), control._noise)

    @classmethod
    def _new(cls, kind: str, recipe: tuple[Any, ...], noise: float) -> Self:
        made = cls.__new__(cls)
        made._make(kind, recipe, noise)
        return made

    def _make(self, kind: str, recipe: tuple[Any, ...], noise: float) -> None:
        make, arguments, points = _constructor(kind, *recipe)
        handle = interruptible(
            lambda: create(make, library.agcd_spline_free, *arguments), points > 100 * LONG_POINTS
        )
        self._adopt(handle, kind, recipe, noise, points)

    def _adopt(self, handle: Handle, kind: str, recipe: tuple[Any, ...], noise: float, points: int) -> None:
        self._handle = handle
        self._kind, self._recipe, self._noise = kind, recipe, noise
        # The number of control points, which tells how long a call may take.
        self._size: int = points
        self._dimension: int = library.agcd_spline_dimension(self._handle)

    def __getstate__(self) -> dict[str, Any]:
        if self._kind == "lent":
            return _copy_of_branch(self).__getstate__()
        return {"kind": self._kind, "recipe": self._recipe, "noise": self._noise}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._make(state["kind"], state["recipe"], state["noise"])

    def __repr__(self) -> str:
        return f"<agcd.Spline of dimension {self.dimension} on {self.domain}>"

    @classmethod
    def arc(
        cls, centre: ArrayLike, u: ArrayLike, v: ArrayLike, start: float = 0, end: float | None = None
    ) -> Self:
        """centre + u cos(t) + v sin(t) for t from `start` to `end`, by default one turn."""
        given = {"centre": centre, "u": u, "v": v}
        vectors = [floats(vector, name).copy() for name, vector in given.items()]
        if len({len(vector) for vector in vectors}) > 1:
            raise InvalidArgumentError("`centre`, `u` and `v` have different dimensions")
        noise = max(noise_of(vector, name) for name, vector in given.items())
        return cls._new(
            "arc", (*vectors, float(start), float(start + math.tau if end is None else end)), noise
        )

    @classmethod
    def chain(cls, pieces: Iterable[Curve | ArrayLike]) -> Self:
        """Bézier curves of any degrees, end to end. Piece k covers [k, k + 1]."""
        curves = tuple(as_curve(piece, f"pieces[{index}]") for index, piece in enumerate(pieces))
        return cls._new("chain", curves, max((curve._noise for curve in curves), default=0.0))

    def trim(self, start: float, end: float) -> Self:
        """The part from `start` to `end`, with the same parameter. On a closed curve it may pass the seam."""
        return self._new("trim", (self, float(start), float(end)), self._noise)

    @classmethod
    def join(
        cls,
        pieces: "Iterable[SplineLike | CurveLike]",
        tolerance: float | None = 0,
        *,
        reversed: Iterable[bool] | None = None,
    ) -> Self:
        """Curves end to end. Piece k covers [k, k + 1], and runs backwards if `reversed[k]` is true.

        Ends within `tolerance` are brought together, the last and the first too. A wider gap is refused.
        """
        splines = tuple(as_spline(piece, f"pieces[{index}]") for index, piece in enumerate(pieces))
        flags = (False,) * len(splines) if reversed is None else tuple(map(bool, reversed))
        if len(flags) != len(splines):
            raise InvalidArgumentError(f"there are {len(flags)} `reversed` flags for {len(splines)} `pieces`")
        recipe = (splines, flags, chosen_tolerance(tolerance, splines))
        return cls._new("join", recipe, chosen_tolerance(0, splines))

    def reverse(self) -> Self:
        """The same curve, run backwards over the same domain."""
        return self._new("reverse", (self,), self._noise)

    def project(self, origin: ArrayLike, x_axis: ArrayLike, y_axis: ArrayLike) -> Self:
        """A plane curve with the same parameter. Its (x, y) stands for origin + x x_axis + y y_axis."""
        given = {"origin": origin, "x_axis": x_axis, "y_axis": y_axis}
        vectors = [checked_points(self, vector, name).copy() for name, vector in given.items()]
        shortest = min(math.hypot(*axis) for axis in vectors[1:])
        return self._new("project", (self, *vectors), self._noise / shortest if shortest else 0.0)

    def split(self, parameters: ArrayLike) -> list[Self]:
        """The parts between `parameters`, in order. A closed curve is cut at its seam only if that is one."""
        cuts = floats(parameters, "parameters", None).ravel()
        pointers, count = (c_void_p * (len(cuts) + 1))(), c_size_t()
        arguments = (cuts.ctypes.data, len(cuts), pointers, len(pointers), byref(count))
        check(library.agcd_spline_split(self._handle, *arguments))
        handles = [Handle(pointer, library.agcd_spline_free) for pointer in pointers[: count.value]]
        parts = [type(self).__new__(type(self)) for _ in handles]
        for part, handle in zip(parts, handles, strict=True):
            part._adopt(handle, "trim", (self, *_domain_of(handle)), self._noise, self._size)
        return parts

    def split_at_hits(self, hits: Iterable[Hit | SplineHit], index: int = 0) -> list[Self]:
        """As `split`, at the hits in which this curve has the `index`: 0 or 1 for the two of a pair."""
        cuts = (((hit.a, hit.s), (hit.a, hit.s_end), (hit.b, hit.t), (hit.b, hit.t_end)) for hit in hits)
        return self.split([parameter for four in cuts for own, parameter in four if own == index])

    def bounding_box(self) -> tuple[Floats, Floats]:
        """The least and the greatest value of each coordinate of the curve."""
        low, high = np.empty(self._dimension), np.empty(self._dimension)
        check(library.agcd_spline_bounding_box(self._handle, low.ctypes.data, high.ctypes.data))
        return low, high

    def area(self) -> float:
        """The signed area inside a closed plane curve: positive if it runs anticlockwise."""
        area = c_double()
        interruptible(
            lambda: check(library.agcd_spline_area(self._handle, byref(area))), self._size > 10 * LONG_POINTS
        )
        return area.value

    @property
    def dimension(self) -> int:
        return self._dimension

    @property
    def domain(self) -> tuple[float, float]:
        return _domain_of(self._handle)

    @property
    def is_closed(self) -> bool:
        """Whether its ends coincide within rounding. The parameter then repeats."""
        return bool(library.agcd_spline_is_closed(self._handle))

    def __call__(
        self, t: ArrayLike, derivative: int = 0, side: Literal["after", "before"] = "after"
    ) -> Floats:
        """The points at `t`, or a derivative, in the shape (*t.shape, dimension). `side` counts at a knot."""
        if side not in KNOT_SIDES:
            raise InvalidArgumentError(f"`side` is {side!r}; it must be one of {KNOT_SIDES}")
        at, order = floats(t, "t", None), size(derivative, "derivative")
        values = np.empty((*at.shape, min(order, _MAX_SPAN_POINTS) + 1, self._dimension))

        def work() -> None:
            check(
                library.agcd_spline_evaluate(
                    self._handle, at.ctypes.data, at.size, KNOT_SIDES.index(side), order, values.ctypes.data
                )
            )

        interruptible(work, values.size > 100 * LONG_POINTS)
        return values[..., order, :]

    def spans(self) -> list[Span]:
        """Its Bézier spans, in order."""
        points, weights = np.empty((_MAX_SPAN_POINTS, self._dimension)), np.empty(_MAX_SPAN_POINTS)
        count, ends = c_size_t(), (c_double * 2)()
        outputs = (points.ctypes.data, weights.ctypes.data, _MAX_SPAN_POINTS, byref(count), ends)

        def span(index: int) -> Span:
            check(library.agcd_spline_span(self._handle, index, *outputs))
            own = weights[: count.value]
            return Span(Curve(points[: count.value], None if (own == 1).all() else own), *ends)

        return [span(index) for index in range(library.agcd_spline_span_count(self._handle))]


def _domain_of(handle: Handle) -> tuple[float, float]:
    start, end = c_double(), c_double()
    check(library.agcd_spline_domain(handle, byref(start), byref(end)))
    return start.value, end.value


def lent_spline(pointer: int, owner: Handle) -> Spline:
    """One that belongs to a section, which it keeps alive."""
    made = Spline.__new__(Spline)
    made._adopt(owner.lend(pointer), "lent", (), 0.0, library.agcd_spline_span_count(pointer))
    return made


def _copy_of_branch(branch: Spline) -> Spline:
    """A branch is an arc, or has polynomial spans that are straight or of one degree."""
    spans, (start, end) = branch.spans(), branch.domain
    if spans[0].curve.weights is not None:
        tangent, inward = branch(start, 1), branch(start, 2)
        cosine, sine = math.cos(start), math.sin(start)
        u, v = -inward * cosine - tangent * sine, tangent * cosine - inward * sine
        return Spline.arc(branch(start) + inward, u, v, start, end)
    polygons = [span.curve.points for span in spans]
    count = max(map(len, polygons))
    rows = [(own if len(own) == count else np.linspace(own[0], own[1], count))[1:] for own in polygons]
    knots = np.repeat([start, *(span.end for span in spans)], count - 1)
    return Spline(np.concatenate([polygons[0][:1], *rows]), count - 1, knots)


def pointers_to(owners: Sequence[_Prepared]) -> Any:
    """A C array of their handles, which does not keep them alive."""
    return (c_void_p * len(owners))(*(owner._handle._as_parameter_ for owner in owners))


def _constructor(kind: str, *recipe: Any) -> tuple[Callable[..., int], tuple[object, ...], int]:
    """The library's function for a recipe, its arguments, and the number of control points."""
    if kind == "nurbs":
        control, degree, knots = recipe
        return (
            library.agcd_spline_new,
            (control._view, degree, knots.tobytes(), len(knots)),
            control._shape[0],
        )
    if kind == "arc":
        return (
            library.agcd_spline_new_arc,
            (*(vector.tobytes() for vector in recipe[:3]), len(recipe[0]), *recipe[3:]),
            9,
        )
    if kind == "chain":
        views = (_abi.Curve * len(recipe))(*(curve._view for curve in recipe))
        return library.agcd_spline_new_chain, (views, len(views)), sum(curve._shape[0] for curve in recipe)
    if kind == "join":
        pieces, flags, tolerance = recipe
        arguments = (pointers_to(pieces), (c_int32 * len(flags))(*flags), len(pieces), tolerance)
        return library.agcd_spline_join, arguments, sum(piece._size for piece in pieces)
    if kind in ("reverse", "project"):
        whole, *vectors = recipe
        make = library.agcd_spline_project if vectors else library.agcd_spline_reverse
        return make, (whole._handle, *(vector.tobytes() for vector in vectors)), whole._size
    if kind == "isocurve":
        surface, fixed, value = recipe
        return library.agcd_surface_isocurve, (surface._handle, fixed, value), math.isqrt(surface._size)
    whole, start, end = recipe
    return library.agcd_spline_trim, (whole._handle, start, end), whole._size


SplineLike: TypeAlias = Spline | BSplineLike
CurveLike: TypeAlias = Curve | ArrayLike


def is_spline(curve: object) -> bool:
    if isinstance(curve, _BEZIER_TYPES):
        return False
    return isinstance(curve, Spline) or is_instance(curve, "scipy.interpolate", "BSpline")


def as_spline(curve: Any, name: str) -> Spline:
    if isinstance(curve, Spline):
        return curve
    try:
        if not is_spline(curve):
            return Spline.chain([as_curve(curve, name)])
        # FITPACK pads the coefficients to the length of the knots.
        knots, coefficients, degree = curve.tck
        return Spline(coefficients[: len(knots) - degree - 1], degree, knots)
    except InvalidArgumentError as error:
        raise (
            error if str(error).startswith(f"`{name}`") else InvalidArgumentError(f"`{name}`: {error}")
        ) from None


def checked_points(spline: Spline, points: ArrayLike, name: str, dimensions: int | None = 1) -> Floats:
    """Points whose last axis has the spline's dimension. For a spline function, a number is a point."""
    array = floats(points, name, None)
    if spline.dimension == 1 and array.ndim == 0:
        array = array.reshape(1)
    if array.shape[-1:] != (spline.dimension,) or dimensions not in (None, array.ndim):
        raise InvalidArgumentError(
            f"`{name}` has shape {array.shape}, but the spline has dimension {spline.dimension}"
        )
    return array
