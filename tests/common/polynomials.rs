//! Polynomials with planted roots, and exact products.

use agcd::{Basis, Options, Tolerance};
use num_rational::BigRational as Exact;
use num_traits::{ToPrimitive, Zero};

fn scales(basis: Basis, len: usize) -> Vec<Exact> {
    let mut row = vec![Exact::from_integer(1.into()); len];
    for k in (1..len).filter(|_| basis == Basis::Bernstein) {
        row[k] = &row[k - 1] * Exact::new((len - k).into(), k.into());
    }
    row
}

fn exact(values: &[f64]) -> Vec<Exact> {
    values.iter().map(|&x| Exact::from_float(x).expect("a finite number")).collect()
}

fn exact_product(basis: Basis, factors: &[&[f64]]) -> Vec<Exact> {
    let mut product = exact(&[1.0]);
    for factor in factors {
        let mut next = vec![Exact::zero(); product.len() + factor.len() - 1];
        for (j, term) in
            exact(factor).into_iter().zip(scales(basis, factor.len())).map(|(a, scale)| a * scale).enumerate()
        {
            product.iter().enumerate().for_each(|(i, own)| next[i + j] += own * &term);
        }
        product = next;
    }
    let scales = scales(basis, product.len());
    product.into_iter().zip(scales).map(|(c, scale)| c / scale).collect()
}

/// The product, rounded once.
pub fn product(basis: Basis, factors: &[&[f64]]) -> Vec<f64> {
    exact_product(basis, factors).iter().map(|c| c.to_f64().unwrap()).collect()
}

/// `p` − `g` × `u`, exactly and then rounded.
pub fn residual(basis: Basis, p: &[f64], g: &[f64], u: &[f64]) -> Vec<f64> {
    assert_eq!(p.len() + 1, g.len() + u.len());
    exact(p).iter().zip(exact_product(basis, &[g, u])).map(|(a, b)| (a - b).to_f64().unwrap()).collect()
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
