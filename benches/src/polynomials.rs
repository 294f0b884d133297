//! Races on polynomials.

use crate::inputs::{binomials, planted_pair, power_product, product, values, with_roots_inside};
use crate::measure::Table;
use crate::native;
use agcd::{Basis, Options, Root};
use fastrand::Rng;

/// Right: every root has a componentwise backward error under 10⁻¹².
pub fn roots(table: &mut Table) {
    let mut random = Rng::with_seed(1);
    let mut options = Options::new();
    options.set_basis(Basis::Power);
    for degree in [4, 10, 20, 50, 200] {
        let Some(gsl) = native::gsl_roots(degree) else { return };
        let inputs: Vec<Vec<f64>> =
            (0..20_000 / (degree * degree) + 4).map(|_| values(&mut random, degree + 1)).collect();
        let ours = |p: &Vec<f64>, answer: &mut Vec<f64>| {
            answer.extend(agcd::find_roots(p, &options).unwrap().iter().flat_map(|root| [root.re, root.im]));
        };
        let is_root = |p: &[f64], z: &[f64]| {
            let step = |(re, im, sum): (f64, f64, f64), a: &f64| {
                (re * z[0] - im * z[1] + a, re * z[1] + im * z[0], sum * z[0].hypot(z[1]) + a.abs())
            };
            let (re, im, sum) = p.iter().rev().fold((0.0, 0.0, 0.0), step);
            !sum.is_finite() || re.hypot(im) <= 1e-12 * sum
        };
        let is_right = |p: &Vec<f64>, answer: &[f64]| {
            answer.len() == 2 * degree && answer.chunks(2).all(|z| is_root(p, z))
        };
        table.race(
            (format!("All roots, degree {degree}"), "GSL"),
            &inputs,
            ours,
            |p, answer| gsl(p, answer),
            is_right,
        );
    }
}

/// Each gets the same polynomials in its own basis. Right: one root fewer than the degree.
pub fn double_roots(table: &mut Table) {
    let mut random = Rng::with_seed(13);
    let options = Options::new();
    for degree in [4, 10, 20] {
        let Some(gsl) = native::gsl_roots(degree) else { return };
        // The scaled coefficients are those of a polynomial in x/(1 − x).
        let make = |_| {
            let factor = with_roots_inside(&mut random, vec![1.0], 1);
            let p = product(&product(&factor, &factor), &values(&mut random, degree - 1));
            [p.iter().zip(binomials(degree)).map(|(a, binomial)| a * binomial).collect(), p]
        };
        let inputs: Vec<[Vec<f64>; 2]> = (0..100_000 / (degree * degree)).map(make).collect();
        let distinct = |answer: &[f64]| {
            let roots = answer.as_chunks::<2>().0;
            (0..roots.len()).filter(|&k| !roots[..k].contains(&roots[k])).count()
        };
        table.race(
            (format!("All roots, degree {degree}, one double"), "GSL"),
            &inputs,
            |[_, p], answer| {
                answer
                    .extend(agcd::find_roots(p, &options).unwrap().iter().flat_map(|root| [root.re, root.im]))
            },
            |[p, _], answer| gsl(p, answer),
            |_, answer| distinct(answer) == degree - 1,
        );
    }
}

