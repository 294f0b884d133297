//! Which side of a surface a point is on.
//!
//! At a crease or an apex no one normal tells. The sum of the normals round the foot does, each weighted by the angle
//! that it holds for (Bærentzen and Aanæs 2005).

use super::sheet::Sheet;
use super::strip::Site;
use crate::error::Result;
use crate::geometry::vector::Vector;
use crate::numeric::linalg::float::power_of_two;
use crate::surfaces::patch::evaluate::Patch;
use crate::surfaces::patch::grid::paired;
use std::f64::consts::PI;

/// Tuning: the directions from a pole are taken at this many steps across each patch.
const FAN_STEPS: usize = 4;
/// Tuning: a direction from a corner is that of a chord this short, since the tangent may be zero.
const SHORT_CHORD: f64 = power_of_two(-8);

/// The angle between two directions, times their unit normal.
fn wedge(from: Vector, to: Vector) -> Vector {
    let product = from.cross(to);
    product.direction().map_or(Vector::ZERO, |normal| normal * product.norm().atan2(from.dot(to)))
}

impl Sheet<'_> {
    /// Whether the line of a patch `along` through `at` is one point.
    fn is_collapsed(&self, patch: &Patch, along: usize, at: [f64; 2]) -> bool {
        let [start, middle, end] = [0.0, 0.5, 1.0].map(|t| patch.at(paired(along, t, at[1 - along])));
        (middle - start).norm() + (end - middle).norm() <= self.noise()
    }

    /// Gives `visit` this `site`, and those on its line `along` that are the same point.
    fn for_each_along(
        &self,
        along: usize,
        site: Site,
        visit: &mut dyn FnMut(Site) -> Result<()>,
    ) -> Result<()> {
        visit(site)?;
        let is_collapsed = |site: Site| self.is_collapsed(&self.anchored_patch(site.cell).1, along, site.at);
        // Round a pole, each strip is met once.
        let mut left = self.surface.cells().len(along) - usize::from(is_collapsed(site));
        for end in 0..2 {
            let mut here = site;
            while left > 0 && (here.at[along] == end as f64 || is_collapsed(here)) {
                let Some(next) = self.surface.next_strip(along, here.cell[along], end) else { break };
                (here.cell[along], here.at[along]) = (next, (1 - end) as f64);
                left -= 1;
                visit(here)?;
            }
        }
        Ok(())
    }

    /// The sum of the weighted normals that one patch has round a `site`.
    fn normals_within(&self, site: Site) -> Result<Vector> {
        let (patch, at) = (self.anchored_patch(site.cell).1, site.at);
        let inward = at.map(|t| if t < 0.5 { 1.0 } else { -1.0 });
        let chord = |along: usize, at: [f64; 2]| {
            let end = paired(along, at[along] + inward[along] * SHORT_CHORD, at[1 - along]);
            patch.at(end) - patch.at(at)
        };
        let is_on_side = at.map(|t| t == 0.0 || t == 1.0);
        if let Some(round) = (0..2).find(|&along| self.is_collapsed(&patch, along, at)) {
            // S_u × S_v turns from u to v. A strip that is as thin as rounding has the same direction throughout.
            let radial =
                |step: usize| chord(1 - round, paired(round, step as f64 / FAN_STEPS as f64, at[1 - round]));
            let fan: Vector = (0..FAN_STEPS).map(|step| wedge(radial(step), radial(step + 1))).sum();
            return Ok(fan * (inward[1 - round] * if round == 0 { -1.0 } else { 1.0 }));
        }
        let angle = match is_on_side {
            [true, true] => chord(0, at).cross(chord(1, at)).norm().atan2(chord(0, at).dot(chord(1, at))),
            [false, false] => 2.0 * PI,
            _ => PI,
        };
        Ok(patch.normal(at, self.noise())?.map_or(Vector::ZERO, |normal| normal * angle))
    }

    /// A vector that points to the left side from the point at `site`; zero if the surface has no area there.
    pub fn mean_normal(&self, site: Site) -> Result<Vector> {
        let mut sum = Vector::ZERO;
        self.for_each_along(0, site, &mut |site| {
            self.for_each_along(1, site, &mut |site| self.normals_within(site).map(|own| sum = sum + own))
        })?;
        Ok(sum)
    }

    /// The unit normal of the patch at `site`; or if that has none, of those round it.
    pub fn normal_at(&self, site: Site) -> Result<Option<Vector>> {
        match self.anchored_patch(site.cell).1.normal(site.at, self.noise())? {
            None => self.mean_normal(site).map(Vector::direction),
            own => Ok(own),
        }
    }

    /// Whether `site` is on a border at which the surface ends. It does not at a pole that it goes right round.
    pub fn is_on_border(&self, site: Site, along: usize) -> bool {
        let end = usize::from(site.at[along] == 1.0);
        site.at[along] == end as f64
            && self.surface.next_strip(along, site.cell[along], end).is_none()
            && !(self.surface.has_pole[along][end] && self.surface.is_closed[1 - along])
    }
}
