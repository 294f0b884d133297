//! Coefficients in two parameters, stored with those along v adjacent.

use crate::algebra::poly::casteljau;
use crate::geometry::interval::Interval;
use crate::geometry::vector::{Homogeneous, with_room};

/// A range of u and one of v.
pub(crate) type Rectangle = [Interval; 2];
pub(crate) const WHOLE: Rectangle = [Interval::UNIT; 2];

/// The pair that has `own` for the direction `along`, and `other` for the other.
#[inline(always)]
pub(crate) fn paired<T>(along: usize, own: T, other: T) -> [T; 2] {
    if along == 0 { [own, other] } else { [other, own] }
}

/// The numbers of coefficients along u and along v.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Grid(pub [usize; 2]);

impl Grid {
    #[inline(always)]
    pub fn count(self) -> usize {
        self.0[0] * self.0[1]
    }

    #[inline(always)]
    pub fn len(self, along: usize) -> usize {
        self.0[along]
    }

    /// How far apart neighbours in that direction are stored.
    #[inline(always)]
    pub fn stride(self, along: usize) -> usize {
        if along == 0 { self.0[1] } else { 1 }
    }

    /// The index of coefficient `k` on a `line` that runs `along`.
    #[inline(always)]
    pub fn index(self, along: usize, line: usize, k: usize) -> usize {
        line * self.stride(1 - along) + k * self.stride(along)
    }

    /// The indices at (0, 0), (1, 0), (1, 1) and (0, 1).
    #[inline(always)]
    pub fn corners(self) -> [usize; 4] {
        [0, self.count() - self.0[1], self.count() - 1, self.0[1] - 1]
    }

    /// Has `change` work on each line that runs `along`. Mark it `#[inline(always)]`, so that it unrolls for cubics.
    #[inline(always)]
    pub fn change_lines(self, points: &mut [Homogeneous], along: usize, change: impl Fn(&mut [Homogeneous])) {
        #[inline(always)]
        fn in_room(
            grid: Grid,
            points: &mut [Homogeneous],
            along: usize,
            room: &mut [Homogeneous],
            change: impl Fn(&mut [Homogeneous]),
        ) {
            for line in 0..grid.len(1 - along) {
                (0..room.len()).for_each(|k| room[k] = points[grid.index(along, line, k)]);
                change(room);
                (0..room.len()).for_each(|k| points[grid.index(along, line, k)] = room[k]);
            }
        }
        match self.len(along) {
            2 => in_room(self, points, along, &mut [Homogeneous::ZERO; 2], change),
            3 => in_room(self, points, along, &mut [Homogeneous::ZERO; 3], change),
            4 => in_room(self, points, along, &mut [Homogeneous::ZERO; 4], change),
            len => with_room(len, |room| in_room(self, points, along, room, change)),
        }
    }

    /// Replaces Bézier `points` by those over a `rectangle`, which may pass the unit square.
    #[inline(never)]
    pub fn restrict(self, points: &mut [Homogeneous], rectangle: Rectangle) {
        for (along, Interval { start, end }) in rectangle.into_iter().enumerate() {
            if (start, end) != (0.0, 1.0) {
                self.change_lines(
                    points,
                    along,
                    #[inline(always)]
                    |line| casteljau::restrict_or_extend(line, start, end),
                );
            }
        }
    }
}
