"""Plots two splines, with their hits and the sides that one passes on: plot_splines.py [PICTURE]."""

import sys

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

import agcd

SIDE_COLOURS = {agcd.Side.LEFT: "tab:blue", agcd.Side.RIGHT: "tab:orange", agcd.Side.NONE: "grey"}


def draw(axes: Axes, curve: agcd.Spline, start: float, end: float, **style: str | float) -> None:
    x, y = curve(np.linspace(start, end, 400)).T
    axes.plot(x, y, **style)  # type: ignore[arg-type]


def describe(hit: agcd.SplineHit) -> str:
    kind = {0: "overlap", 1: "transversal"}.get(hit.multiplicity, f"tangent, order {hit.multiplicity}")
    return f"{kind}\n{hit.passage.before.name.lower()} to {hit.passage.after.name.lower()}"


def plot(a: agcd.Spline, b: agcd.Spline) -> Figure:
    figure = Figure(figsize=(8, 4.5), layout="constrained")
    axes = figure.subplots()
    draw(axes, b, *b.domain, color="black", linewidth=1, label="B, anticlockwise")
    hits = agcd.intersect(a, b, 1e-7)

    # Between two hits, A stays on one side of B.
    ends = [a.domain[0], *(s for hit in hits for s in (hit.s, hit.s_end)), a.domain[1]]
    sides = [hit.passage.before for hit in hits] + [hits[-1].passage.after if hits else agcd.Side.NONE]
    for index, (start, end, side) in enumerate(zip(ends[::2], ends[1::2], sides, strict=True)):
        label = "" if side in sides[:index] else f"A, on the {side.name.lower()} of B"
        draw(axes, a, start, end, color=SIDE_COLOURS[side], linewidth=2, label=label)

    for hit in hits:
        draw(axes, a, hit.s, hit.s_end, color="tab:green", linewidth=6)
        x, y = a((hit.s + hit.s_end) / 2)
        axes.plot(x, y, "ko", fillstyle="full" if hit.passage.crosses else "none")
        axes.annotate(describe(hit), (x, y), xytext=(8, 6), textcoords="offset points", fontsize=8)
    axes.set(aspect="equal", title=f"{len(hits)} hits; the filled ones cross")
    axes.margins(0.15)
    figure.legend(loc="outside lower center", ncols=3)
    return figure


if __name__ == "__main__":
    # A rounded box, as a periodic quadratic; and a curve that shares parts of it.
    box = [[-2, -1], [0, -1], [2, -1], [4, -1], [4, 1], [2, 3], [0, 3], [-2, 1]]
    B = agcd.Spline(box + box[:2], 2, np.arange(13))
    poles: list[list[float]] = [
        [-3, -2.5],
        [-2, -1],
        [0, -1],
        [2, -1],
        [1.5, 1],
        [2, 3],
        [0, 3],
        [-0.5, 0.5],
        [-4, 2],
    ]
    A = agcd.Spline(poles, 2, [0, 0, 0, 1, 2, 3, 4, 5, 6, 7, 7, 7])
    plot(A, B).savefig(sys.argv[1] if len(sys.argv) > 1 else "splines.png")
