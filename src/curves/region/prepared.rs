//! The public region, and its loops under a tree.

use super::axes::{Axes, Axis, Laps};
use super::folds::reversals;
use crate::curves::query::all::check_count;
use crate::curves::query::winding::check_is_loop;
use crate::curves::spline::image::Image;
use crate::curves::spline::prepared::Spline;
use crate::error::{Error, Name, Result};
use crate::geometry::bounds::Bounds;
use crate::geometry::tree::{Next, Node, sort_in_space};
use crate::geometry::vector::Vector;
use crate::numeric::linalg::float::power_of_two;
use crate::numeric::memory;
use std::borrow::Borrow;

/// A loop that goes round a periodic axis may miss its start by this share of the period, as six digits of π do.
const LAP_SLACK: f64 = power_of_two(-20);
/// A loop may be this many periods wide. Each is a copy that a query has to look at.
const MAX_WIDTH: f64 = 1000.0;

/// Which winding numbers are inside.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Fill {
    /// All but 0. A hole runs the other way round from its outline.
    #[default]
    NonZero,
    /// The odd ones.
    EvenOdd,
}

#[derive(Clone)]
pub(super) struct Loop {
    /// In the scaled coordinates.
    pub spline: Spline,
    /// From its start to its end. They are zeros unless it goes round a periodic axis.
    pub laps: Laps,
    /// Where it may fold, in order.
    pub reversals: Vec<f64>,
}

/// One copy of a loop.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct LoopCopy {
    pub index: usize,
    pub laps: Laps,
}

/// The loops that go round a periodic axis.
#[derive(Clone, Default)]
pub(super) struct Bands {
    pub axis: usize,
    pub loops: Vec<usize>,
    /// Of them all.
    pub bounds: Option<Bounds>,
    /// What is added to each winding number, so that it is positive on their left.
    pub base: i64,
}

/// What closed plane splines enclose, by a fill rule. They may touch, cross and share edges. It is copied and prepared
/// once, and may then be shared by any number of threads.
///
/// ```
/// use agcd::{Cover, Fill, Hits, Location, Region, Spline};
/// let circle = |r: f64| Spline::arc([0.0, 0.0], [r, 0.0], [0.0, r], 0.0, std::f64::consts::TAU);
/// let washer = Region::new(&[circle(2.0)?, circle(1.0)?], Fill::EvenOdd)?;
/// assert_eq!(washer.classify([1.5, 0.0], 1e-9)?, Location::Inside);
///
/// let mut hits = Hits::new();
/// washer.clip(&Spline::new(&[[0.0, 0.0], [3.0, 0.0]], 1, &[0.0, 3.0])?, 1e-9, &mut hits)?;
/// let inside = hits.stretches()[1];
/// assert_eq!((inside.from, inside.to, inside.left), (1.0, 2.0, Cover::Inside));
/// # Ok::<(), agcd::Error>(())
/// ```
#[derive(Clone)]
pub struct Region {
    pub(super) loops: Vec<Loop>,
    pub(super) bands: Bands,
    pub(super) fill: Fill,
    pub(super) axes: Axes,
    /// The index of the loop at each leaf, and the tree of their boxes.
    leaves: Vec<usize>,
    boxes: Vec<Bounds>,
    /// The greatest of those of its splines.
    pub(super) magnitude: f64,
    pub(super) span_extent: f64,
    pub(super) least_share: f64,
}

impl Loop {
    /// `name` is the caller's for `given`.
    fn new(given: &Spline, axes: &Axes, name: Name) -> Result<Self> {
        let opening = if given.is_closed() { Vector::ZERO } else { given.opening() };
        let opening = axes.scaled([opening[0], opening[1]]);
        let laps = [0, 1]
            .map(|k| if axes.periods[k] > 0.0 { (opening[k] / axes.periods[k]).round() as i64 } else { 0 });
        let miss = axes.shift(laps) - opening;
        let goes_round = laps != [0; 2] && miss.length() <= LAP_SLACK * axes.shift(laps).length();
        check_is_loop(given, if goes_round { f64::INFINITY } else { -1.0 }, name)?;

        let image = Image { map: axes.map(), moves: [miss * -0.5, miss * 0.5], ..Image::of(given) };
        // A loop that is clipped by another region must have the bits that it has here.
        let spline =
            if goes_round || axes.is_scaled() { image.build(2, "axes")? } else { given.try_clone()? };
        let size = spline.bounds().diagonal();
        if (0..2).any(|k| axes.periods[k] > 0.0 && size[k] > MAX_WIDTH * axes.periods[k]) {
            return Err(Error::limit(format!("`{name}` is over {MAX_WIDTH} periods wide")));
        }
        Ok(Self { reversals: reversals(&spline)?, spline, laps })
    }
}

