"""Approximate GCD and roots of Bernstein polynomials, and Bézier curve intersection.

Inputs are lists or NumPy arrays of any layout. Every call releases the GIL.
"""

from ._abi import library as _library
from ._curves import (
    Curve,
    Hit,
    HitKind,
    cusps,
    intersect,
    intersect_all,
    invert_point,
    self_intersect,
    simplify,
)
from ._errors import (
    CancelledError,
    Error,
    InvalidArgumentError,
    LimitError,
    NoConvergenceError,
    OutOfMemoryError,
)
from ._options import Options
from ._polynomials import Gcd, Root, evaluate, gcd, gcd_batch, real_roots, roots, roots_batch

__version__: str = _library.agcd_version().decode()

__all__ = [
    "CancelledError",
    "Curve",
    "Error",
    "Gcd",
    "Hit",
    "HitKind",
    "InvalidArgumentError",
    "LimitError",
    "NoConvergenceError",
    "Options",
    "OutOfMemoryError",
    "Root",
    "cusps",
    "evaluate",
    "gcd",
    "gcd_batch",
    "intersect",
    "intersect_all",
    "invert_point",
    "real_roots",
    "roots",
    "roots_batch",
    "self_intersect",
    "simplify",
]
