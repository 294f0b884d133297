//! The best structure found for each number of distinct roots, and the moves between them.
//!
//! Where multiple roots crowd, the first structure that fits often gives one root a multiplicity that
//! belongs to its neighbour. No merge then fits. So structures that miss the tolerance are kept too, and
//! their cost guides a local search: merge near roots, or share their multiplicities in another way.

use super::fitter::{Effort, Fitted, Fitter, Structure, distinct, total};
use super::moments::regroupings;
use crate::algebra::fit::problem::Problem;
use crate::algebra::roots::Root;
use crate::error::Result;
use crate::numeric::sort::sort_by_number;
use std::collections::BTreeSet;

// These are tuning. They trade time against the share of crowded structures that is missed.

/// Structures kept for each number of distinct roots.
const RUNG_WIDTH: usize = 4;
/// A structure is kept if it costs under this many times the bound.
const NEAR_MISS: f64 = 1e3;
/// It replaces another if it costs under this share.
const CLEARLY_CHEAPER: f64 = 0.9;
/// A move removes at most this many distinct roots.
const LONGEST_MOVE: usize = 3;
/// Where costs guide it, the search stops after this much work, which is some milliseconds; or at low degree, at
/// this share of the call's.
const SEARCH_WORK: f64 = 3e7;
pub(super) const SEARCH_SHARE: f64 = 0.7;

/// Grouping takes about this many multiplications for each root, and replacing one group that many.
const GROUPING_WORK: usize = 4000;
const REPLACING_WORK: f64 = 8000.0;

#[derive(Clone)]
struct Entry {
    /// With its roots sorted.
    fitted: Fitted,
    has_moved: bool,
}

pub(super) struct Ladder<'a> {
    problem: &'a Problem<'a>,
    fitter: Fitter<'a>,
    degree: usize,
    /// By the number of distinct roots, and then by cost.
    rungs: Vec<Vec<Entry>>,
    /// The verified structure with the fewest distinct roots, and of those the cheapest.
    best: Option<Fitted>,
}

fn sorted(mut structure: Structure) -> Structure {
    sort_by_number(&mut structure, |root| root.re);
    structure
}

/// Sorted structures with the same pattern likely refine to the same roots.
fn pattern(structure: &[Root]) -> impl Iterator<Item = usize> {
    structure.iter().map(|root| 2 * root.multiplicity + usize::from(root.im == 0.0))
}

impl<'a> Ladder<'a> {
    pub fn new(problem: &'a Problem<'a>, is_divisor: bool, degree: usize) -> Self {
        let fitter = Fitter::new(problem, is_divisor);
        Self { problem, fitter, degree, rungs: vec![Vec::new(); degree + 1], best: None }
    }

    pub fn into_best(self) -> Option<Structure> {
        self.best.map(|best| best.roots)
    }

    fn fewest(&self) -> usize {
        self.best.as_ref().map_or(self.degree, |best| distinct(&best.roots))
    }

    fn keep(&mut self, mut fitted: Fitted) {
        let count = distinct(&fitted.roots);
        let is_better = |best: &Fitted| (count, fitted.cost) < (distinct(&best.roots), best.cost);
        if fitted.is_verified && self.best.as_ref().is_none_or(is_better) {
            self.best = Some(fitted.clone());
        }

        fitted.roots = sorted(fitted.roots);
        let rung = &mut self.rungs[count];
        if let Some(twin) =
            rung.iter().position(|other| pattern(&other.fitted.roots).eq(pattern(&fitted.roots)))
        {
            if fitted.cost >= CLEARLY_CHEAPER * rung[twin].fitted.cost {
                return;
            }
            rung.remove(twin);
        }
        let place = rung.partition_point(|other| other.fitted.cost <= fitted.cost);
        rung.insert(place, Entry { fitted, has_moved: false });
        rung.truncate(RUNG_WIDTH);
    }

