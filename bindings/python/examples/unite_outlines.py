"""Unites outlines with `clip` and `join`, and draws the result: unite_outlines.py [PICTURE]."""

import math
import sys

import numpy as np
from matplotlib.figure import Figure

from agcd import Region, Spline

TOLERANCE = 1e-6
# Where outlines are nearly the same, the ends of two edges may be several tolerances apart.
GAP = 16 * TOLERANCE


def edges(loops: list[Spline], others: list[Spline], keeps_shared: bool) -> list[Spline]:
    """The parts of `loops` that are outside `others`, and if asked those that run along their edge."""
    region = Region(others)
    return [
        loop.trim(stretch.start, stretch.end)
        for loop in loops
        for stretch in region.clip(loop, TOLERANCE)
        if not stretch.right and (keeps_shared or not stretch.left)
    ]


def gap(last: Spline, following: Spline) -> float:
    return math.dist(last(last.domain[1]), following(following.domain[0]))


def unite(first: list[Spline], second: list[Spline]) -> list[Spline]:
    """The loops of the union of two shapes. Each loop has its shape on its left."""
    free, loops = edges(first, second, True) + edges(second, first, False), []
    while free:
        chain = [free.pop()]
        while (nearest := min([chain[0], *free], key=lambda edge: gap(chain[-1], edge))) is not chain[0]:
            free.remove(nearest)
            chain.append(nearest)
        loops.append(Spline.join(chain, GAP))
    return loops


def plot(outlines: list[Spline], union: list[Spline]) -> Figure:
    figure = Figure(figsize=(7, 4), layout="constrained")
    axes = figure.subplots()
    for loops, style in ((union, "C0-"), (outlines, "k:")):
        for loop in loops:
            axes.plot(*loop(np.linspace(*loop.domain, 2001)).T, style, linewidth=4 if loops is union else 1)
    area = sum(loop.area() for loop in union)
    axes.set(aspect="equal", title=f"The union has {len(union)} loops, and the area {area:.5f}")
    return figure


if __name__ == "__main__":
    # Bars that share edges, a disc that touches one, and a half disc whose ends are off by rounding.
    outlines = [
        Spline([[0, 0], [6, 0], [6, 1], [0, 1], [0, 0]], 1, range(5)),
        Spline([[0, 0], [1, 0], [1, 3], [0, 3], [0, 0]], 1, range(5)),
        Spline([[1, 2], [6, 2], [6, 3], [1, 3], [1, 2]], 1, range(5)),
        Spline.arc([3, 1.5], [1.5, 0], [0, 1.5]),
        Spline.join([Spline.arc([6, 1.5], [0, -1.5], [1.5, 0], 0, 3.141592), [[6, 3], [6, 0]]], TOLERANCE),
    ]
    union = outlines[:1]
    for outline in outlines[1:]:
        union = unite(union, [outline])
    plot(outlines, union).savefig(sys.argv[1] if len(sys.argv) > 1 else "union.png")