impl Bands {
    fn new(loops: &[Loop], axes: &Axes) -> Result<Self> {
        let mut bands = Self::default();
        // The net laps, and the integral of their winding number over one period.
        let (mut net, mut area) = (0, 0.0);
        for (index, Loop { spline, laps, .. }) in
            loops.iter().enumerate().filter(|(_, each)| each.laps != [0; 2])
        {
            let axis = usize::from(laps[0] == 0);
            if laps[1 - axis] != 0 || (axis != bands.axis && !bands.loops.is_empty()) {
                return Err(Error::invalid(format!(
                    "`loops[{index}]` goes round the second axis; a region's loops may go round only one"
                )));
            }
            bands.axis = axis;
            bands.bounds =
                Some(bands.bounds.map_or(*spline.bounds(), |bounds| bounds.union(*spline.bounds())));
            memory::push(&mut bands.loops, index)?;

            // A ray along the other axis counts −1 on the right of a loop that goes the positive way round the first.
            let leftward = if axis == 0 { laps[0] } else { -laps[1] };
            net += leftward;
            let level = spline.point(spline.domain().0)?[1 - axis];
            area += spline.area_to_chord()? - leftward as f64 * axes.periods[axis] * level;
        }

        // On a torus no ray gets out of the region, and its mean winding number is brought into [0, 1].
        let cell = axes.periods[0] * axes.periods[1];
        if cell > 0.0 && net != 0 {
            return Err(Error::invalid(
                "`loops` go round one axis more often one way than the other, so they bound nothing",
            ));
        }
        bands.base = if cell > 0.0 { (-area / cell - LAP_SLACK).ceil() as i64 } else { net }.max(0);
        Ok(bands)
    }
}

impl Region {
    /// From closed plane splines, or references to them. With none, the region is empty.
    pub fn new<S: Borrow<Spline>>(loops: &[S], fill: Fill) -> Result<Self> {
        Self::with_axes(loops, fill, [Axis::default(); 2])
    }

    /// The same in the parameters of a surface. Along a periodic axis a loop may end whole periods from its start, as
    /// the rims of a cylinder do. The region is then on its left.
    pub fn with_axes<S: Borrow<Spline>>(loops: &[S], fill: Fill, axes: [Axis; 2]) -> Result<Self> {
        check_count(loops.len(), "loops")?;
        let axes = Axes::new(axes)?;
        let mut own = memory::with_capacity(loops.len())?;
        for (index, given) in loops.iter().enumerate() {
            memory::ensure_headroom_at(index)?;
            own.push(Loop::new(given.borrow(), &axes, Name("loops", Some(index)))?);
        }
        Self::of_loops(own, fill, axes)
    }

    fn of_loops(loops: Vec<Loop>, fill: Fill, axes: Axes) -> Result<Self> {
        let mut items = memory::with_capacity(loops.len())?;
        items.extend(loops.iter().map(|each| *each.spline.bounds()).zip(0..));
        sort_in_space(&mut items);
        let mut boxes = memory::filled((2 * items.len()).saturating_sub(1), Bounds::at(Vector::ZERO))?;
        if !items.is_empty() {
            Node::root(items.len()).build(&mut boxes, &mut |leaf| items[leaf].0);
        }
        let mut leaves = memory::with_capacity(items.len())?;
        leaves.extend(items.iter().map(|item| item.1));

        let most = |of: fn(&Spline) -> f64| loops.iter().map(|each| of(&each.spline)).fold(0.0, f64::max);
        Ok(Self {
            bands: Bands::new(&loops, &axes)?,
            magnitude: most(|spline| spline.magnitude),
            span_extent: most(|spline| spline.span_extent),
            least_share: most(|spline| spline.least_share),
            loops,
            fill,
            axes,
            leaves,
            boxes,
        })
    }

    pub(super) fn is_filled(&self, turns: i64) -> bool {
        if self.fill == Fill::EvenOdd { turns % 2 != 0 } else { turns != 0 }
    }

    /// Gives `visit` each copy of a loop whose box meets `bounds`, and is one that the caller `may_meet`. `name` is the
    /// caller's for what is in `bounds`.
    pub(super) fn for_each_copy(
        &self,
        bounds: &Bounds,
        name: &str,
        may_meet: &dyn Fn(&Bounds) -> bool,
        visit: &mut dyn FnMut(LoopCopy) -> Result<()>,
    ) -> Result<()> {
        let Some(whole) = self.boxes.first() else { return Ok(()) };
        let [across, up] = self.axes.laps_to(whole, bounds, name)?;
        for laps in across.flat_map(|first| up.clone().map(move |second| [first, second])) {
            let shift = self.axes.shift(laps);
            Node::root(self.leaves.len()).descend(&mut |node| {
                let moved = self.boxes[node.index].mapped(|corner| corner + shift);
                if !(moved.is_near(bounds, 0.0) && may_meet(&moved)) {
                    return Ok(Next::Done);
                }
                if node.is_leaf() {
                    visit(LoopCopy { index: self.leaves[node.first], laps })?;
                }
                Ok(Next::Open)
            })?;
        }
        Ok(())
    }
}

impl std::fmt::Debug for Region {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("Region").field("loops", &self.loops.len()).field("fill", &self.fill).finish()
    }
}
