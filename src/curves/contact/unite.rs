//! The union of the parts that meet across a knot or a seam.
//!
//! A knot of one curve is a line of the (s, t) plane, and each part leaves a *link* where it touches such a
//! line. Neighbouring links are joined if the other curve stays near the knot's point between them.
//!
//! On closed curves the plane wraps round. The samples of a region are moved by whole laps so that they lie
//! in one piece, and a region that then meets itself is a loop.

use super::pair::{Contact, Pair};
use super::parts::Parts;
use crate::curves::spline::span::Place;
use crate::error::Result;
use crate::geometry::bounds::Bounds;
use crate::geometry::tree::Node;
use crate::geometry::vector::Vector;
use crate::numeric::memory;
use crate::numeric::sort;

/// Links are joined if the gap between them stays under this many tolerances. Each may itself be a little
/// over one, and they were found by different methods.
const BRIDGE_WIDTH: f64 = 1.125;

/// A map of the (s, t) plane that moves no point of a curve: an exchange of s and t, which only a curve and
/// itself allow, and then whole laps.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Shift {
    pub swaps: bool,
    pub laps: [i32; 2],
}

impl Shift {
    /// From the far side of the seam to the near one, for a curve and itself: (s, t) becomes (t − period, s).
    pub const MIRROR: Self = Self { swaps: true, laps: [-1, 0] };

    fn then(self, next: Self) -> Self {
        let [a, b] = self.laps;
        let laps = if next.swaps { [b, a] } else { [a, b] };
        Self { swaps: self.swaps != next.swaps, laps: [laps[0] + next.laps[0], laps[1] + next.laps[1]] }
    }

    fn inverse(self) -> Self {
        let [a, b] = self.laps;
        Self { laps: if self.swaps { [-b, -a] } else { [-a, -b] }, ..self }
    }

    pub fn apply(self, pair: &Pair, contact: &mut Contact) {
        if self.swaps {
            *contact = contact.swapped();
        }
        (0..2).for_each(|k| contact.at[k].span += i64::from(self.laps[k]) * pair.paths[k].count());
    }
}

/// How a region closes on itself.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Loop {
    /// Whether it has no end along each curve.
    pub is_endless: [bool; 2],
    /// The laps of each curve in one circuit, if that takes A forward; otherwise zeros.
    pub laps: [i32; 2],
}

impl Loop {
    fn of(circuit: Shift) -> Self {
        let Shift { laps, swaps } = circuit;
        match swaps {
            // A closed curve that goes round twice: half a lap leads to the mirror image.
            true => Self { is_endless: [laps[0] + laps[1] != 0; 2], laps: [0; 2] },
            false => Self {
                is_endless: laps.map(|laps| laps != 0),
                laps: laps.map(|each| each * laps[0].signum()),
            },
        }
    }

    fn union(self, other: Self) -> Self {
        let is_endless = [0, 1].map(|k| self.is_endless[k] || other.is_endless[k]);
        Self { is_endless, laps: if self.laps[0] != 0 { self.laps } else { other.laps } }
    }
}

/// A knot of one curve, which is the start of a span.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Line {
    span: i64,
    curve: usize,
}

#[derive(Clone, Copy)]
struct Link {
    line: Line,
    /// On the other curve.
    place: Place,
    part: usize,
    /// From the part's coordinates to the line's.
    shift: Shift,
}

/// A part, in a union–find forest.
#[derive(Clone, Copy)]
struct Member {
    parent: usize,
    /// From its coordinates to its parent's.
    shift: Shift,
    /// These two hold for a root.
    size: usize,
    closure: Loop,
}

#[derive(Default)]
pub(super) struct Union {
    links: Vec<Link>,
    members: Vec<Member>,
}

/// The link of a part's sample on a knot of curve `own`, unless it leads nowhere.
fn link(pair: &Pair, part: usize, own: usize, sample: &Contact) -> Option<Link> {
    let path = &pair.paths[own];
    let place = sample.at[own];
    (place.is_on_knot() && !path.is_end(place)).then_some(())?;

    let knot = place.span + place.t as i64;
    let (line, shift) = match (pair.question.is_self, own, knot == path.count()) {
        (true, 1, true) => (Line { span: 0, curve: 0 }, Shift::MIRROR),
        // These have s = t, at the seam.
        (true, 0, true) => return None,
        (true, 1, false) if knot == 0 => return None,
        (_, _, true) => {
            (Line { span: 0, curve: own }, Shift { swaps: false, laps: [0, 1].map(|k| -i32::from(k == own)) })
        }
        (_, _, false) => (Line { span: knot, curve: own }, Shift::default()),
    };
    Some(Link { line, place: sample.at[1 - own], part, shift })
}

