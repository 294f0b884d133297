//! The quick path for planar curves: a proof that every contact is a plain crossing, a plain
//! tangency or a shared end.
//!
//! Cells of the (s, t) square are settled, covered by the claim of a tangency or a corner, or
//! quartered. Failure proves nothing, and the careful path starts afresh.

use super::cells::{Cell, FIRST_LEVEL, LAST_LEVEL, Pair};
use super::corner::{self, SAME_END};
use super::curve::Planar;
use super::tangency::{self, Claim, Finding};
use crate::bezier::homogeneous::{Shape, Span};
use crate::bezier::view::Curve;
use crate::contact::general::search::Workspace;
use crate::contact::hit::Hit;
use crate::geometry::frame::Frame;
use crate::memory;
use crate::simd::{self, Kernel, LANES, Lanes, set_bits};

/// A cell still open at this level, or the next above degree 3, probably holds a tangency.
const TANGENCY_LEVEL: u32 = 5;
/// It belongs to a known one if it is within this many of its widths.
const TANGENCY_REACH: f64 = 8.0;
const MAX_CLAIMS: usize = 4;
/// Overlaps would double the open cells at each level; these stop them early.
const MAX_PENDING: usize = 128;
const BATCHES_PER_POINT: usize = 16;
const MAX_TANGENCY_ATTEMPTS: usize = 12;
/// The highest degree with a quick path; its pieces fill 13 KiB of stack.
const MAX_LEN: usize = 33;

/// The contacts that are proved one at a time.
struct Claims<'a> {
    curves: [&'a Curve<'a>; 2],
    frame: &'a Frame,
    workspace: &'a mut Workspace,
    hits: &'a mut Vec<Hit>,
    attempts: usize,
}

impl Claims<'_> {
    fn shapes(&mut self) -> Option<[&Shape; 2]> {
        let Workspace { a, b, .. } = &mut *self.workspace;
        if self.attempts == 0 {
            a.shape
                .set(self.curves[0], self.frame)
                .and_then(|()| b.shape.set(self.curves[1], self.frame))
                .ok()?;
        }
        self.attempts += 1;
        Some([&a.shape, &b.shape])
    }

    fn add(&mut self, claim: Claim) -> Option<()> {
        (self.workspace.claims.len() < MAX_CLAIMS).then_some(())?;
        memory::push(&mut self.workspace.claims, claim).and_then(|()| memory::push(self.hits, claim.hit)).ok()
    }

    #[inline(always)]
    fn cover(&self, cell: Cell) -> bool {
        self.workspace.claims.iter().any(|claim| claim.covers(cell.place()))
    }

    #[inline(never)]
    fn add_corner(&mut self, ends: [f64; 2], bends: [f64; 2]) -> Option<()> {
        let (tolerance, [a, b]) = (self.frame.tolerance, self.shapes()?);
        let claim = corner::claim([(a, bends[0]), (b, bends[1])], ends, tolerance)?;
        self.add(claim)
    }

    #[inline(always)]
    fn explain(&self, cell: Cell) -> bool {
        let (s, t, width) = cell.place();
        let is_near = |span: Span, u: f64| {
            (0.5 * (span.start + span.end) - u).abs()
                <= TANGENCY_REACH * width + 2.0 * (span.end - span.start)
        };
        self.workspace.claims.iter().any(|claim| is_near(claim.s_span, s) && is_near(claim.t_span, t))
    }

    /// Looks for a new tangency from `cell`. `twists` bounds the third derivatives.
    #[inline(never)]
    fn seek_tangency(&mut self, cell: Cell, twists: [f64; 2]) -> Option<()> {
        let ((s, t, width), tolerance, [a, b]) = (cell.place(), self.frame.tolerance, self.shapes()?);
        match tangency::find([(a, twists[0]), (b, twists[1])], (s + 0.5 * width, t + 0.5 * width), tolerance)
        {
            Finding::Unproved => None,
            Finding::Proved(claim)
                if !self
                    .workspace
                    .claims
                    .iter()
                    .any(|known| known.covers((claim.hit.s, claim.hit.t, 0.0))) =>
            {
                self.add(claim)
            }
            _ => Some(()),
        }
    }
}

