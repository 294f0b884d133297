//! The union of the parts that meet across a knot or a seam.
//!
//! A knot of one curve is a line of the (s, t) plane, and each part leaves a *link* where it touches such a
//! line. Neighbouring links are joined if the other curve stays near the knot's point between them.
//!
//! On closed curves the plane wraps round. The samples of a region are moved by whole laps so that they lie
//! in one piece, and a region that then meets itself is a loop.

use super::pair::{Contact, Pair};
use super::parts::{Parts, is_block};
use crate::curves::spline::span::Place;
use crate::error::Result;
use crate::numeric::memory;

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

#[derive(Clone, Copy)]
struct Link {
    /// Twice the knot's index, plus the index of its curve.
    line: i64,
    /// The stretch of the other curve.
    from: Place,
    to: Place,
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

/// The link of a part on a knot of curve `own`, unless it leads nowhere.
fn link(pair: &Pair, part: usize, own: usize, [first, last]: [&Contact; 2]) -> Option<Link> {
    let path = &pair.paths[own];
    let place = first.at[own];
    (place.is_on_knot() && !path.is_end(place)).then_some(())?;

    let knot = place.span + place.t as i64;
    let (line, shift) = match (pair.question.is_self, own, knot == path.count()) {
        (true, 1, true) => (0, Shift::MIRROR),
        // These have s = t, at the seam.
        (true, 0, true) => return None,
        (true, 1, false) if knot == 0 => return None,
        (_, _, true) => (own as i64, Shift { swaps: false, laps: [0, 1].map(|k| -i32::from(k == own)) }),
        (_, _, false) => (2 * knot + own as i64, Shift::default()),
    };
    Some(Link { line, from: first.at[1 - own], to: last.at[1 - own], part, shift })
}

/// Whether the other curve stays near the point of a knot's `line`, from one place to a later one.
fn is_bridged(pair: &Pair, line: i64, from: Place, to: Place) -> bool {
    if to.after(from) <= 0.0 || to.span - from.span > 1 {
        return to.after(from) <= 0.0;
    }

    let own = (line % 2) as usize;
    let knot = pair.paths[own].span(line / 2).origin;
    let point = pair.paths[own].own_curve(line / 2).point(0);
    let width = BRIDGE_WIDTH * pair.question.tolerance;
    let stays_near = |span: i64, start: f64, end: f64| {
        let curve = pair.paths[1 - own].curve(span, knot);
        start == end || curve.samples(start, end).all(|sample| (sample - point).norm_sqr() <= width * width)
    };
    match to.span == from.span {
        true => stays_near(from.span, from.t, to.t),
        false => stays_near(from.span, from.t, 1.0) && stays_near(to.span, 0.0, to.t),
    }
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

    fn collect_links(&mut self, pair: &Pair, parts: &Parts) -> Result<()> {
        self.links.clear();
        for (index, part) in parts.list.iter().enumerate() {
            let samples = &parts.samples[part.samples.clone()];
            let mut add = |own, ends| {
                link(pair, index, own, ends).map_or(Ok(()), |link| memory::push(&mut self.links, link))
            };
            if is_block(samples) {
                let edges = [(0, 0, 2), (0, 1, 3), (1, 0, 1), (1, 2, 3)];
                edges
                    .into_iter()
                    .try_for_each(|(own, first, last)| add(own, [&samples[first], &samples[last]]))?;
            } else {
                samples
                    .iter()
                    .try_for_each(|sample| add(0, [sample; 2]).and_then(|()| add(1, [sample; 2])))?;
            }
        }
        self.links.sort_unstable_by(|a, b| a.line.cmp(&b.line).then_with(|| a.from.order(&b.from)));
        Ok(())
    }

    /// Names each part's region, moves its samples to that region's laps, and sorts the parts by region.
    pub fn unite(&mut self, pair: &Pair, parts: &mut Parts) -> Result<()> {
        self.members.clear();
        memory::reserve(&mut self.members, parts.list.len())?;
        let alone = |parent| Member { parent, shift: Shift::default(), size: 1, closure: Loop::default() };
        self.members.extend((0..parts.list.len()).map(alone));

        // Along each line, a link is joined to the one before it that reaches furthest.
        self.collect_links(pair, parts)?;
        let Some(&(mut furthest)) = self.links.first() else { return Ok(()) };
        for index in 1..self.links.len() {
            let link = self.links[index];
            if link.line == furthest.line && is_bridged(pair, link.line, furthest.to, link.from) {
                self.join(furthest, link);
            }
            if link.line != furthest.line || link.to.order(&furthest.to).is_gt() {
                furthest = link;
            }
        }

        for (index, part) in parts.list.iter_mut().enumerate() {
            let (root, shift) = self.root(index);
            part.region = root;
            parts.samples[part.samples.clone()].iter_mut().for_each(|sample| shift.apply(pair, sample));
        }
        parts.list.sort_unstable_by_key(|part| (part.region, part.samples.start));
        Ok(())
    }

    pub fn closure(&self, region: usize) -> Loop {
        self.members[region].closure
    }
}
