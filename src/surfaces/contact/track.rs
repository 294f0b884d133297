//! The feet of a piece of a curve on a patch that it hugs, and the offsets from them, as polynomials.
//!
//! The feet at Chebyshev's points give a polynomial φ(t) in the patch's parameters. The offset A(t) − S(φ(t)) is then a known
//! analytic function, whether or not φ is the true foot, so the error of its interpolant has a proved bound. The offset is
//! tiny wherever the curve lies on the patch, however either is parametrised.

use super::scene::Couple;
use crate::algebra::poly::chebyshev::{self, DEGREE, LEN};
use crate::curves::bezier::majorant::Majorant;
use crate::error::Result;
use crate::geometry::interval::Interval;
use crate::geometry::vector::{Coordinates, Vector};
use crate::numeric::linalg::float::power_of_two;
use crate::surfaces::patch::evaluate::PatchJet;
use crate::surfaces::patch::grid::paired;
use crate::surfaces::patch::series::PatchSeries;

/// A speed is bounded by the majorant's rise over a step this long.
const SPEED_STEP: f64 = power_of_two(-8);

/// The offset's three coordinates, and the foot's two.
pub(super) type Station = Coordinates<5>;

pub(super) fn offset_of(station: Station) -> Vector {
    Coordinates([station[0], station[1], station[2]])
}

pub(super) fn foot_of(station: Station) -> [f64; 2] {
    [station[3], station[4]]
}

/// The foot of the middle of a range, and how it moves from there.
#[derive(Clone, Copy)]
pub(super) struct Lead {
    pub range: Interval,
    pub foot: [f64; 2],
    /// Over half the range.
    pub rate: [f64; 2],
    /// The parameter that is held at a side of the patch, if any.
    pub held: Option<usize>,
}

pub(super) struct Track {
    pub polygon: [Station; LEN],
    /// A bound on the error of the offset.
    pub error: f64,
    /// Bounds on the patch's speed in each parameter, at those feet.
    pub speeds: [f64; 2],
}

impl Couple<'_> {
    /// The station at `t`, from a `guess` of its foot; and the rate at which that moves.
    fn station(&self, t: f64, guess: [f64; 2], held: Option<usize>) -> Option<(Station, [f64; 2])> {
        let own = self.curve.jet(t);
        let found = self.patch.perpendicular(own.point, guess, held)?;
        let ([x, y, z], [u, v]) = (found.offset.0, found.foot);
        Some((Coordinates([x, y, z, u, v]), found.rate(own.velocity)))
    }

    /// The stations at the nodes. Each foot is foreseen from the one before it, and from how their rates change.
    fn stations(&self, lead: &Lead) -> Option<[Station; LEN]> {
        let (nodes, middle) = (chebyshev::nodes().map(|node| lead.range.lerp(node)), DEGREE / 2);
        let mut stations = [Station::ZERO; LEN];
        let first = self.station(nodes[middle], lead.foot, lead.held)?;
        stations[middle] = first.0;
        for way in [-1, 1] {
            let (mut index, mut rate, mut change) = (middle, first.1, [0.0; 2]);
            for _ in 0..middle {
                let next = index.wrapping_add_signed(way);
                let (foot, step) = (foot_of(stations[index]), nodes[next] - nodes[index]);
                let guess = [0, 1].map(|k| foot[k] + step * (rate[k] + 0.5 * step * change[k]));
                let found = self.station(nodes[next], guess, lead.held)?;
                change = [0, 1].map(|k| if step == 0.0 { 0.0 } else { (found.1[k] - rate[k]) / step });
                (stations[next], rate, index) = (found.0, found.1, next);
            }
        }
        Some(stations)
    }

    /// The error of the offset's interpolant, if the foot's Chebyshev terms have these `sizes`. The tangent map of φ is
    /// interpolated exactly, and so is a polynomial curve of a low degree. That leaves the two bends.
    fn error_of(&self, sizes: &[[f64; LEN]; 2], bend: &Majorant, series: &PatchSeries) -> f64 {
        let is_exact = !self.curve.is_rational && self.curve.degree() <= DEGREE;
        chebyshev::error_bound(0.25 * self.resolution(), |radius| {
            let of_patch =
                series.bend_within(sizes.each_ref().map(|sizes| chebyshev::majorant(sizes, radius)));
            Some(of_patch + if is_exact { 0.0 } else { bend.within(radius)[0] })
                .filter(|most| most.is_finite())
        })
    }

    /// The track over the range of a `lead`, at whose foot the patch has this `jet`; unless its error would be over `allowed`.
    pub fn track(
        &self,
        lead: &Lead,
        jet: &PatchJet,
        allowed: f64,
        series: &mut PatchSeries,
    ) -> Result<Option<Track>> {
        series.expand(&self.patch, lead.foot)?;
        series.majorise()?;
        Ok(self.curve.centred(lead.range.lerp(0.5), 0.5 * lead.range.width(), |centred| {
            // A straight line of feet would have no larger an error.
            let bend = centred.majorant(&Vector::norm);
            let straight =
                lead.rate.map(|rate| std::array::from_fn(|j| if j == 1 { rate.abs() } else { 0.0 }));
            (self.error_of(&straight, &bend, series) <= allowed).then_some(())?;

            let terms = chebyshev::series(&self.stations(lead)?);
            let sizes = [0, 1].map(|k| {
                std::array::from_fn(|j| (terms[j][3 + k] - if j == 0 { lead.foot[k] } else { 0.0 }).abs())
            });
            let error = Some(self.error_of(&sizes, &bend, series)).filter(|&error| error <= allowed)?;

            let radii = sizes.each_ref().map(|sizes| chebyshev::majorant(sizes, 1.0));
            let speed = |k: usize| {
                let further = series.bend_within(paired(k, radii[k] + SPEED_STEP, radii[1 - k]));
                jet.tangents[k].norm() + (further - series.bend_within(radii)) / SPEED_STEP
            };
            let mut polygon = chebyshev::polygon(&terms);
            if let Some(along) = lead.held {
                polygon.iter_mut().for_each(|station| station.0[3 + along] = lead.foot[along]);
            }
            Some(Track { polygon, error, speeds: [speed(0), speed(1)] })
        }))
    }
}