/// The peer only counts the small singular values of the Sylvester matrix. Right: the planted degree, or
/// more where crowded roots are within the tolerance of more.
pub fn gcds(table: &mut Table) {
    let mut random = Rng::with_seed(2);
    let [exact, noisy, largest, inside] = ["", ", noisy", ", noisy, ∞-norm", ", roots in [0, 1]"];
    let kinds = [(4, exact), (20, exact), (100, exact), (4, noisy), (10, noisy), (20, noisy), (10, largest)];
    for (degree, kind) in kinds.into_iter().chain([4, 10, 20].map(|degree| (degree, inside))) {
        let size = 2 * degree;
        let Some(mut singular_values) = native::lapack_singular_values(size) else { return };
        let mut options = Options::new();
        options.set_norm(if kind == largest { f64::INFINITY } else { 2.0 }).unwrap();
        let make = |_| match kind == inside {
            false => planted_pair(&mut random, degree, degree / 2, if kind == exact { 0.0 } else { 1e-11 }),
            true => {
                let divisor = with_roots_inside(&mut random, vec![1.0], degree / 2);
                [0; 2].map(|_| with_roots_inside(&mut random, divisor.clone(), degree / 2))
            }
        };
        let inputs: Vec<_> = (0..40_000 / (degree * degree) + 4).map(make).collect();
        let ours = |[p, q]: &[Vec<f64>; 2], answer: &mut Vec<f64>| {
            answer.push(agcd::gcd(p, q, &options).unwrap().degree() as f64)
        };
        let scales = [degree, degree - 1, size - 1].map(binomials);
        let theirs = |pair: &[Vec<f64>; 2], answer: &mut Vec<f64>| {
            let mut matrix = vec![0.0; size * size];
            for (index, column) in matrix.chunks_mut(size).enumerate() {
                let p = &pair[index / degree];
                let j = index % degree;
                (0..=degree)
                    .for_each(|i| column[i + j] = p[i] * scales[0][i] * scales[1][j] / scales[2][i + j]);
            }
            let sigma = singular_values(&mut matrix);
            answer.push(sigma.iter().filter(|&&value| value < 1e-10 * sigma[0]).count() as f64);
        };
        table.race(
            (format!("GCD, degree {degree}{kind}"), "LAPACK SVD"),
            &inputs,
            ours,
            theirs,
            |_, answer| {
                answer[0] == (degree / 2) as f64 || (kind == inside && answer[0] > (degree / 2) as f64)
            },
        );
    }
}

/// One polynomial in both bases, and its distinct roots on [0, 1].
struct Planted<const LEN: usize> {
    bernstein: [f64; LEN],
    power: [f64; LEN],
    inside: Vec<f64>,
}

/// Real roots and conjugate pairs spread over [−0.5, 1.5], the real ones at least 0.02 apart.
fn plant<const LEN: usize>(random: &mut Rng, has_double: bool) -> Planted<LEN> {
    let mut bernstein = vec![1.0];
    let mut power = vec![1.0];
    let mut real = Vec::<f64>::new();
    while power.len() < LEN {
        let is_double = has_double && power.len() == 1;
        let x = if is_double { 0.05 + 0.9 * random.f64() } else { 2.0 * random.f64() - 0.5 };
        if is_double || (power.len() + 2 <= LEN && random.usize(0..3) == 0) {
            let square = x * x + if is_double { 0.0 } else { 0.01 + random.f64() };
            bernstein = product(&bernstein, &[square, square - x, square - 2.0 * x + 1.0]);
            power = power_product(&power, &[square, -2.0 * x, 1.0]);
            real.extend(is_double.then_some(x));
        } else if real.iter().chain(&[0.0, 1.0]).all(|other| (other - x).abs() > 0.02) {
            (bernstein, power) = (product(&bernstein, &[-x, 1.0 - x]), power_product(&power, &[-x, 1.0]));
            real.push(x);
        }
    }
    real.retain(|x| (0.0..=1.0).contains(x));
    real.sort_by(f64::total_cmp);
    Planted { bernstein: bernstein.try_into().unwrap(), power: power.try_into().unwrap(), inside: real }
}

/// Each gets its own basis. Right: each distinct root once, within 10⁻⁶.
pub fn real(table: &mut Table) {
    let mut random = Rng::with_seed(3);
    let mut options = Options::new();
    options.set_tolerance(agcd::Tolerance::Relative(1e-14)).unwrap();
    macro_rules! race {
        ($degree:literal, $has_double:literal) => {
            let inputs: Vec<Planted<{ $degree + 1 }>> =
                (0..20_000).map(|_| plant(&mut random, $has_double)).collect();
            let mut buffer = [Root::default(); $degree];
            table.race(
                (
                    format!(
                        "Real roots, degree {}{}",
                        $degree,
                        if $has_double { ", one double" } else { "" }
                    ),
                    "polycool",
                ),
                &inputs,
                |p, answer| {
                    answer.extend(
                        agcd::real_roots(&p.bernstein, &options, &mut buffer)
                            .unwrap()
                            .iter()
                            .map(|root| root.re),
                    )
                },
                |p, answer| answer.extend(polycool::Poly::new(p.power).roots_between(0.0, 1.0, 1e-12)),
                |p, answer| {
                    answer.len() == p.inside.len()
                        && answer.iter().zip(&p.inside).all(|(a, b)| (a - b).abs() <= 1e-6)
                },
            );
        };
    }
    race!(3, false);
    race!(5, false);
    race!(9, false);
    race!(3, true);
    race!(5, true);
    race!(9, true);
}
