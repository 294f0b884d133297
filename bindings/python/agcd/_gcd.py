"""The approximate GCD."""

import copy
import math
from collections.abc import Callable
from typing import Any, TypeVar, Unpack, cast

import numpy as np

from ._abi import library
from ._convert import Floats, Handle, create, items
from ._errors import Error, last_error
from ._inputs import Inputs, PolynomialLike, Variable, listed
from ._interrupt import interruptible
from ._options import Options, to_handle
from ._roots import Root, in_x, read_roots

T = TypeVar("T")

# A pickle holds these answers. The others are dear, and are computed from its inputs if they are asked for.
_PICKLED = ("degree", "coefficients", "roots", "nearby", "cofactors", "distances")


def read_array(accessor: Callable[..., Any], *arguments: object) -> Floats:
    return np.array(items(accessor, *arguments), dtype=np.float64)


def _number(accessor: Callable[..., float], *arguments: object) -> float:
    if math.isnan(value := accessor(*arguments)):
        raise last_error()
    return value


def _whole(accessor: Callable[..., int], *arguments: object) -> int:
    if (value := accessor(*arguments)) < 0:
        raise last_error()
    return value


def _compute(inputs: Inputs) -> Handle:
    arguments = (inputs.views(), len(inputs.arrays), to_handle(inputs.options))
    return create(library.agcd_compute_many, library.agcd_result_free, *arguments)


class Gcd:
    """What `gcd` returns. The lists have one entry for each input. Coefficients are in the inputs' basis,
    with the constant term first in the power basis. It can be pickled."""

    def __init__(self, inputs: Inputs) -> None:
        self._handle: Handle | None = interruptible(lambda: _compute(inputs), inputs.is_long())
        # The caller may change the arrays that it gave.
        inputs.arrays = [array.copy() for array in inputs.arrays]
        inputs.options = (
            copy.deepcopy(inputs.options) if inputs.options.get("weights") is not None else inputs.options
        )
        self._inputs = inputs
        self._known: dict[str, Any] = {}

    def __repr__(self) -> str:
        return f"<agcd.Gcd of degree {self.degree}>"

    def __getstate__(self) -> dict[str, Any]:
        for name in _PICKLED:
            try:
                getattr(self, name)
            except Error:
                continue
        inputs = self._inputs
        return {
            "polys": inputs.arrays,
            "options": inputs.options,
            "variable": tuple(inputs.variable),
            "known": self._known,
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._inputs = Inputs(state["polys"], listed("polys", len(state["polys"])), state["options"])
        self._inputs.variable = Variable(*state["variable"])
        self._handle, self._known = None, dict(state["known"])

    def _answer(self, name: str, read: Callable[[Handle], T]) -> T:
        def find() -> T:
            self._handle = self._handle or _compute(self._inputs)
            return read(self._handle)

        if name not in self._known:
            self._known[name] = interruptible(find, self._inputs.is_long())
        return cast(T, _fresh(self._known[name]))

    def _each(self, name: str, read: Callable[..., T], accessor: Callable[..., Any]) -> list[T]:
        return self._answer(
            name, lambda handle: [read(accessor, handle, k) for k in range(len(self._inputs.arrays))]
        )

    def _roots_in_x(self, accessor: Callable[..., Any], *arguments: object) -> list[Root]:
        return in_x(read_roots(accessor, *arguments), self._inputs.variable)

    @property
    def degree(self) -> int:
        """0 for coprime inputs."""
        return int(self._answer("degree", library.agcd_result_degree))

    @property
    def coefficients(self) -> Floats:
        """The largest magnitude is 1, and the last nonzero one is positive."""
        return self._answer("coefficients", lambda handle: read_array(library.agcd_result_gcd, handle))

    @property
    def roots(self) -> list[Root]:
        return self._answer("roots", lambda handle: self._roots_in_x(library.agcd_result_roots, handle))

    @property
    def nearby(self) -> list[Floats]:
        """The polynomials near the inputs that the divisor divides."""
        return self._each("nearby", read_array, library.agcd_result_nearby)

    @property
    def cofactors(self) -> list[Floats]:
        return self._each("cofactors", read_array, library.agcd_result_cofactor)

    @property
    def distances(self) -> list[float]:
        """How far the coefficients moved, in the chosen norm and weights."""
        return self._each("distances", _number, library.agcd_result_distance)

    @property
    def root_distances(self) -> list[float]:
        """How far the roots moved: the paper's rho."""
        moved = self._each("root_distances", _number, library.agcd_result_root_distance)
        return [distance / abs(self._inputs.variable.scale) for distance in moved]

    @property
    def condition(self) -> float:
        """How far the divisor's direction turns for a relative change of the inputs."""
        return self._answer("condition", lambda handle: _number(library.agcd_result_condition, handle))

    @property
    def is_maximal(self) -> bool:
        """Whether a higher degree is proved impossible. Never, if noise was taken for degree elevation."""
        return self._answer("is_maximal", lambda handle: bool(_whole(library.agcd_result_is_maximal, handle)))

    @property
    def is_cut_short(self) -> bool:
        """Whether the bound on work ended the search while it had more to try."""
        return self._answer(
            "is_cut_short", lambda handle: bool(_whole(library.agcd_result_is_cut_short, handle))
        )

    @property
    def input_degrees(self) -> list[int]:
        """The degree that each input was taken to have: below the stored one if it is degree-elevated."""
        return self._each("input_degrees", _whole, library.agcd_result_input_degree)

    @property
    def clusters(self) -> list[list[Root]]:
        """Needs `sigma`."""
        return self._each("clusters", self._roots_in_x, library.agcd_result_clusters)

    @property
    def matched(self) -> list[list[Root]]:
        """The cluster that each common root came from; `zip(*matched)` gives pairs. Needs `sigma`."""
        return self._each("matched", self._roots_in_x, library.agcd_result_matched)


def _fresh(value: object) -> object:
    """A copy that the caller may change."""
    if isinstance(value, list):
        return [_fresh(item) for item in value]
    return value.copy() if isinstance(value, np.ndarray) else value


def gcd(*polys: PolynomialLike, **options: Unpack[Options]) -> Gcd:
    """The approximate GCD of polynomials: coefficients, or a poly1d, Polynomial or BPoly each."""
    return Gcd(Inputs(polys, listed("polys", len(polys)), options))
