//! The least value on a whole surface: a descent of its tree, the more promising child first.

use super::search::{PatchSearch, Scratch};
use crate::curves::bezier::nearest::DISTANCE_ACCURACY;
use crate::curves::spline::path::Anchored;
use crate::error::Result;
use crate::geometry::tree::{NearestFirst, Node};
use crate::surfaces::patch::descent::Objective;
use crate::surfaces::surface::sheet::Sheet;
use crate::surfaces::surface::strip::Site;

struct TreeSearch<'a> {
    sheet: Sheet<'a>,
    objective: Objective,
    /// The frame's origin.
    point: Anchored,
    best: Option<Site>,
    /// Of the best site, or the bound that it must beat.
    value: f64,
    scratch: &'a mut Scratch,
}

impl NearestFirst for TreeSearch<'_> {
    type Branch = Node;

    #[inline]
    fn least(&self, node: Node) -> f64 {
        let mut bounds = self.sheet.bounds(node, self.point.origin);
        bounds.centre = bounds.centre - self.point.offset;
        // A node that ties within the accuracy gains nothing. On a plane, all tie for a height.
        let slack = DISTANCE_ACCURACY * (bounds.centre.max_norm() + bounds.half_widths.max_norm());
        match self.objective {
            Objective::Distance => bounds.distance_sqr(),
            Objective::Height(up) => bounds.centre.dot(up) - bounds.radius_along(up) + slack,
        }
    }

    fn may_gain(&self, least: f64) -> bool {
        least < self.value
    }

    fn open(&mut self, node: Node) -> Result<Option<[Node; 2]>> {
        if !node.is_leaf() {
            return Ok(Some(node.children()));
        }
        let cell = self.sheet.cell(node);
        let patch = self.sheet.patch(cell, self.point.origin);
        if let Some(found) =
            PatchSearch::run(&patch.seen_from(self.point.offset), self.objective, self.value, self.scratch)?
        {
            (self.best, self.value) = (Some(Site { cell, at: found.at }), found.value);
        }
        Ok(None)
    }
}

impl Sheet<'_> {
    /// Where the `objective`, seen from `point`, is least; and its value there. `None` unless that is clearly under `bound`.
    pub fn least(
        &self,
        objective: Objective,
        point: Anchored,
        bound: f64,
        scratch: &mut Scratch,
    ) -> Result<Option<(Site, f64)>> {
        let mut search = TreeSearch { sheet: *self, objective, point, best: None, value: bound, scratch };
        search.descend(self.root())?;
        Ok(search.best.map(|site| (site, search.value)))
    }

    /// The site that is nearest to `point`, and its distance; `None` unless that is clearly under `bound`.
    pub fn nearest(&self, point: Anchored, bound: f64, scratch: &mut Scratch) -> Result<Option<(Site, f64)>> {
        Ok(self
            .least(Objective::Distance, point, bound * bound, scratch)?
            .map(|(site, square)| (site, square.sqrt())))
    }
}
