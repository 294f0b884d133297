"""Approximate GCD and roots of Bernstein polynomials, and the intersection of curves and surfaces.

Inputs are lists or NumPy arrays of any layout, or NumPy's and SciPy's polynomials and splines. The calls
whose names end in `_array` take and give arrays of many problems. Every call releases the GIL.
"""

from ._abi import library as _library
from ._batches import Divisors, evaluate_array, gcd_array, gcd_batch, roots_array, roots_batch
from ._curves import Curve, cusps, invert_point, simplify
from ._distances import Approach, Nearest, NearestArray, distance, nearest, nearest_array, winding
from ._errors import (
    CancelledError,
    Error,
    InvalidArgumentError,
    LimitError,
    NoConvergenceError,
    OutOfMemoryError,
)
from ._gcd import Gcd, gcd
from ._hits import Hit, HitKind, Passage, Side, SplineHit, Stretch, SurfaceHit
from ._intersect import intersect, intersect_all, intersect_all_array, intersect_plane, self_intersect
from ._options import Options
from ._regions import Location, Region
from ._roots import RealRoot, Root, evaluate, real_roots, roots
from ._sections import Branch, Section, Slice, Vertex, section, section_by_plane, slices
from ._splines import Span, Spline
from ._surface_queries import (
    SurfaceNearest,
    SurfaceNearestArray,
    intersect_ray,
    intersect_rays_array,
    intersect_surface,
    nearest_on_surface,
    nearest_on_surface_array,
)
from ._surfaces import Border, Surface

__version__: str = _library.agcd_version().decode()

__all__ = [
    "Approach",
    "Border",
    "Branch",
    "CancelledError",
    "Curve",
    "Divisors",
    "Error",
    "Gcd",
    "Hit",
    "HitKind",
    "InvalidArgumentError",
    "LimitError",
    "Location",
    "Nearest",
    "NearestArray",
    "NoConvergenceError",
    "Options",
    "OutOfMemoryError",
    "Passage",
    "RealRoot",
    "Region",
    "Root",
    "Section",
    "Side",
    "Slice",
    "Span",
    "Spline",
    "SplineHit",
    "Stretch",
    "Surface",
    "SurfaceHit",
    "SurfaceNearest",
    "SurfaceNearestArray",
    "Vertex",
    "cusps",
    "distance",
    "evaluate",
    "evaluate_array",
    "gcd",
    "gcd_array",
    "gcd_batch",
    "intersect",
    "intersect_all",
    "intersect_all_array",
    "intersect_plane",
    "intersect_ray",
    "intersect_rays_array",
    "intersect_surface",
    "invert_point",
    "nearest",
    "nearest_array",
    "nearest_on_surface",
    "nearest_on_surface_array",
    "real_roots",
    "roots",
    "roots_array",
    "roots_batch",
    "section",
    "section_by_plane",
    "self_intersect",
    "simplify",
    "slices",
    "winding",
]
