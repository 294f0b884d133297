//! Seeds for every part of the contact that reaches no edge.
//!
//! Such a part has a point that is furthest in a fixed direction d. There the normals are parallel, or their product is across
//! d. So a pair of pieces is dropped once they are apart, or d·(n_A × n_B) keeps one sign over them. What is left is halved until
//! it holds one plain arc, or is nearly parallel and has its `field`.

use super::field::{Base, Field};
use super::meeting::{Meeting, Station};
use super::party::{Party, unresolved};
use super::solve::{Course, Gauge};
use crate::error::Result;
use crate::geometry::interval::Interval;
use crate::geometry::tree::Node;
use crate::geometry::vector::{Coordinates, Vector};
use crate::numeric::memory;
use crate::surfaces::patch::cone::Secants;
use crate::surfaces::patch::evaluate::Patch;
use crate::surfaces::patch::grid::{Rectangle, WHOLE};
use crate::surfaces::patch::piece::Piece;
use crate::surfaces::surface::strip::{Cell, Site};

/// The direction d. No model has a straight edge that is across it but by chance, and that would only take longer.
const UP: Vector = Coordinates([0.380_412_6, 0.567_143_3, 0.730_503_1]);
/// Tuning: clipping goes on while it leaves no more than this share of some parameter; and it leaves at least this share, so
/// that a piece keeps its directions.
const GOOD_CLIP: f64 = 0.5;
const LEAST_CLIP: f64 = 1.0 / 16.0;
/// Tuning: a piece is not clipped in a direction in which it is under this many tolerances long.
const THIN: f64 = 16.0;
/// Tuning: an arc is plain once its direction is known to within this tangent.
const PLAIN_ARC: f64 = 0.5;
/// Tuning: the field is tried once the normals are all within this sine of each other.
const NEARLY_PARALLEL: f64 = 0.75;
/// The steps that a pair of patches may take. A tangency along a border with no derivative takes 1/√tolerance.
const MAX_STEPS: usize = 1 << 20;

/// A station at which there may be a contact.
#[derive(Clone, Copy)]
pub(super) struct Seed {
    pub station: Station,
    pub cells: [Cell; 2],
    /// The area round it that is all within the tolerance.
    pub area: f64,
}

pub(super) struct Pairs<'a> {
    meeting: &'a Meeting<'a>,
    pieces: [Piece; 2],
    field: Field,
    pending: Vec<[Rectangle; 2]>,
    seeds: Vec<Seed>,
}

/// A patch of each party. A plane has none.
struct Couple<'a> {
    cells: [Cell; 2],
    a: Patch<'a>,
    b: Option<Patch<'a>>,
    /// Whether B's patch has one.
    has_pole: bool,
}

impl<'a> Pairs<'a> {
    pub fn find_seeds(meeting: &'a Meeting<'a>) -> Result<Vec<Seed>> {
        let mut pairs = Self {
            meeting,
            pieces: Default::default(),
            field: Field::default(),
            pending: Vec::new(),
            seeds: Vec::new(),
        };
        pairs.descend(
            meeting
                .parties
                .map(|party| Node::root(party.surface().map_or(1, |surface| surface.cells().count()))),
        )?;
        Ok(pairs.seeds)
    }

