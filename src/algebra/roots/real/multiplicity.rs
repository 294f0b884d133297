//! One root for a stretch on which a polynomial is within its noise.
//!
//! The multiplicity m counts p and its first derivatives as long as each vanishes, within its own noise,
//! somewhere on the stretch. The root is that of the last of them, where it is simple and so well
//! conditioned. Inside the interval, m is odd exactly if p changes sign across the stretch.

use super::band::{Band, evaluation_rounding, middle};
use crate::algebra::roots::Root;

/// A connected set on which |p| ≤ N.
#[derive(Clone, Copy)]
pub(super) struct Stretch {
    pub start: f64,
    pub end: f64,
    /// Whether p is positive before it, and after it; `None` at an end of the interval.
    pub is_positive: [Option<bool>; 2],
}

impl Stretch {
    /// Where `band` is seen to vanish: at a sign change, or else at an end of the interval.
    fn zero_of(&self, band: Band) -> Option<f64> {
        let ends = [self.start, self.end];
        let values = ends.map(|x| band.value(x));
        let closed = || (0..2).filter(|&k| self.is_positive[k].is_none());

        let exact = closed().find(|&k| values[k] == 0.0).map(|k| ends[k]);
        let crossing = || {
            ((values[0] < 0.0) != (values[1] < 0.0))
                .then(|| band.root(0.0, (self.start, self.end), values[0] < 0.0))
        };
        exact.or_else(crossing).or_else(|| closed().map(|k| ends[k]).find(|&x| band.holds_zero(x, 1.0)))
    }

    /// The stretch's root. `room` is four times as long as the form.
    pub fn root(&self, band: Band, room: &mut [f64]) -> Root {
        let changes_sign =
            self.is_positive[0].zip(self.is_positive[1]).map(|(before, after)| before != after);
        let mut best = Root {
            re: middle(self.start, self.end),
            im: 0.0,
            multiplicity: 1 + usize::from(changes_sign == Some(false)),
        };

        // Each derivative is written over the one before the last.
        let (mut current, mut next) = room.split_at_mut(2 * band.form.len());
        current[..band.form.len()].copy_from_slice(band.form);
        // The derivatives are evaluated in doubles, so their noise must cover that.
        for (k, noise) in current[band.form.len()..].iter_mut().enumerate() {
            *noise = band.noise[k].max(evaluation_rounding(band.form.len()) * band.form[k].abs());
        }
        let mut zero = self.zero_of(band);
        for multiplicity in 1..=band.degree() {
            if let Some(re) = zero.filter(|_| changes_sign.is_none_or(|odd| odd == (multiplicity % 2 == 1))) {
                best = Root { re, im: 0.0, multiplicity };
            }

            let len = band.form.len() + 1 - multiplicity;
            let level =
                Band { form: &current[..len], noise: &current[len..2 * len], remainders: None, ..band };
            let extremum = self.zero_of(level.derivative(next));

            // With no sign change between the ends, a derivative can still reach zero at its extremum.
            let reaches_zero = |x: f64| {
                level.holds_zero(x, 1.0) || (level.value(x) < 0.0) != (level.value(self.start) < 0.0)
            };
            if zero.is_none() && multiplicity > 1 && !extremum.is_some_and(reaches_zero) {
                break;
            }
            zero = extremum;
            std::mem::swap(&mut current, &mut next);
        }
        best
    }
}
