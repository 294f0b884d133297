"""Loops and regions."""

import pickle
import runpy
import sys
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import agcd

ARC = agcd.Spline.arc([0, 0], [1, 0], [0, 1], 0, np.pi - 1e-7)
HALF_DISC = agcd.Spline.join([ARC, [[1, 0], [-1, 0]]], 1e-6, reversed=[False, True])
REGION = agcd.Region([HALF_DISC])
LINE = agcd.Spline([[-2, 0.6], [2, 0.6]], 1, [-2, 2])


def test_splines_from_splines():
    assert (HALF_DISC.is_closed, HALF_DISC.domain, HALF_DISC.area()) == (True, (0, 2), approx(np.pi / 2))
    assert np.array(HALF_DISC.bounding_box()) == approx(np.array([[-1, 0], [1, 1]]), abs=1e-6)
    assert HALF_DISC.reverse().area() == approx(-np.pi / 2)
    ring = agcd.Spline.arc([0, 5, 0], [2, 0, 0], [0, 0, 2])
    assert ring.project([0, 0, 0], [1, 0, 0], [0, 0, 1])(np.pi / 2) == approx([0, 2])
    assert [part.domain for part in LINE.split([1, 0])] == [(-2, 0), (0, 1), (1, 2)]
    parts = HALF_DISC.split_at_hits(agcd.intersect(LINE, HALF_DISC), 1)
    assert len(parts) == 2 and agcd.Spline.join(parts).area() == approx(np.pi / 2)


def test_points_and_curves_in_a_region():
    assert REGION.classify([0, 0.5]) is agcd.Location.INSIDE
    assert REGION.classify_array([[[0, 1], [0, 2]]], 1e-6, threads=2).tolist() == [[2, 0]]
    assert REGION.clip(LINE)[1] == (approx(-0.8), approx(0.8), True, True)
    assert REGION.clip(HALF_DISC) == [(0, 2, True, False)]
    row = agcd.Region([HALF_DISC], "even_odd", tolerance_factors=(1, 1e3), periods=(3, 0))
    assert row.classify_array([[30, 0.5], [0, 5e-4]], 1e-6).tolist() == [1, 2]


def test_pickles():
    made = [HALF_DISC.reverse(), *HALF_DISC.split([0.5]), HALF_DISC.project([1, 1], [0, 1], [1, 0])]
    region, again = pickle.loads(pickle.dumps((REGION, made)))
    assert region.clip(LINE) == REGION.clip(LINE)
    assert [spline(0.7).tolist() for spline in again] == [spline(0.7).tolist() for spline in made]


@pytest.mark.parametrize(
    "call, words",
    [
        (lambda: agcd.Spline.join([ARC, [[-1, 0], [1, 0]]]), r"`pieces\[1\]` starts 1.000e-7"),
        (lambda: agcd.Spline.join([ARC], reversed=[]), "`reversed`"),
        (lambda: ARC.project([0, 0, 0], [1, 0], [0, 1]), "`origin`"),
        (lambda: ARC.area(), "`join`"),
        (lambda: agcd.Region([ARC]), r"`loops\[0\]` is not closed"),
        (lambda: agcd.Region(HALF_DISC), "`loops`"),
        (lambda: agcd.Region([], "winding"), "`fill`"),
        (lambda: agcd.Region([], periods=[1]), "`periods`"),
        (lambda: REGION.classify([0, 0, 0]), "`point`"),
        (lambda: REGION.classify_array([[0, 0], [np.inf, 0]]), "row 1"),
    ],
)
def test_errors(call, words):
    with pytest.raises(ValueError, match=words):
        call()


def test_the_example_unites_its_outlines(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "argv", ["unite_outlines.py", str(tmp_path / "union.svg")])
    example = runpy.run_path(
        str(Path(__file__).parents[1] / "examples/unite_outlines.py"), run_name="__main__"
    )
    # The bars and the half disc, and the part of the disc between the long bars.
    middle = 2 * (0.5 * np.sqrt(2) + 2.25 * np.arcsin(1 / 3))
    assert sum(loop.area() for loop in example["union"]) == approx(13 + 1.125 * np.pi + middle, abs=1e-5)
    assert "The union has 3 loops" in (tmp_path / "union.svg").read_text()