    fn descend(&mut self, nodes: [Node; 2]) -> Result<()> {
        let [Party::Surface { sheet, origin }, other] = self.meeting.parties else { return Ok(()) };
        let (own, tolerance) = (sheet.bounds(nodes[0], origin), self.meeting.tolerance);
        let mut larger = 0;
        match other {
            Party::Plane { point, axes }
                if (own.centre - point).dot(axes[2]).abs() > own.radius_along(axes[2]) + tolerance =>
            {
                return Ok(());
            }
            Party::Plane { .. } => {}
            Party::Surface { sheet, .. } => {
                let other = sheet.bounds(nodes[1], origin);
                let is_apart = |axis: &Vector| {
                    (own.centre - other.centre).dot(*axis).abs()
                        > own.radius_along(*axis) + other.radius_along(*axis) + tolerance
                };
                if own.axes.iter().chain(&other.axes).rev().any(is_apart) {
                    return Ok(());
                }
                larger = usize::from(other.half_widths.max_norm() > own.half_widths.max_norm());
            }
        }
        if let Some(party) = [larger, 1 - larger].into_iter().find(|&party| !nodes[party].is_leaf()) {
            return nodes[party].children().into_iter().try_for_each(|child| {
                self.descend(if party == 0 { [child, nodes[1]] } else { [nodes[0], child] })
            });
        }

        let cell = sheet.cell(nodes[0]);
        let mut couple =
            Couple { cells: [cell, [0; 2]], a: sheet.patch(cell, origin), b: None, has_pole: false };
        if let Party::Surface { sheet, .. } = other {
            couple.cells[1] = sheet.cell(nodes[1]);
            couple.b = Some(sheet.patch(couple.cells[1], origin));
            couple.has_pole = (0..4).map(|k| (k / 2, k % 2)).any(|(across, end)| {
                sheet.surface.has_pole[across][end]
                    && couple.cells[1][across] == end * (sheet.surface.strips[across].len() - 1)
            });
        }
        memory::push(&mut self.pending, [WHOLE; 2])?;
        for _ in 0..MAX_STEPS {
            let Some(rectangles) = self.pending.pop() else { return Ok(()) };
            self.step(&couple, rectangles)?;
        }
        Err(unresolved())
    }

    /// The station at these parameters of A's patch, with these of B's as its guess for a foot.
    fn station(&self, couple: &Couple, [on_a, on_b]: [[f64; 2]; 2]) -> Station {
        let [a, b] = &self.meeting.parties;
        let point = couple.a.at(on_a);
        let foot = match b {
            Party::Plane { point: origin, axes } => [0, 1].map(|k| (point - *origin).dot(axes[k])),
            _ => b.shares(Site { cell: couple.cells[1], at: on_b }),
        };
        Station::of(point, [a.shares(Site { cell: couple.cells[0], at: on_a }), foot])
    }

    fn sow(&mut self, couple: &Couple, at: [[f64; 2]; 2], area: f64) -> Result<()> {
        let seed = Seed { station: self.station(couple, at), cells: couple.cells, area };
        memory::push(&mut self.seeds, seed)
    }

    /// The range of a party's products with `direction`. For a plane, that is its normal.
    fn levels(&self, party: usize, direction: Vector) -> Interval {
        match self.meeting.parties[party] {
            Party::Plane { point, .. } => Interval::at(point.dot(direction)),
            Party::Surface { .. } => self.pieces[party].levels(direction),
        }
    }

    /// The mean normal of each piece, if it has one.
    fn normals(&self) -> [Option<Vector>; 2] {
        [0, 1].map(|party| match self.meeting.parties[party] {
            Party::Plane { axes, .. } => Some(axes[2]),
            Party::Surface { .. } => {
                self.pieces[party].chords()[0].cross(self.pieces[party].chords()[1]).direction()
            }
        })
    }

    /// The shares of each parameter outside which the pieces are apart.
    fn clipped(&self, parties: usize) -> Option<[Rectangle; 2]> {
        let (mut shares, normals) = ([WHOLE; 2], self.normals());
        for party in 0..parties {
            let (piece, chords) = (&self.pieces[party], self.pieces[party].chords());
            let within = |direction: Vector| self.levels(1 - party, direction).grown(self.meeting.tolerance);
            let of_other = normals[1 - party].map(|normal| (normal, within(normal)));
            for along in 0..2 {
                let sideways = normals[party]
                    .filter(|_| parties == 2)
                    .and_then(|normal| chords[1 - along].cross(normal).direction());
                for (direction, allowed) in
                    of_other.into_iter().chain(sideways.map(|direction| (direction, within(direction))))
                {
                    shares[party][along] =
                        shares[party][along].common(piece.clip(along, direction, allowed)?)?;
                }
                let own = &mut shares[party][along];
                *own = own.grown(0.5 * (LEAST_CLIP - own.width()).max(0.0)).within_unit();
                if chords[along].max_norm() * own.width() <= THIN * self.meeting.tolerance {
                    *own = Interval::UNIT;
                }
            }
        }
        Some(shares)
    }

