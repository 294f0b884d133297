//! Polynomials with planted roots, and exact products.

use super::{random_values, uniform};
use agcd::{Basis, Options, Root, Tolerance};
use fastrand::Rng;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Float, ToPrimitive};

fn scales(basis: Basis, len: usize) -> Vec<BigInt> {
    let mut row = vec![BigInt::from(1); len];
    for k in (1..len).filter(|_| basis == Basis::Bernstein) {
        row[k] = &row[k - 1] * (len - k) / k;
    }
    row
}

/// A product's coefficients times their scales, as integers over 2^`bits`.
struct Exact {
    terms: Vec<BigInt>,
    bits: usize,
}

impl Exact {
    fn product(basis: Basis, factors: &[&[f64]]) -> Self {
        let mut product = Self { terms: vec![1.into()], bits: 0 };
        for factor in factors {
            let parts: Vec<_> = factor.iter().map(|x| x.integer_decode()).collect();
            let least = parts.iter().filter(|part| part.0 != 0).fold(0, |least, part| part.1.min(least));
            let mut terms = vec![BigInt::ZERO; product.terms.len() + factor.len() - 1];
            for (j, ((mantissa, exponent, sign), scale)) in
                parts.into_iter().zip(scales(basis, factor.len())).enumerate()
            {
                let term = (scale * mantissa * sign) << (exponent - least).max(0);
                product.terms.iter().enumerate().for_each(|(i, own)| terms[i + j] += own * &term);
            }
            product = Self { terms, bits: product.bits + least.unsigned_abs() as usize };
        }
        product
    }

    fn rounded(self, basis: Basis) -> Vec<f64> {
        let scales = scales(basis, self.terms.len());
        self.terms
            .into_iter()
            .zip(scales)
            .map(|(term, scale)| BigRational::new_raw(term, scale << self.bits).to_f64().unwrap())
            .collect()
    }
}

/// The product, rounded once.
pub fn product(basis: Basis, factors: &[&[f64]]) -> Vec<f64> {
    Exact::product(basis, factors).rounded(basis)
}

/// `p` − `g` × `u`, exactly and then rounded.
pub fn residual(basis: Basis, p: &[f64], g: &[f64], u: &[f64]) -> Vec<f64> {
    assert_eq!(p.len() + 1, g.len() + u.len());
    let own = Exact::product(basis, &[p]);
    let other = Exact::product(basis, &[g, u]);
    let terms = own.terms.iter().zip(&other.terms).map(|(a, b)| (a << other.bits) - (b << own.bits));
    Exact { terms: terms.collect(), bits: own.bits + other.bits }.rounded(basis)
}

/// The polynomial with the roots (re, im, multiplicity) and their conjugates.
pub fn with_roots(basis: Basis, roots: &[(f64, f64, usize)]) -> Vec<f64> {
    let factor = |&(re, im, multiplicity): &(f64, f64, usize)| {
        let square = re * re + im * im;
        let factor = match (basis, im == 0.0) {
            (Basis::Bernstein, true) => vec![-re, 1.0 - re],
            (Basis::Bernstein, false) => vec![square, square - re, square - 2.0 * re + 1.0],
            (_, true) => vec![-re, 1.0],
            (_, false) => vec![square, -2.0 * re, 1.0],
        };
        vec![factor; multiplicity]
    };
    let factors: Vec<Vec<f64>> = roots.iter().flat_map(factor).collect();
    product(basis, &factors.iter().map(Vec::as_slice).collect::<Vec<_>>())
}

pub fn with_real_roots(roots: &[f64]) -> Vec<f64> {
    with_roots(Basis::Bernstein, &roots.iter().map(|&re| (re, 0.0, 1)).collect::<Vec<_>>())
}

pub fn norm(r: f64, values: &[f64]) -> f64 {
    let top = values.iter().fold(0.0, |top, x| x.abs().max(top));
    if r.is_infinite() || top == 0.0 {
        top
    } else {
        top * values.iter().map(|x| (x.abs() / top).powf(r)).sum::<f64>().powf(1.0 / r)
    }
}

pub fn options(basis: Basis, tolerance: Tolerance) -> Options {
    let mut options = Options::new();
    options.set_basis(basis).set_tolerance(tolerance).unwrap();
    options
}

/// The distance from `p` to the nearest polynomial that has just these roots, over ‖p‖, in the 2-norm.
pub fn backward_error(basis: Basis, p: &[f64], roots: &[Root]) -> f64 {
    let upper: Vec<_> = roots
        .iter()
        .filter(|root| root.im >= 0.0)
        .map(|root| (root.re, root.im, root.multiplicity))
        .collect();
    let lowest = with_roots(basis, &upper);
    let one: Vec<f64> =
        (0..=p.len() - lowest.len()).map(|k| f64::from(k == 0 || basis == Basis::Bernstein)).collect();
    let near = product(basis, &[&lowest, &one]);

    let size = norm(2.0, &near);
    let scale = p.iter().zip(&near).map(|(a, b)| a * (b / size)).sum::<f64>() / size;
    norm(2.0, &p.iter().zip(&near).map(|(a, b)| a - scale * b).collect::<Vec<_>>()) / norm(2.0, p)
}

