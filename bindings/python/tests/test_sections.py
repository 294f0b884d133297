import gc
import pickle

import numpy as np
import pytest
from pytest import approx

import agcd
from agcd import Surface

BALL = Surface.sphere(5)


def test_a_branch_is_on_both_and_outlives_its_section():
    pipe = Surface.cylinder(2, v=(-9, 9), origin=(1, 0, 0))
    branch = agcd.section(BALL, pipe, 1e-4, fit=1e-9).branches[1]
    gc.collect()
    t = np.linspace(*branch.space.domain, 50)
    assert (branch.kind, branch.start) == (agcd.HitKind.TRANSVERSAL, branch.end)
    assert BALL(*branch.on_a(t).T) == approx(branch.space(t), abs=1e-9)
    assert pipe(*branch.on_b(t).T) == approx(branch.space(t), abs=1e-9)


def test_a_touch_is_a_vertex_and_a_copy_is_an_overlap():
    [vertex], branches, overlap, _ = agcd.section_by_plane(BALL, [3, 0, 4], [3, 0, 4], 1e-9)
    assert (vertex.point, vertex.on_b, branches, overlap) == (approx((3, 0, 4)), None, [], 0)
    assert agcd.section(BALL, BALL, 1e-6)[:3] == ([], [], 1)


def test_lines_conics_and_other_branches_can_be_pickled():
    pipe = Surface.cylinder(2, v=(-9, 9), origin=(1, 0, 0))
    cuts = [agcd.section_by_plane(pipe, [0, 0, 0], normal) for normal in ([1, 0, 0], [1, 2, 3])]
    for found in [*cuts, agcd.section(BALL, pipe)]:
        again = pickle.loads(pickle.dumps(found))
        assert again.vertices == found.vertices
        for own, copy in zip(found.branches[0][3:5], again.branches[0][3:5], strict=True):
            t = np.linspace(*own.domain, 50)
            assert (copy.domain, copy.is_closed) == (own.domain, own.is_closed)
            assert copy(t) == approx(own(t), abs=1e-13)


def test_slices_have_their_areas_and_can_be_cancelled():
    found = agcd.slices([BALL], [4, 9, -3], threads=2)
    outlines = [each.section.branches[0].space.project([0, 0, 0], [1, 0, 0], [0, 1, 0]) for each in found]
    assert [each.plane for each in found] == [0, 2]
    assert [outline.area() for outline in outlines] == approx([-9 * np.pi, -16 * np.pi])
    with pytest.raises(agcd.CancelledError):
        agcd.slices(BALL, [0], progress=lambda done: False)
    with pytest.raises(agcd.InvalidArgumentError, match="`normal`"):
        agcd.slices(BALL, [0], normal=[0, 0, 0])
