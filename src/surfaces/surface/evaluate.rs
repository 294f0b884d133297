//! A surface's points, derivatives and normals.

use super::definition::MAX_SURFACE_DERIVATIVE;
use super::prepared::Surface;
use super::strip::Site;
use crate::curves::spline::evaluate::KnotSide;
use crate::error::{Error, Name, Result};
use crate::geometry::frame::unit_above;
use crate::geometry::vector::Vector;
use crate::surfaces::patch::series::clear_normal;

const PARAMETERS: [Name; 2] = [Name("u", None), Name("v", None)];

pub(crate) fn check_surface_order(order: usize) -> Result<()> {
    if order <= MAX_SURFACE_DERIVATIVE {
        return Ok(());
    }
    Err(Error::limit(format!(
        "the `order` of the last derivative is {order}; the limit is {MAX_SURFACE_DERIVATIVE}"
    )))
}

impl Surface {
    /// The strip that counts at `parameter`, and the parameter within it. `name` is the caller's for that.
    pub(crate) fn locate(
        &self,
        along: usize,
        parameter: f64,
        side: KnotSide,
        name: Name,
    ) -> Result<(usize, f64)> {
        let (strips, domain) = (&self.strips[along], self.range(along));
        let laps = if domain.holds(parameter) { 0.0 } else { self.laps_before(along, parameter, name)? };
        let parameter = match (domain.clamp(parameter - laps * domain.width()), side) {
            (end, KnotSide::After) if self.is_closed[along] && end == domain.end => domain.start,
            (start, KnotSide::Before) if self.is_closed[along] && start == domain.start => domain.end,
            (parameter, _) => parameter,
        };
        let is_past = |end: f64| if side == KnotSide::After { end <= parameter } else { end < parameter };
        Ok((strips.partition_point(|strip| is_past(strip.pace.range.end)).min(strips.len() - 1), parameter))
    }

    /// As [`Self::derivatives`], for a square of `len` × `len` at parameters that the caller has these `names` for. Returns
    /// where they are.
    pub(crate) fn evaluate(
        &self,
        at: [f64; 2],
        names: [Name; 2],
        sides: [KnotSide; 2],
        len: usize,
        derivatives: &mut [[f64; 3]],
    ) -> Result<Site> {
        let [(i, u), (j, v)] =
            [self.locate(0, at[0], sides[0], names[0])?, self.locate(1, at[1], sides[1], names[1])?];
        let strips = self.strips_of([i, j]);
        self.definition.derivatives(strips, [u, v], len, derivatives)?;
        if derivatives.as_flattened().iter().any(|x| !x.is_finite()) {
            return Err(Error::limit(format!(
                "at `{}` and `{}`, a derivative overflows",
                names[0], names[1]
            )));
        }
        Ok(Site { cell: [i, j], at: [strips[0].pace.local(u), strips[1].pace.local(v)] })
    }

    /// The point at (u, v). A parameter that repeats may be in any period.
    pub fn point(&self, u: f64, v: f64) -> Result<[f64; 3]> {
        let mut point = [[0.0; 3]];
        self.evaluate([u, v], PARAMETERS, [KnotSide::After; 2], 1, &mut point).map(|_| point[0])
    }

    /// The derivatives of orders under `N` in each parameter, which is 9 at most. Entry \[i]\[j] is taken i times by u and j
    /// times by v, so the first is the point. `sides` says for each parameter which patch counts at a knot.
    ///
    /// ```
    /// use agcd::{KnotSide, Placement, Surface};
    /// let tube = Surface::cylinder(&Placement::default(), 2.0, [0.0, 3.0, 0.0, 5.0])?;
    /// let [[point, by_v], [by_u, _]] = tube.derivatives(0.0, 1.0, [KnotSide::After; 2])?;
    /// assert_eq!([point, by_u, by_v], [[2.0, 0.0, 1.0], [0.0, 2.0, 0.0], [0.0, 0.0, 1.0]]);
    /// # Ok::<(), agcd::Error>(())
    /// ```
    pub fn derivatives<const N: usize>(
        &self,
        u: f64,
        v: f64,
        sides: [KnotSide; 2],
    ) -> Result<[[[f64; 3]; N]; N]> {
        const { assert!(N > 0, "there must be room for the point") };
        check_surface_order(N - 1)?;
        let mut derivatives = [[[0.0; 3]; N]; N];
        self.evaluate([u, v], PARAMETERS, sides, N, derivatives.as_flattened_mut()).map(|_| derivatives)
    }

    /// As [`Self::normal`], for parameters that the caller has these `names` for.
    pub(crate) fn normal_at(&self, at: [f64; 2], names: [Name; 2], sides: [KnotSide; 2]) -> Result<[f64; 3]> {
        let mut derivatives = [[0.0; 3]; 4];
        let site = self.evaluate(at, names, sides, 2, &mut derivatives)?;

        // The definition is accurate on the thinnest strip. Its tangents are measured over the whole domain.
        let sheet = self.sheet(unit_above(self.bounds.extent()));
        let tangents =
            [0, 1].map(|k| Vector::padded(&derivatives[2 - k]) * self.range(k).width() * sheet.scale);
        let normal = match clear_normal(tangents, sheet.noise()) {
            None => sheet.normal_at(site)?,
            clear => clear,
        };
        let none = || {
            Error::invalid(format!(
                "at `{}` and `{}` the surface has no area, and so no normal",
                names[0], names[1]
            ))
        };
        normal.map(|normal| normal.0).ok_or_else(none)
    }

    /// The unit normal, along S_u × S_v. Where that vanishes, as at a pole, it is the limit from inside the surface: at the
    /// apex of a cone, along the line of this u. `sides` are as for [`Self::derivatives`].
    pub fn normal(&self, u: f64, v: f64, sides: [KnotSide; 2]) -> Result<[f64; 3]> {
        self.normal_at([u, v], PARAMETERS, sides)
    }
}