/// The value of a Bernstein polynomial at `x`, exactly and then rounded.
pub fn exact_value(p: &[f64], x: f64) -> f64 {
    let Exact { terms, bits } = Exact::product(Basis::Bernstein, &[p]);
    let (part, whole) = BigRational::from_float(x).unwrap().into_raw();
    let (mut sum, mut power) = (BigInt::ZERO, BigInt::from(1));
    for term in &terms {
        sum = sum * (&whole - &part) + term * &power;
        power *= &part;
    }
    BigRational::new_raw(sum, whole.pow(p.len() as u32 - 1) << bits).to_f64().unwrap()
}

/// Moves `p` by `share` of its r-norm.
pub fn add_noise(random: &mut Rng, p: &mut [f64], r: f64, share: f64) {
    let change = random_values(random, p.len());
    let scale = share * norm(r, p) / norm(r, &change);
    p.iter_mut().zip(change).for_each(|(a, x)| *a += scale * x);
}

pub fn random_basis(random: &mut Rng) -> Basis {
    [Basis::Bernstein, Basis::Power][random.usize(0..2)]
}

/// `divisor` times `count` random polynomials up to degree 6.
pub fn multiples(random: &mut Rng, basis: Basis, divisor: &[f64], count: usize) -> Vec<Vec<f64>> {
    let multiple = |_| {
        let len = random.usize(1..8);
        product(basis, &[divisor, &random_values(random, len)])
    };
    (0..count).map(multiple).collect()
}

/// A root, with its conjugate, and its multiplicity.
pub type Planted = (f64, f64, usize);

/// Roots at least 0.15 apart, of multiplicity up to `most`.
pub fn plant(random: &mut Rng, count: usize, most: usize) -> Vec<Planted> {
    let mut places = [-0.4, -0.15, 0.1, 0.35, 0.6, 0.85, 1.1, 1.35];
    random.shuffle(&mut places);
    let mut root = |place: &f64| {
        (
            place + uniform(random, 0.0, 0.1),
            if random.usize(0..4) == 0 { uniform(random, 0.2, 0.6) } else { 0.0 },
            random.usize(1..=most),
        )
    };
    places[..count].iter().map(&mut root).collect()
}

/// Two Bernstein polynomials with relative noise whose common roots are multiple; their degree, and the noise.
pub fn pair_with_multiple_roots(random: &mut Rng) -> ([Vec<f64>; 2], usize, f64) {
    let places: Vec<f64> = (0..random.usize(1..5)).map(|_| uniform(random, -0.3, 1.3)).collect();
    let mut with_multiplicities =
        |least| places.iter().map(|&x| (x, 0.0, random.usize(least..least + 3))).collect::<Vec<_>>();
    let common = with_multiplicities(1);
    let extra = with_multiplicities(0);
    let divisor = with_roots(Basis::Bernstein, &common);
    let other =
        with_real_roots(&(0..random.usize(0..5)).map(|_| uniform(random, -0.3, 1.3)).collect::<Vec<_>>());
    let mut polys = [with_roots(Basis::Bernstein, &extra), other]
        .map(|cofactor| product(Basis::Bernstein, &[&divisor, &cofactor]));
    let noise = 10f64.powf(uniform(random, -13.0, -4.0));
    polys.iter_mut().for_each(|p| add_noise(random, p, 2.0, noise));
    (polys, divisor.len() - 1, noise)
}

/// Whether the roots `found` are those `planted`, each `within` a share of its size.
pub fn are_planted(found: &[Root], planted: &[Planted], within: f64) -> bool {
    let mut expected: Vec<Planted> =
        planted.iter().flat_map(|&(re, im, m)| [(re, -im, m), (re, im, m)]).collect();
    expected.dedup();
    expected.sort_by(|a, b| a.partial_cmp(b).unwrap());
    let agree = |(root, &(re, im, m)): (&Root, &Planted)| {
        root.multiplicity == m
            && (root.im == 0.0) == (im == 0.0)
            && (root.re - re).hypot(root.im - im) <= within * re.hypot(im)
    };
    found.len() == expected.len() && found.iter().zip(&expected).all(agree)
}

#[track_caller]
pub fn assert_roots(found: &[Root], planted: &[Planted], within: f64) {
    assert!(are_planted(found, planted, within), "{found:?} is not {planted:?}");
}
