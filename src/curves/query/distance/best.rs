//! The nearest pair of points so far.

use crate::curves::contact::newton::PointPair;
use crate::numeric::linalg::float::power_of_two;

/// The distance is least to within this share of itself and the largest span. That is 16 times the accuracy of
/// a nearest point, so that the noise in those cannot keep a search open.
const ACCURACY: f64 = power_of_two(-42);

pub(super) struct Best {
    pub spans: [i64; 2],
    pub pair: PointPair,
    /// The size of the largest span.
    pub size: f64,
}

impl Best {
    /// How much a distance must improve to matter.
    #[inline]
    pub fn slack(&self) -> f64 {
        ACCURACY * (self.size + self.pair.gap)
    }

    /// Only what is nearer than this is still sought.
    #[inline]
    pub fn goal(&self) -> f64 {
        self.pair.gap - self.slack()
    }

    #[inline]
    pub fn offer(&mut self, spans: [i64; 2], pair: PointPair) {
        if pair.gap < self.pair.gap {
            self.spans = spans;
            self.pair = pair;
        }
    }
}