/// Whether the other curve stays near the point of a knot's `line`, from one place to a later one.
fn is_bridged(pair: &Pair, line: Line, from: Place, to: Place) -> bool {
    if to.after(from) <= 0.0 {
        return true;
    }

    let [own, other] = [&pair.paths[line.curve], &pair.paths[1 - line.curve]];
    let width = BRIDGE_WIDTH * pair.question.tolerance;
    // The diagonal of a ball's box is under four radii.
    if to.span > from.span + 1 && other.size(from.span + 1) > 4.0 * width {
        return false;
    }
    let origin = own.span(line.span).origin;
    let point = own.own_curve(line.span).point(0);
    let is_near = |offset: Vector| offset.norm_sqr() <= width * width;
    let stays_near = |span: i64, start: f64, end: f64| {
        start == end || other.curve(span, origin).samples(start, end).all(|sample| is_near(sample - point))
    };
    if to.span == from.span {
        return stays_near(from.span, from.t, to.t);
    }

    let is_node_near = |node: Node| match node.is_leaf() {
        true => stays_near(node.first as i64, 0.0, 1.0),
        false => is_near(other.bounds_of(node, origin).greatest_offset(&Bounds::at(point))),
    };
    stays_near(from.span, from.t, 1.0)
        && stays_near(to.span, 0.0, to.t)
        && (to.span == from.span + 1 || other.all_between(from, to, is_node_near))
}

impl Union {
    /// The root of a part, and the shift to its coordinates. Trees are joined by size, so they are shallow.
    fn root(&self, mut part: usize) -> (usize, Shift) {
        let mut shift = Shift::default();
        while self.members[part].parent != part {
            shift = shift.then(self.members[part].shift);
            part = self.members[part].parent;
        }
        (part, shift)
    }

    fn join(&mut self, first: Link, second: Link) {
        // The shifts from each root's coordinates to the line's.
        let mut roots = [first, second].map(|link| {
            let (root, to_root) = self.root(link.part);
            (root, to_root.inverse().then(link.shift))
        });
        if self.members[roots[0].0].size < self.members[roots[1].0].size {
            roots.reverse();
        }

        let [(large, of_large), (small, of_small)] = roots;
        let shift = of_small.then(of_large.inverse());
        if large == small {
            self.members[large].closure = self.members[large].closure.union(Loop::of(shift));
            return;
        }
        let Member { size, closure, .. } = self.members[small];
        self.members[small] = Member { parent: large, shift, size, closure };
        self.members[large].size += size;
        self.members[large].closure = self.members[large].closure.union(closure);
    }

    fn collect_links(&mut self, pair: &Pair, parts: &Parts<Contact>) -> Result<()> {
        self.links.clear();
        for (index, part) in parts.list.iter().enumerate() {
            for sample in &parts.samples[part.samples.clone()] {
                for link in [0, 1].map(|own| link(pair, index, own, sample)).into_iter().flatten() {
                    memory::push(&mut self.links, link)?;
                }
            }
        }
        self.links.sort_unstable_by(|a, b| a.line.cmp(&b.line).then_with(|| a.place.order(&b.place)));
        Ok(())
    }

    /// Names each part's region, moves its samples to that region's laps, and sorts the parts by region.
    pub fn unite(&mut self, pair: &Pair, parts: &mut Parts<Contact>) -> Result<()> {
        self.members.clear();
        memory::reserve(&mut self.members, parts.list.len())?;
        let alone = |parent| Member { parent, shift: Shift::default(), size: 1, closure: Loop::default() };
        self.members.extend((0..parts.list.len()).map(alone));

        self.collect_links(pair, parts)?;
        if self.links.is_empty() {
            return Ok(());
        }
        for index in 1..self.links.len() {
            let [last, link] = [self.links[index - 1], self.links[index]];
            if link.line == last.line && is_bridged(pair, link.line, last.place, link.place) {
                self.join(last, link);
            }
        }

        for (index, part) in parts.list.iter_mut().enumerate() {
            let (root, shift) = self.root(index);
            part.region = root;
            parts.samples[part.samples.clone()].iter_mut().for_each(|sample| shift.apply(pair, sample));
        }
        sort::sort_in_place_by_key(&mut parts.list, |part| (part.region, part.samples.start));
        Ok(())
    }

    pub fn closure(&self, region: usize) -> Loop {
        self.members[region].closure
    }
}
