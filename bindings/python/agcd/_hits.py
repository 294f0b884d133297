"""Hits as Python objects, and as arrays."""

import struct
from collections.abc import Callable
from ctypes import byref, c_size_t, string_at
from enum import IntEnum
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._abi import library
from ._convert import Handle
from ._errors import last_error


class HitKind(IntEnum):
    TRANSVERSAL = 0
    TANGENT = 1
    OVERLAP = 2


class Side(IntEnum):
    """Of curve B, looking along it. Of a plane or a surface, LEFT is the side that its normal points to."""

    NONE = 0
    LEFT = 1
    RIGHT = -1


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


class Passage(NamedTuple):
    """How far a contact reaches along each curve, and the sides of B on which A is before and after it."""

    s_from: float
    s_to: float
    t_from: float
    t_to: float
    before: Side
    after: Side

    @property
    def crosses(self) -> bool:
        return self.before * self.after == -1


class SplineHit(NamedTuple):
    """A `Hit` of a spline, with its `passage`. `s_end` and `t_end` run on past a seam."""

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
    passage: Passage


class SurfaceHit(NamedTuple):
    """A contact of curve or ray `a` with surface `b`. `s` is at (u, v), and `s_end` at (u_end, v_end)."""

    kind: HitKind
    multiplicity: int
    a: int
    b: int
    s: float
    s_end: float
    u: float
    v: float
    u_end: float
    v_end: float
    point: tuple[float, ...]
    gap: float
    passage: Passage


class Stretch(NamedTuple):
    """A range of a curve's parameter, and whether a region is on its left and on its right there."""

    start: float
    end: float
    left: bool
    right: bool


_KINDS = tuple(HitKind)
_HIT = struct.Struct("iINN8d")
_PASSAGE = struct.Struct("4d2i")
_STRETCH = struct.Struct("2d2i")
_PLACE = struct.Struct("4d")
_PLACE_FIELDS = [(name, np.float64) for name in ("u", "v", "u_end", "v_end")]
_PARAMETERS = [(name, np.float64) for name in ("s", "t", "s_end", "t_end")]
_HIT_FIELDS: list[Any] = [
    ("kind", np.int32),
    ("multiplicity", np.uint32),
    ("a", np.intp),
    ("b", np.intp),
    *_PARAMETERS,
    ("point", np.float64, 3),
    ("gap", np.float64),
]
_PASSAGE_FIELDS: list[Any] = [
    *((name, np.float64) for name in ("s_from", "s_to", "t_from", "t_to")),
    ("before", np.int32),
    ("after", np.int32),
]


class HitList:
    """Owns an agcd_hits."""

    def __init__(self) -> None:
        self._handle = Handle(library.agcd_hits_new(), library.agcd_hits_free)
        self.pointer = self._handle._as_parameter_
        self._count = c_size_t()
        self._count_reference = byref(self._count)

    def _bytes(self, accessor: Callable[..., int], layout: struct.Struct) -> bytes:
        data = accessor(self.pointer, self._count_reference)
        return string_at(data, self._count.value * layout.size) if self._count.value else b""

    def hits(self, dimension: int) -> list[Hit]:
        rows = _HIT.iter_unpack(self._bytes(library.agcd_hits_data, _HIT))
        return [
            tuple.__new__(Hit, (_KINDS[row[0]], *row[1:8], row[8 : 8 + dimension], row[11])) for row in rows
        ]

    def spline_hits(self, dimension: int) -> list[SplineHit]:
        rows = _PASSAGE.iter_unpack(self._bytes(library.agcd_hits_passages, _PASSAGE))
        passages = (tuple.__new__(Passage, (*row[:4], Side(row[4]), Side(row[5]))) for row in rows)
        return [SplineHit(*hit, passage) for hit, passage in zip(self.hits(dimension), passages, strict=True)]

    def surface_hits(self, dimension: int = 3) -> list[SurfaceHit]:
        places = _PLACE.iter_unpack(self._bytes(library.agcd_hits_on_surface, _PLACE))
        return [
            tuple.__new__(SurfaceHit, (*hit[:5], hit.s_end, *place, hit.point, hit.gap, hit.passage))
            for hit, place in zip(self.spline_hits(dimension), places, strict=True)
        ]

    def stretches(self) -> list[Stretch]:
        rows = _STRETCH.iter_unpack(self._bytes(library.agcd_hits_stretches, _STRETCH))
        return [Stretch(start, end, bool(left), bool(right)) for start, end, left, right in rows]

    def array(self, dimension: int, has_passages: bool, has_places: bool = False) -> NDArray[np.void]:
        """A structured array, in which `point` has `dimension` coordinates."""
        tables = [np.frombuffer(self._bytes(library.agcd_hits_data, _HIT), np.dtype(_HIT_FIELDS, align=True))]
        if has_passages:
            tables.append(
                np.frombuffer(
                    self._bytes(library.agcd_hits_passages, _PASSAGE), np.dtype(_PASSAGE_FIELDS, align=True)
                )
            )
        if has_places:
            tables.append(np.frombuffer(self._bytes(library.agcd_hits_on_surface, _PLACE), _PLACE_FIELDS))
        columns = {name: table[name] for table in tables for name in table.dtype.names or ()}
        columns["point"] = columns["point"][:, :dimension]
        found = np.empty(
            len(tables[0]), [(name, column.dtype, column.shape[1:]) for name, column in columns.items()]
        )
        for name, column in columns.items():
            found[name] = column
        return found


# Lists that small calls have finished with. Taking and returning one is atomic, so threads may share them.
_spare: list[HitList] = []


def with_spare_list(
    read: Callable[[HitList, int], list[Any]], dimension: int, find: Callable[..., int], *arguments: object
) -> list[Any]:
    """What `read` makes of the hits of a small call, whose memory is kept for the next."""
    try:
        found = _spare.pop()
    except IndexError:
        found = HitList()
    if find(*arguments, found.pointer):
        raise last_error()
    hits = read(found, dimension)
    _spare.append(found)
    return hits