struct Search<'a, const CAP: usize, const RATIONAL: bool>(Claims<'a>);

impl<const CAP: usize, const RATIONAL: bool> Kernel for Search<'_, CAP, RATIONAL> {
    type Output = Option<()>;

    #[inline(always)]
    fn run<V: Lanes>(self) -> Option<()> {
        let mut claims = self.0;
        let ([a, b], frame) = (claims.curves, claims.frame);
        let lens = if CAP == 4 { [4, 4] } else { [a.count.min(CAP), b.count.min(CAP)] };
        let planar = [Planar::new(a, frame, lens[0]), Planar::new(b, frame, lens[1])];
        let mut pair = Pair::<CAP, RATIONAL> { planar, lens, bends: [0.0; 2], tolerance: frame.tolerance };
        let near = pair.first_cells::<V>();
        if near == 0 {
            return Some(());
        }
        pair.bends =
            [pair.planar[0].derivative_bounds(lens[0]).0, pair.planar[1].derivative_bounds(lens[1]).0];
        claims.workspace.claims.clear();
        for (i, j) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
            let (own, other) =
                (pair.planar[0].point(i * (lens[0] - 1)), pair.planar[1].point(j * (lens[1] - 1)));
            if (own.0 - other.0).abs() + (own.1 - other.1).abs() <= SAME_END * frame.tolerance {
                claims.add_corner([i as f64, j as f64], pair.bends)?;
            }
        }
        let (mut pending, mut count, has_corner) = ([Cell(0); MAX_PENDING], 0, claims.attempts > 0);
        for bit in set_bits(near) {
            pending[count] = Cell::new(FIRST_LEVEL, (bit % LANES) as u32, (bit / LANES) as u32);
            count += usize::from(!claims.cover(pending[count]));
        }
        for _ in 0..BATCHES_PER_POINT * (lens[0] + lens[1]) {
            if count == 0 {
                return Some(());
            }
            let taken = count.min(LANES);
            count -= taken;
            let (batch, attempts): ([Cell; LANES], _) = (*pending[count..].first_chunk()?, claims.attempts);
            for cell in
                set_bits(pair.settle::<V>(&batch[..taken], has_corner, claims.hits)?).map(|lane| batch[lane])
            {
                let (level, along_s, along_t) = cell.parts();
                if level >= TANGENCY_LEVEL + u32::from(CAP > 4)
                    && claims.attempts == attempts
                    && attempts < MAX_TANGENCY_ATTEMPTS
                    && !claims.explain(cell)
                {
                    claims.seek_tangency(
                        cell,
                        [
                            pair.planar[0].derivative_bounds(lens[0]).1,
                            pair.planar[1].derivative_bounds(lens[1]).1,
                        ],
                    )?;
                }
                if level == LAST_LEVEL {
                    return None;
                }
                for quarter in 0..4 {
                    let child =
                        Cell::new(level + 1, 2 * along_s + (quarter & 1), 2 * along_t + (quarter >> 1));
                    *pending.get_mut(count)? = child;
                    count += usize::from(!claims.cover(child));
                }
            }
        }
        None
    }
}

/// Fills the empty list `hits`, in the frame, and returns whether that is proved complete.
#[inline]
pub(crate) fn settle(
    a: &Curve,
    b: &Curve,
    frame: &Frame,
    workspace: &mut Workspace,
    hits: &mut Vec<Hit>,
) -> bool {
    macro_rules! search {
        ($cap:expr, $rational:expr) => {
            simd::run(Search::<{ $cap }, $rational>(Claims {
                curves: [a, b],
                frame,
                workspace,
                hits,
                attempts: 0,
            }))
            .is_some()
        };
    }
    match (a.count.max(b.count), a.weights.is_some() || b.weights.is_some()) {
        _ if a.dimension != 2 || a.count.min(b.count) < 2 => false,
        (..=4, false) => search!(4, false),
        (..=4, true) => search!(4, true),
        (..=8, false) => search!(8, false),
        (..=8, true) => search!(8, true),
        (..=MAX_LEN, _) => search!(MAX_LEN, true),
        _ => false,
    }
}
