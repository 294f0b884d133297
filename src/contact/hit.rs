//! What an intersection returns.

use std::cmp::Ordering;

/// How two curves meet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(i32)]
pub enum HitKind {
    /// At a point, at an angle.
    Transversal = 0,
    /// At a point, with a common tangent.
    Tangent = 1,
    /// Along a stretch, from a curve's end to a curve's end.
    Overlap = 2,
}

/// One connected piece of {(s, t) : |A(s) − B(t)| ≤ tolerance}.
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(C)]
#[non_exhaustive]
pub struct Hit {
    /// How the curves meet.
    pub kind: HitKind,
    /// The highest order of contact that a change within the tolerance explains: 1 for a crossing,
    /// 2 to 16 for a tangency, and 0 for an overlap.
    pub multiplicity: u32,
    /// The index of curve A: 0 for a pair and for a self-intersection.
    pub a: usize,
    /// The index of curve B: 1 for a pair, and 0 for a self-intersection.
    pub b: usize,
    /// The parameter on A.
    pub s: f64,
    /// The parameter on B.
    pub t: f64,
    /// Where an overlap ends on A, above `s`; otherwise `s`.
    pub s_end: f64,
    /// Where an overlap ends on B, below `t` if B runs against A; otherwise `t`.
    pub t_end: f64,
    /// A(s). In the plane, z is 0.
    pub point: [f64; 3],
    /// |A(s) − B(t)|
    pub gap: f64,
}

impl Hit {
    /// A hit at one point of a pair.
    #[inline(always)]
    pub(crate) fn at(s: f64, t: f64, multiplicity: u32, point: [f64; 3], gap: f64) -> Self {
        let kind = if multiplicity == 1 { HitKind::Transversal } else { HitKind::Tangent };
        Self { kind, multiplicity, a: 0, b: 1, s, t, s_end: s, t_end: t, point, gap }
    }

    /// Parameters are not negative, so they order as their bits do.
    #[inline]
    pub(crate) fn order(&self, other: &Self) -> Ordering {
        let key = |hit: &Self| (hit.a, hit.b, [hit.s, hit.t, hit.s_end, hit.t_end].map(f64::to_bits));
        key(self).cmp(&key(other))
    }
}