    /// Fits `guess`, and returns whether it is within the tolerance.
    pub fn offer(&mut self, guess: &[Root]) -> Result<bool> {
        // Underflow can leave a root without its conjugate, and a structure with the wrong degree.
        if total(guess) != self.degree {
            return Ok(false);
        }
        let to_beat = match self.rungs[distinct(guess)].get(RUNG_WIDTH - 1) {
            Some(last) => CLEARLY_CHEAPER * last.fitted.cost,
            None => NEAR_MISS * self.problem.largest_cost(),
        };
        let fitted = self.fitter.fit(guess, to_beat)?.filter(|fitted| total(&fitted.roots) == self.degree);
        let is_verified = fitted.as_ref().is_some_and(|fitted| fitted.is_verified);
        fitted.into_iter().for_each(|fitted| self.keep(fitted));
        Ok(is_verified)
    }

    /// The cheapest structure not yet moved from, on the best's rung or, where costs guide, one near it.
    fn next_start(&mut self) -> Option<Structure> {
        let fewest = self.fewest();
        let rungs = [fewest, fewest - 1, self.degree.min(fewest + 1), fewest.saturating_sub(2)];
        let (width, rungs) =
            if self.fitter.ranks_guesses() { (RUNG_WIDTH, &rungs[..]) } else { (1, &rungs[..1]) };
        let mut places = (0..width).flat_map(|place| rungs.iter().map(move |&count| (count, place)));
        let (count, place) = places
            .find(|&(count, place)| self.rungs[count].get(place).is_some_and(|entry| !entry.has_moved))?;

        let entry = &mut self.rungs[count][place];
        entry.has_moved = true;
        Some(entry.fitted.roots.clone())
    }

    /// Searches on from the structures offered and the `simple` one, down to `least` distinct roots.
    pub fn search(&mut self, simple: Structure, least: usize) -> Result<()> {
        let offered = self.best.as_ref().map(|best| best.roots.clone());
        self.keep(Fitted { roots: simple, cost: 0.0, is_verified: false });
        self.fitter.effort = Effort::Verdict;
        self.make_moves(least)?;

        // Only the winner is worth its nearest fit.
        self.fitter.effort = Effort::Nearest;
        if let Some(best) = self.best.as_mut().filter(|best| Some(&best.roots) != offered.as_ref())
            && let Some(nearest) = self.fitter.fit(&best.roots, f64::INFINITY)?
            && nearest.is_verified
            && total(&nearest.roots) == self.degree
            && distinct(&nearest.roots) <= distinct(&best.roots)
        {
            *best = nearest;
        }
        Ok(())
    }

    fn make_moves(&mut self, least: usize) -> Result<()> {
        let is_guided = self.fitter.ranks_guesses();
        let hurried = self.problem.hurried(SEARCH_SHARE);
        let hurried = if is_guided { hurried.for_at_most(SEARCH_WORK) } else { hurried };
        let is_late = || hurried.is_exhausted();

        // No pattern is tried twice, and each try spends work, so this ends.
        let mut tried: BTreeSet<Vec<usize>> = BTreeSet::new();
        while self.fewest() > least
            && !is_late()
            && let Some(start) = self.next_start()
        {
            let fewest = self.fewest();
            let wanted = match is_guided {
                true => least.max(fewest.min(distinct(&start)).saturating_sub(LONGEST_MOVE))..=fewest + 1,
                false => least..=fewest - 1,
            };
            self.problem.spend((GROUPING_WORK * distinct(&start)) as f64);
            'moves: for guesses in regroupings(&start) {
                self.problem.spend(REPLACING_WORK);
                for guess in
                    guesses?.into_iter().filter(|guess| wanted.contains(&distinct(guess))).map(sorted)
                {
                    if is_late() {
                        return Ok(());
                    }
                    if pattern(&guess).ne(pattern(&start)) && tried.insert(pattern(&guess).collect()) {
                        self.offer(&guess)?;
                    }
                    if self.fewest() < fewest {
                        break 'moves;
                    }
                }
            }
        }
        Ok(())
    }
}
