//! The GCD benchmarks of Zeng and of Bourne, built from their definitions:
//! `cargo run --release --example published`. docs/accuracy.md sets the output beside their figures.

#[path = "../tests/common/mod.rs"]
mod common;

use agcd::{Basis, Options, Result, Tolerance, Weighting};
use common::polynomials::{norm, options, product, with_roots};
use fastrand::Rng;

/// Roots with their multiplicities.
type Roots = &'static [(f64, usize)];

fn real(basis: Basis, roots: &[(f64, usize)]) -> Vec<f64> {
    with_roots(basis, &roots.iter().map(|&(x, multiplicity)| (x, 0.0, multiplicity)).collect::<Vec<_>>())
}

/// Prints the degree found, the distance between the unit vectors of the two divisors, and the
/// largest error of a coefficient relative to itself (if not 0), with the last ones equal.
fn row(name: &str, [p, q, exact]: [&[f64]; 3], options: &Options) -> Result<()> {
    let result = agcd::gcd(p, q, options)?;
    print!("| {name} | {} | {} |", exact.len() - 1, result.degree());
    let found = result.coefficients()?;
    if found.len() != exact.len() {
        println!(" | |");
        return Ok(());
    }
    let scale = exact[exact.len() - 1] / found[found.len() - 1];
    let own = norm(2.0, found).copysign(scale);
    let other = norm(2.0, exact);
    let apart: Vec<f64> = found.iter().zip(exact).map(|(a, b)| a / own - b / other).collect();
    let each: Vec<f64> = found
        .iter()
        .zip(exact)
        .map(|(a, b)| (a * scale - b) / if *b == 0.0 { 1.0 } else { b.abs() })
        .collect();
    println!(" {:.1e} | {:.1e} |", norm(2.0, &apart), norm(f64::INFINITY, &each));
    Ok(())
}

/// Zeng's weights: the smaller of 1 and 1/|pᵢ|.
fn as_zeng(polys: [&[f64]; 2], tolerance: f64) -> Result<Options> {
    let mut options = options(Basis::Power, Tolerance::Absolute(tolerance));
    for (which, p) in polys.iter().enumerate() {
        options.set_weights(which, &p.iter().map(|a| 1.0 / a.abs().max(1.0)).collect::<Vec<_>>())?;
    }
    Ok(options)
}

fn zeng() -> Result<()> {
    let exact_case =
        |name: String, polys: [&[f64]; 3]| row(&name, polys, &as_zeng([polys[0], polys[1]], 1e-12)?);
    for n in [6, 10, 16, 18, 20] {
        let arc = |radius: f64, first: usize| {
            let angles = (first..first + n / 2).map(|j| j as f64 * std::f64::consts::PI / n as f64);
            angles.map(|angle| (radius * angle.cos(), radius * angle.sin(), 1)).collect::<Vec<_>>()
        };
        let [p, q] = [arc(1.5, 1), arc(0.5, n / 2 + 1)]
            .map(|own| with_roots(Basis::Power, &[arc(0.5, 1), own].concat()));
        exact_case(format!("Zeng 1, n = {n}"), [&p, &q, &with_roots(Basis::Power, &arc(0.5, 1))])?;
    }
    let mut random = Rng::with_seed(1);
    for n in [50, 200, 500, 2000] {
        let divisor: Vec<f64> =
            (0..=n).map(|k| if k == n { 1.0 } else { f64::from(random.i32(-5..=5)) }).collect();
        let [p, q] = [&[1.0; 4][..], &[1.0, -1.0, 1.0, -1.0, 1.0]]
            .map(|cofactor| product(Basis::Power, &[&divisor, cofactor]));
        exact_case(format!("Zeng 3, n = {n}"), [&p, &q, &divisor])?;
    }
    for powers in [[3, 2, 1, 0], [5, 3, 2, 1], [9, 6, 4, 2], [20, 14, 10, 5], [100, 60, 40, 20]] {
        let less =
            |by: usize| real(Basis::Power, &[0, 1, 2, 3].map(|k| (k as f64 + 1.0, powers[k].max(by) - by)));
        let p = less(0);
        let derivative: Vec<f64> = p.iter().enumerate().skip(1).map(|(k, a)| k as f64 * a).collect();
        exact_case(format!("Zeng 6, {powers:?}"), [&p, &derivative, &less(1)])?;
    }
    Ok(())
}

/// Zeng's test 2 has a different GCD at each tolerance.
fn ladder() -> Result<()> {
    let [p, q] = [0.0, 1.0].map(|shift| {
        real(
            Basis::Power,
            &(1..=10)
                .map(|j| (f64::from(j) * 0.5 * (-1f64).powi(j) - shift * 0.1f64.powi(j), 1))
                .collect::<Vec<_>>(),
        )
    });
    print!("\nZeng 2, degree at each tolerance:");
    for digits in 2..=10 {
        print!(" 1e-{digits}: {};", agcd::gcd(&p, &q, &as_zeng([&p, &q], 0.1f64.powi(digits))?)?.degree());
    }
    println!();
    Ok(())
}

fn bourne() -> Result<()> {
    const V: Roots = &[(0.99, 4), (2.12, 1), (1.2, 3)];
    const U: Roots = &[(0.1, 1), (0.82, 3), (-0.27, 3), (1.46, 2)];
    // Each example's number, its divisor, and its two cofactors.
    let examples: [(u32, Roots, Roots, Roots); 7] = [
        (
            2,
            &[(0.1, 3), (0.8, 2)],
            &[(0.1, 1), (0.3, 2), (0.5, 2), (0.7, 3), (2.5, 3), (3.4, 3)],
            &[(0.85, 4), (0.9, 4), (1.1, 3)],
        ),
        (3, &[(0.1, 2), (0.56, 4), (0.75, 3), (1.37, 3)], U, V),
        (5, &[(1.2, 4), (-4.7562, 2)], &[(-1.234, 3)], &[(0.5, 3)]),
        (6, &[(1.2, 14), (-4.7562, 2)], &[(1.5, 10)], &[(0.5, 7), (-1.9, 5)]),
        (7, &[(1.2, 14), (-4.7562, 2)], &[(1.9, 10), (0.2, 4)], &[(0.5, 7), (-0.9, 15)]),
        (8, &[(0.1, 2), (0.56, 8), (0.75, 3), (1.37, 3)], U, V),
        (9, &[(0.1, 2), (0.56, 8), (0.75, 10), (1.37, 3)], &[(0.1, 4), (0.82, 3), (-0.27, 3), (1.46, 2)], V),
    ];
    let mut random = Rng::with_seed(2);
    let mut options = options(Basis::Bernstein, Tolerance::Relative(1e-7));
    options.set_weighting(Weighting::Proportional);
    for (number, common, first, second) in examples {
        let noisy = |own: Roots| {
            real(Basis::Bernstein, &[common, own].concat())
                .iter()
                .map(|a| a * (1.0 + 1e-7 * (random.f64() - 0.5)))
                .collect()
        };
        let [p, q]: [Vec<f64>; 2] = [first, second].map(noisy);
        row(&format!("Bourne {number}"), [&p, &q, &real(Basis::Bernstein, common)], &options)?;
    }
    Ok(())
}

fn main() -> Result<()> {
    println!("| Problem | Degree | Found | Direction error | Coefficient error |\n|---|--:|--:|--:|--:|");
    zeng()?;
    bourne()?;
    ladder()
}
