"""Plots the roots of two scipy BPoly polynomials, and how they match: plot_matching.py [PICTURE]."""

import sys

import numpy as np
from matplotlib.figure import Figure
from scipy.interpolate import BPoly

import agcd

SIGMA = 0.7


def plot(p: BPoly, q: BPoly) -> Figure:
    """Both have one piece, on the same interval."""
    interval = (p.x[0], p.x[1])
    result = agcd.gcd(p.c[:, 0], q.c[:, 0], sigma=SIGMA, interval=interval)
    figure = Figure(figsize=(7, 3), layout="constrained")
    axes = figure.subplots()
    for name, poly, marker in (("roots of P", p, "o"), ("roots of Q", q, "s")):
        found = np.array([root.value for root in agcd.roots(poly.c[:, 0], sigma=0, interval=interval)])
        axes.plot(found.real, found.imag, marker, fillstyle="none", label=name)
    for index, pair in enumerate(zip(*result.matched, strict=True)):
        ends = np.array([root.value for root in pair])
        axes.plot(ends.real, ends.imag, color="grey", label=None if index else "matched clusters")
    common = np.array([root.value for root in result.roots])
    axes.plot(common.real, common.imag, "k+", markersize=10, label="roots of the GCD")
    axes.set(xlabel="Re x", ylabel="Im x", title=f"GCD of degree {result.degree} at σ = {SIGMA}")
    axes.legend(loc="upper center")
    return figure


if __name__ == "__main__":
    P = BPoly(np.c_[[5.887134, 1.341879, 0.080590, 0.000769, -0.000086]], [0, 1])
    Q = BPoly(np.c_[[-17.88416, -9.503893, -4.226960, -1.05336]], [0, 1])
    plot(P, Q).savefig(sys.argv[1] if len(sys.argv) > 1 else "matching.png")
