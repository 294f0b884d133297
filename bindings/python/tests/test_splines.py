"""Whole curves."""

import runpy
import sys
from pathlib import Path

import numpy as np
import pytest
from pytest import approx
from scipy.interpolate import BSpline, make_interp_spline, splrep

import agcd

CIRCLE = agcd.Spline.arc([0, 0], [1, 0], [0, 1])
WALL = agcd.Spline([[1, -1], [1, 0], [1, 2]], 1, [0, 1, 2])


def test_reading_a_spline():
    assert (WALL.domain, WALL.dimension, WALL.is_closed, CIRCLE.is_closed) == ((0, 2), 2, False, True)
    assert WALL([[0, 2]]).tolist() == [[[1, -1], [1, 2]]]
    assert [WALL(1, 1, side)[1] for side in ("before", "after")] == [1, 2]
    [first, second] = WALL.trim(0.5, 2).spans()
    assert (first.start, second.end, second.curve.points.tolist()) == (0.5, 2, [[1, 0], [1, 2]])
    assert CIRCLE.spans()[0].curve.weights == approx([1, 0.5**0.5, 1])


def test_hits_have_passages():
    [hit] = agcd.intersect(CIRCLE, WALL, 1e-9)
    assert (hit.kind, hit.s, hit.t, hit.point, hit.passage.crosses) == (
        agcd.HitKind.TANGENT,
        0,
        1,
        (1, 0),
        False,
    )
    assert hit.passage.before is hit.passage.after is agcd.Side.LEFT and hit.passage.s_from < 0
    assert [hit.passage.crosses for hit in agcd.intersect([[-2, 0], [2, 0]], CIRCLE)] == [True, True]
    assert agcd.self_intersect(CIRCLE) == [] and agcd.intersect_all([CIRCLE, WALL], 1e-9, threads=2) == [hit]
    table = agcd.intersect_all_array([CIRCLE, WALL], 1e-9)
    assert (table["s_from"].tolist(), table["after"].tolist()) == ([hit.passage.s_from], [1])
    assert [hit.s for hit in agcd.intersect_plane(CIRCLE, [0, 0], [0, 1])] == approx([0, np.pi])


def test_distances():
    assert agcd.nearest(WALL, [4, 6]) == (2, 5) and agcd.distance(
        CIRCLE, [[3, -1], [3, 1]]
    ).distance == approx(2)
    points = np.random.default_rng(1).normal(size=(2, 40000, 2))
    assert agcd.nearest_array(CIRCLE, points, threads=2).distance == approx(
        abs(np.linalg.norm(points, axis=2) - 1)
    )
    assert [agcd.winding(CIRCLE, [x, 0]) for x in (0, 1, 2)] == [1, None, 0]


def test_scipys_bspline_is_a_spline():
    x = np.linspace(0, 7, 30)
    sine = BSpline(*splrep(x, np.sin(x)))
    assert [hit.s for hit in agcd.intersect_plane(sine, 0, 1)] == approx([0, np.pi, 2 * np.pi], abs=1e-4)
    graph = make_interp_spline(x, np.c_[x, np.sin(x)])
    [hit] = agcd.intersect(graph, [[2, -2], [2, 2]])
    assert hit.point == approx(graph(hit.s)) and hit.s == approx(2)


@pytest.mark.parametrize(
    "call, words",
    [
        (lambda: agcd.Spline([[0, 0], [1, 1]], 1, [1, 0]), "`knots`"),
        (lambda: agcd.Spline.arc([0, 0], [1], [0, 1]), "dimensions"),
        (lambda: agcd.Spline.chain([[[0, 0], [1, 1]], [[2, 2], [3, 3]]]), r"`pieces\[1\]`"),
        (lambda: WALL([0, 3]), "outside the domain"),
        (lambda: WALL(0, 99), "limit"),
        (lambda: agcd.nearest(WALL, [0]), "`point`"),
        (lambda: agcd.nearest_array(WALL, [[0, 0], [0, np.nan]]), "row 1"),
        (lambda: agcd.winding(WALL, [0, 0]), "not closed"),
    ],
)
def test_errors(call, words):
    with pytest.raises(ValueError, match=words):
        call()


def test_the_example_plots_hits_and_sides(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "argv", ["plot_splines.py", str(tmp_path / "splines.svg")])
    runpy.run_path(str(Path(__file__).parents[1] / "examples/plot_splines.py"), run_name="__main__")
    picture = (tmp_path / "splines.svg").read_text()
    assert all(words in picture for words in ("overlap", "tangent, order 2", "left to right"))
