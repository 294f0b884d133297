//! An experiment like Table 1 of the paper, on seeded input: `cargo run --release --example table1`.
//!
//! P and Q have random roots in [0, 1]. About half of those of Q are within σ of one of P.

use agcd::{Options, Polynomial, Result, Tolerance};

const SIGMA: f64 = 0.005;

fn with_roots(roots: &[f64]) -> Result<Polynomial> {
    roots.iter().try_fold(Polynomial::new(&[1.0])?, |p, &x| p.product(&Polynomial::new(&[-x, 1.0 - x])?))
}

fn main() -> Result<()> {
    let mut random = fastrand::Rng::with_seed(1);
    let mut options = Options::new();
    options.set_tolerance(Tolerance::Root(SIGMA))?;
    println!("degree  GCD  |P - P~|   rho(P, P~)  |Q - Q~|   rho(Q, Q~)");
    for degree in [2, 4, 6, 7, 10] {
        let own: Vec<f64> = (0..degree).map(|_| random.f64()).collect();
        let other: Vec<f64> = (0..degree)
            .map(|k| if k % 2 == 0 { own[k] + SIGMA * random.f64() } else { random.f64() })
            .collect();
        let result =
            agcd::gcd(with_roots(&own)?.coefficients(), with_roots(&other)?.coefficients(), &options)?;
        print!("{degree:6} {:4}", result.degree());
        for which in 0..2 {
            print!("  {:<9.2e}  {:<10.2e}", result.distance(which)?, result.root_distance(which)?);
        }
        println!();
    }
    Ok(())
}