    /// The products of each of four vectors that hold A's normals with each of four that hold B's.
    fn products(&self) -> Option<[Vector; 16]> {
        let normals = |party: usize| match self.meeting.parties[party] {
            Party::Plane { axes, .. } => Some([axes[2]; 4]),
            Party::Surface { .. } => Secants::of(&self.pieces[party], self.meeting.tolerance / 64.0)
                .map(|secants| secants.normals()),
        };
        let (of_a, of_b) = (normals(0)?, normals(1)?);
        Some(std::array::from_fn(|k| of_a[k / 4].cross(of_b[k % 4])))
    }

    /// Sows the arc of two pieces that hold one at most, in about this `direction`. Returns whether it was found near them.
    fn sow_arc(&mut self, couple: &Couple, rectangles: [Rectangle; 2], direction: Vector) -> Result<bool> {
        let guess = self.station(couple, rectangles.map(|rectangle| rectangle.map(|range| range.lerp(0.5))));
        let reach =
            self.pieces[0].chords().iter().map(|chord| chord.norm()).sum::<f64>() + self.meeting.tolerance;
        let Some((root, _)) = self.meeting.solve(Course::Crossing, Gauge::Level(direction), guess, reach)
        else {
            return Ok(false);
        };
        let is_near = |party: usize| {
            let corners = [0, 1].map(|end| {
                self.station(couple, rectangles.map(|rectangle| rectangle.map(|range| range.ends()[end])))
                    .on(party)
            });
            let range = |k: usize| Interval { start: corners[0][k], end: corners[1][k] };
            (0..2).all(|k| range(k).grown(range(k).width()).holds(root.station.on(party)[k]))
        };
        let is_found = is_near(0) && (couple.b.is_none() || is_near(1));
        if is_found {
            memory::push(&mut self.seeds, Seed { station: root.station, cells: couple.cells, area: 0.0 })?;
        }
        Ok(is_found)
    }

    /// Sows what the field of two pieces holds; or fails with the parameter of A to halve first, if one is known.
    fn sow_field(
        &mut self,
        couple: &Couple,
        rectangles: [Rectangle; 2],
    ) -> Result<std::result::Result<(), Option<usize>>> {
        let base = match (&couple.b, self.meeting.parties[1]) {
            (Some(other), _) => Base::Patch(other, rectangles[1]),
            (None, Party::Plane { point, axes }) => Base::Plane(point, axes[2]),
            (None, Party::Surface { .. }) => return Ok(Err(None)),
        };
        if let failure @ Err(_) =
            self.field.interpolate(&couple.a, rectangles[0], base, self.meeting.tolerance)?
        {
            return Ok(failure);
        }
        self.field
            .search(couple.b.is_some().then_some(rectangles[1]), self.meeting.tolerance)?
            .then_some(())
            .ok_or_else(unresolved)?;
        let [by_u, by_v] = self.pieces[0].chords();
        for index in 0..self.field.seeds.len() {
            let (at, foot, share) = self.field.seeds[index];
            self.sow(
                couple,
                [[0, 1].map(|k| rectangles[0][k].lerp(at[k])), foot],
                share * by_u.cross(by_v).norm(),
            )?;
        }
        Ok(Ok(()))
    }

