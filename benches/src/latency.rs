//! The slowest single call up to degree 30, over many inputs whose roots crowd.

use crate::inputs::{binomials, product, values, with_roots_inside};
use crate::measure::cost;
use agcd::{Basis, Options, Polynomial, RootFinder, Tolerance, Weighting};
use fastrand::Rng;

const INPUTS: u64 = 300;
/// Each call counts with its best time. Passes are far apart, so a busy spell of the host seldom slows them all.
const PASSES: usize = 3;
const MOST_DEGREE: usize = 30;

/// Inputs with a planted divisor, and the options to call with.
struct Case {
    polys: Vec<Vec<f64>>,
    /// The planted degree, if it is within the tolerance.
    common: Option<usize>,
    options: Options,
}

impl Case {
    /// Polynomials of one degree with half their roots in common, which may be multiple, under relative noise.
    fn crowded(seed: u64, count: usize, raised: usize) -> Self {
        let random = &mut Rng::with_seed(seed);
        let tolerance = [1e-14, 1e-10, 1e-6][seed as usize % 3];
        let degree = random.usize(10..=MOST_DEGREE) - raised;
        let highest_multiplicity = random.usize(1..=4);
        let mut extend = |mut poly: Vec<f64>, degree: usize| {
            while poly.len() <= degree {
                let factor = with_roots_inside(random, vec![1.0], 1);
                let multiplicity = random.usize(1..=highest_multiplicity).min(degree + 1 - poly.len());
                poly = (0..multiplicity).fold(poly, |poly, _| product(&poly, &factor));
            }
            poly
        };

        let divisor = extend(vec![1.0], degree / 2);
        let mut polys: Vec<_> = (0..count).map(|_| extend(divisor.clone(), degree)).collect();
        for poly in &mut polys {
            *poly = Polynomial::new(poly).unwrap().elevated(raised).unwrap().coefficients().to_vec();
            let changes = values(random, poly.len());
            poly.iter_mut().zip(changes).for_each(|(a, change)| *a *= 1.0 + 0.1 * tolerance * change);
        }
        let mut options = Options::new();
        options.set_tolerance(Tolerance::Relative(tolerance)).unwrap();
        Self { polys, common: Some(degree / 2), options }
    }

    fn pair(seed: u64) -> Self {
        Self::crowded(seed, 2, 0)
    }

    fn with(mut self, set: impl Fn(&mut Options) -> agcd::Result<&mut Options>) -> Self {
        set(&mut self.options).unwrap();
        self
    }

    fn with_fixed_degree(self) -> Self {
        let common = self.common.unwrap();
        self.with(|options| options.set_degree(common))
    }

    fn with_pinned_ends(mut self) -> Self {
        let mut weights = vec![1.0; self.polys[0].len()];
        weights[0] = f64::INFINITY;
        weights[self.polys[0].len() - 1] = f64::INFINITY;
        self.options.set_weights(0, &weights).unwrap();
        self
    }

    /// The same coefficients of (x/(1 − x))ᵏ.
    fn in_power_basis(mut self) -> Self {
        let scales = binomials(self.polys[0].len() - 1);
        self.polys
            .iter_mut()
            .for_each(|poly| poly.iter_mut().zip(&scales).for_each(|(a, scale)| *a *= scale));
        self.with(|options| Ok(options.set_basis(Basis::Power)))
    }

    /// Samples of cosines in place of the coefficients. These are near to many degrees.
    fn smooth(seed: u64) -> Self {
        let mut case = Self { common: None, ..Self::pair(seed) };
        let mut random = Rng::with_seed(seed);
        for poly in &mut case.polys {
            let rate = (1.0 + 9.0 * random.f64()) / poly.len() as f64;
            poly.iter_mut().enumerate().for_each(|(k, a)| *a = (rate * k as f64).cos());
        }
        case
    }

    fn gcd(&self) -> agcd::Result<agcd::Gcd> {
        agcd::gcd_of(&self.polys, &self.options)
    }

    /// The milliseconds of each call.
    fn times(&self) -> [f64; 4] {
        let (p, options) = (&self.polys[0], &self.options);
        let room = || [agcd::Root::default(); MOST_DEGREE];
        [
            milliseconds(|| (), |()| agcd::find_roots(p, options)),
            milliseconds(room, |mut room| agcd::real_roots(p, options, &mut room).map(drop)),
            milliseconds(|| (), |()| self.gcd()),
            milliseconds(|| self.gcd().unwrap(), |result| result.roots().map(drop)),
        ]
    }
}

/// The time of `call` on what `prepare` gives.
fn milliseconds<T, R>(prepare: impl Fn() -> T, call: impl Fn(T) -> agcd::Result<R>) -> f64 {
    let prepared = prepare();
    1e3 * cost(|| call(prepared).unwrap()).0
}

type Kind = (&'static str, fn(u64) -> Case);

const KINDS: [Kind; 15] = [
    ("2-norm", Case::pair),
    ("∞-norm", |seed| Case::pair(seed).with(|options| options.set_norm(f64::INFINITY))),
    ("1-norm", |seed| Case::pair(seed).with(|options| options.set_norm(1.0))),
    ("1.2-norm", |seed| Case::pair(seed).with(|options| options.set_norm(1.2))),
    ("3-norm", |seed| Case::pair(seed).with(|options| options.set_norm(3.0))),
    ("20-norm", |seed| Case::pair(seed).with(|options| options.set_norm(20.0))),
    ("Proportional weights", |seed| {
        Case::pair(seed).with(|options| Ok(options.set_weighting(Weighting::Proportional)))
    }),
    ("Pinned ends", |seed| Case::pair(seed).with_pinned_ends()),
    ("Fixed degree", |seed| Case::pair(seed).with_fixed_degree()),
    ("Root tolerance", |seed| {
        Case { common: None, ..Case::pair(seed) }.with(|options| options.set_tolerance(Tolerance::Root(0.01)))
    }),
    ("Pencil", |seed| Case::pair(seed).with(|options| Ok(options.set_root_finder(RootFinder::Pencil)))),
    ("Power basis", |seed| Case::pair(seed).in_power_basis()),
    ("Three inputs", |seed| Case::crowded(seed, 3, 0)),
    ("Raised by 4 degrees", |seed| Case::crowded(seed, 2, 4)),
    ("Smooth inputs", Case::smooth),
];

pub fn report() {
    println!("\n| Kind | Roots | Real roots | GCD | A GCD's roots | Under the planted degree |");
    println!("|---|--:|--:|--:|--:|--:|");
    let all = KINDS.map(|(_, case_of)| (0..INPUTS).map(case_of).collect::<Vec<Case>>());
    let mut best = vec![vec![[f64::INFINITY; 4]; INPUTS as usize]; KINDS.len()];
    for _ in 0..PASSES {
        for (case, best) in all.iter().flatten().zip(best.iter_mut().flatten()) {
            best.iter_mut().zip(case.times()).for_each(|(best, time)| *best = best.min(time));
        }
    }

    for (((kind, _), cases), times) in KINDS.iter().zip(all).zip(best) {
        print!("| {kind} |");
        for call in 0..times[0].len() {
            let mut times: Vec<f64> = times.iter().map(|each| each[call]).collect();
            times.sort_by(f64::total_cmp);
            print!(" {:.2} / {:.1} |", times[times.len() / 2], times[times.len() - 1]);
        }
        let is_under = |case: &Case| Some(usize::from(case.gcd().unwrap().degree() < case.common?));
        let under: Option<usize> = cases.iter().map(is_under).sum();
        println!(" {} |", under.map_or(String::new(), |count| count.to_string()));
    }
}
