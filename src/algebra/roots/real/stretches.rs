//! Every connected stretch of an interval on which a polynomial is within its noise.
//!
//! Their ends are the sign changes of p − N and of p + N. Those are isolated by Descartes' rule, from
//! left to right, so no stretch depends on a derivative or on the degree.

use super::band::{Band, middle};
use super::multiplicity::Stretch;
use crate::algebra::poly::basis::Basis;
use crate::algebra::roots::Root;
use crate::error::{Error, Result};

/// Scratch numbers for each coefficient: a piece of the band, and two derivatives of it.
pub(crate) const ROOM_PER_COEFFICIENT: usize = 6;
/// Each of the 2n sign changes is isolated by at most 64 splits, of two pieces each.
const PIECES_PER_COEFFICIENT: usize = 256;

/// The root of a stretch, and its ends.
pub(crate) type Found<'a> = &'a mut dyn FnMut(Root, [f64; 2]);

struct Sweep<'a> {
    band: Band<'a>,
    /// The share of the noise that rounding can be.
    rounding: f64,
    piece: &'a mut [f64],
    room: &'a mut [f64],
    budget: usize,
    /// Whether p is above the noise or below it where the sweep has come to; `None` within it.
    is_positive: Option<bool>,
    /// The latest stretch. It is reported once the next is known to be apart from it.
    latest: Option<Stretch>,
    found: Found<'a>,
}

impl Sweep<'_> {
    fn report(&mut self) {
        let Some(stretch) = self.latest.take() else { return };
        let mut root = stretch.root(self.band, self.room);

        // Only a stretch too short for any double can fail this; its middle is then the nearest.
        if !self.band.holds_zero(root.re, 1.0 + self.rounding) {
            root.re = middle(stretch.start, stretch.end);
        }
        (self.found)(root, [stretch.start, stretch.end]);
    }

    /// Starts a stretch at `x`, or goes on with the latest if only rounding parted them.
    fn enter(&mut self, x: f64) {
        let is_joined = |latest: &Stretch| {
            let between = [0.25, 0.5, 0.75].map(|share| latest.end + share * (x - latest.end));
            between.iter().all(|&x| self.band.holds_zero(x, 1.0 + self.rounding))
        };
        if !self.latest.as_ref().is_some_and(is_joined) {
            self.report();
            self.latest = Some(Stretch { start: x, end: x, is_positive: [self.is_positive, None] });
        }
    }

    fn leave(&mut self, x: f64, is_positive: Option<bool>) {
        if let Some(stretch) = &mut self.latest {
            stretch.end = x;
            stretch.is_positive[1] = is_positive;
        }
    }

    /// Goes to the side `next` of the noise, crossing each of its edges at most once on the range.
    fn cross(&mut self, mut start: f64, end: f64, next: Option<bool>) {
        if next == self.is_positive {
            return;
        }
        let level = |is_positive: bool| if is_positive { 1.0 } else { -1.0 };
        if let Some(is_positive) = self.is_positive {
            start = self.band.root(level(is_positive), (start, end), !is_positive);
            self.enter(start);
        }
        if let Some(is_positive) = next {
            self.leave(self.band.root(level(is_positive), (start, end), is_positive), next);
        }
        self.is_positive = next;
    }

    fn isolate(&mut self, start: f64, end: f64) -> Result<()> {
        self.budget = self
            .budget
            .checked_sub(1)
            .ok_or_else(|| Error::no_convergence("the roots of `p` could not be isolated"))?;
        let (values, noise) = self.piece.split_at_mut(self.band.form.len());
        self.band.restrict(start, end, values, noise);

        // An edge is decided if it changes sign at most once, or is zero within rounding throughout.
        let is_decided = |level: f64| {
            let excesses =
                || values.iter().zip(&*noise).map(move |(value, noise)| (level * value - noise, noise));
            let changes =
                excesses().zip(excesses().skip(1)).filter(|(a, b)| (a.0 > 0.0) != (b.0 > 0.0)).count();
            changes <= 1 || excesses().all(|(excess, noise)| excess.abs() <= self.rounding * noise)
        };
        let split = middle(start, end);
        if !(is_decided(1.0) && is_decided(-1.0)) && start < split && split < end {
            self.isolate(start, split)?;
            return self.isolate(split, end);
        }

        // The two pieces at a joint may round differently there, which is a crossing of no width.
        let [first, last] =
            [0, values.len() - 1].map(|k| (values[k].abs() > noise[k]).then_some(values[k] > 0.0));
        self.cross(start, start, first);
        self.cross(start, end, last);
        Ok(())
    }
}

/// Calls `found` for each stretch of [`start`, `end`], in order. Rounding is at most the share
/// `rounding` of the noise. `room` has [`ROOM_PER_COEFFICIENT`] numbers for each coefficient.
pub(crate) fn for_each_stretch(
    band: Band,
    [start, end]: [f64; 2],
    rounding: f64,
    room: &mut [f64],
    found: Found,
) -> Result<()> {
    debug_assert!(rounding < 1.0 && start < end);
    let len = band.form.len();
    let (piece, room) = room[..ROOM_PER_COEFFICIENT * len].split_at_mut(2 * len);
    let budget = PIECES_PER_COEFFICIENT * len;
    let mut sweep = Sweep { band, rounding, piece, room, budget, is_positive: None, latest: None, found };

    match band.holds_zero(start, 1.0) {
        true => sweep.enter(start),
        false => sweep.is_positive = Some(band.value(start) > 0.0),
    }

    let joints: &[f64] = if band.basis == Basis::Power { &[-1.0, 0.0, 1.0] } else { &[0.5] };
    let mut from = start;
    for to in joints.iter().copied().filter(|&joint| start < joint && joint < end).chain([end]) {
        sweep.isolate(from, to)?;
        from = to;
    }

    if sweep.is_positive.is_none() {
        sweep.leave(end, None);
    }
    sweep.report();
    Ok(())
}