    /// The parameter, from 0 to 3, along which a piece turns most; or if none does, is longest. `None` if all are specks.
    fn most_bent(&self, parties: usize) -> Option<usize> {
        let turn = |index: usize| {
            let piece = &self.pieces[index / 2];
            let ([a, b, c, d], bend) = (piece.corners(), piece.bend(index % 2));
            let length = [(b - a).norm().max((c - d).norm()), (d - a).norm().max((c - b).norm())];
            let (own, other) = (length[index % 2] + 2.0 * bend, length[1 - index % 2]);
            let twist = ((a - b) + (c - d)).norm() / (own + other);
            let turn = bend / own + 0.25 * twist * own / (own + other) + own / (64.0 * self.meeting.size);
            (own > self.meeting.tolerance / 4.0).then_some((turn.to_bits(), index))
        };
        (0..2 * parties).filter_map(turn).max().map(|found| found.1)
    }

    /// The parameter, from 0 to 3, along which a piece is longest.
    fn longest(&self, parties: usize) -> usize {
        (0..2 * parties).max_by_key(|index| self.pieces[index / 2].size(index % 2).to_bits()).unwrap_or(0)
    }

    fn step(&mut self, couple: &Couple, mut rectangles: [Rectangle; 2]) -> Result<()> {
        let (parties, tolerance) = (1 + usize::from(couple.b.is_some()), self.meeting.tolerance);
        self.pieces[0].load_patch(&couple.a, rectangles[0])?;
        couple.b.as_ref().map_or(Ok(()), |other| self.pieces[1].load_patch(other, rectangles[1]))?;
        let Some(shares) = self.clipped(parties) else { return Ok(()) };
        let products = self.products();
        // Pieces that are as nearly parallel as this may be in an area, even if they cross.
        let is_clear = |product: &Vector| product.norm() * self.meeting.band() > tolerance;
        if let Some(products) = products.filter(|products| products.iter().any(is_clear)) {
            let rises = products.map(|product| product.dot(UP));
            if rises.iter().all(|&rise| rise > 0.0) || rises.iter().all(|&rise| rise < 0.0) {
                return Ok(());
            }
            let direction = products.into_iter().sum::<Vector>().unit();
            let is_plain = products
                .iter()
                .all(|product| product.across(direction).norm() < PLAIN_ARC * product.dot(direction));
            if is_plain && self.sow_arc(couple, rectangles, direction)? {
                return Ok(());
            }
        }
        if shares.as_flattened().iter().any(|share| share.width() <= GOOD_CLIP) {
            return memory::push(
                &mut self.pending,
                [0, 1].map(|party| [0, 1].map(|k| rectangles[party][k].part(shares[party][k]))),
            );
        }

        // Pieces that are together as thin as the tolerance have one contact at most.
        let centres = rectangles.map(|rectangle| rectangle.map(|range| range.lerp(0.5)));
        let is_thin =
            |normal: Vector| self.levels(0, normal).union(self.levels(1, normal)).width() <= tolerance;
        let (is_flat, Some(mut index)) = (self.normals()[1].is_some_and(is_thin), self.most_bent(parties))
        else {
            return self.sow(couple, centres, 0.0);
        };
        if is_flat {
            let [by_u, by_v] = self.pieces[0].chords();
            return self.sow(couple, centres, by_u.cross(by_v).norm());
        }
        if products.is_some_and(|products| products.iter().all(|product| product.norm() <= NEARLY_PARALLEL)) {
            match self.sow_field(couple, rectangles)? {
                Ok(()) => return Ok(()),
                // Round a pole the feet are no polynomial, and the lines turn however flat the surface is.
                Err(_) if couple.has_pole => index = self.longest(parties),
                Err(along) => {
                    index = along
                        .filter(|&along| self.pieces[0].chords()[along].max_norm() > THIN * tolerance)
                        .unwrap_or(index)
                }
            }
        }
        for half in rectangles[index / 2][index % 2].halves() {
            rectangles[index / 2][index % 2] = half;
            memory::push(&mut self.pending, rectangles)?;
        }
        Ok(())
    }
}
