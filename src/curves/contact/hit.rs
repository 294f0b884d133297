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
    /// Along a stretch that they share. For two Bézier curves, it runs from an end to an end.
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
    #[inline]
    pub(crate) fn at(s: f64, t: f64, multiplicity: u32, point: [f64; 3], gap: f64) -> Self {
        let kind = if multiplicity == 1 { HitKind::Transversal } else { HitKind::Tangent };
        Self { kind, multiplicity, a: 0, b: 1, s, t, s_end: s, t_end: t, point, gap }
    }

    /// The overlap from this hit's point to these parameters, on a curve A whose domain ends at `last`. B may go
    /// out and back along A; one step of the parameter then keeps s below s_end.
    pub(crate) fn until(self, s_end: f64, t_end: f64, last: f64) -> Self {
        let (s, s_end) = match (self.s < s_end, self.s < last) {
            (true, _) => (self.s, s_end),
            (false, true) => (self.s, self.s.next_up().max(self.s + f64::MIN_POSITIVE)),
            (false, false) => (self.s.next_down(), self.s),
        };
        Self { kind: HitKind::Overlap, multiplicity: 0, s, s_end, t_end, ..self }
    }

    #[inline]
    pub(crate) fn order(&self, other: &Self) -> Ordering {
        let key = |hit: &Self| (hit.a, hit.b, [hit.s, hit.t, hit.s_end, hit.t_end]);
        key(self).partial_cmp(&key(other)).unwrap_or(Ordering::Equal)
    }
}

/// A side of curve B, looking along it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(i32)]
pub enum Side {
    /// There is none: A ends there, or the curves are in space.
    #[default]
    None = 0,
    /// The left. Of a plane, the side that its normal points to.
    Left = 1,
    /// The right.
    Right = -1,
}

impl Side {
    /// Left for a positive number, and right for a negative one.
    #[inline]
    pub(crate) fn of_sign(value: f64) -> Self {
        match value {
            _ if value > 0.0 => Self::Left,
            _ if value < 0.0 => Self::Right,
            _ => Self::None,
        }
    }
}

/// How curve A passes through a hit.
///
/// The two ranges hold the hit, and are the extent of its piece. Each of their ends is the end of a
/// curve, or is where the gap is between half the tolerance and twice it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(C)]
#[non_exhaustive]
pub struct Passage {
    /// Where A comes within the tolerance. On a closed curve it may be before the domain.
    pub s_from: f64,
    /// Where A leaves the tolerance. On a closed curve it may be after the domain.
    pub s_to: f64,
    /// As `s_from`, for B.
    pub t_from: f64,
    /// As `s_to`, for B.
    pub t_to: f64,
    /// The side of B on which A is before `s_from`.
    pub before: Side,
    /// The side of B on which A is after `s_to`.
    pub after: Side,
}

impl Passage {
    /// Whether A goes from one side of B to the other.
    pub fn crosses(&self) -> bool {
        self.before as i32 * self.after as i32 == -1
    }
}
