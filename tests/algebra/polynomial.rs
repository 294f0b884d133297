//! Arithmetic on Bernstein polynomials.

use crate::common::{assert_close, for_seeds, random_values, uniform};
use agcd::{ErrorKind, Polynomial};

#[test]
fn operations_agree_with_values() {
    for_seeds(300, |random| {
        let lens = [random.usize(1..12), random.usize(1..12)];
        let [p, q] = lens.map(|len| Polynomial::on_interval(&random_values(random, len), -2.0, 3.0).unwrap());
        let x = uniform(random, -2.0, 3.0);
        let cut = uniform(random, -1.0, 2.0);
        let (left, right) = p.split(cut).unwrap();
        let same = [p.elevated(7).unwrap().evaluate(x), if x < cut { left } else { right }.evaluate(x)];
        assert_close(&same, &[p.evaluate(x); 2], 1e-14);
        assert_close(&[p.product(&q).unwrap().evaluate(x)], &[p.evaluate(x) * q.evaluate(x)], 1e-14);

        let slope = (p.evaluate(x + 1e-6) - p.evaluate(x - 1e-6)) / 2e-6;
        let matrix = p.differentiation_matrix().unwrap();
        let rows =
            matrix.chunks(lens[0]).map(|row| row.iter().zip(p.coefficients()).map(|(d, a)| d * a).sum());
        let by_matrix = Polynomial::on_interval(&rows.collect::<Vec<f64>>(), -2.0, 3.0).unwrap();
        assert_close(&[p.derivative().unwrap().evaluate(x), by_matrix.evaluate(x)], &[slope; 2], 1e-8);
    });
}

#[test]
fn elevation_is_undone_and_nothing_else() {
    for_seeds(300, |random| {
        let len = random.usize(1..12);
        let by = random.usize(0..20);
        let p = Polynomial::new(&random_values(random, len)).unwrap();
        let stepwise = (0..by).fold(p.clone(), |p, _| p.elevated(1).unwrap());
        assert_close(stepwise.lowered().unwrap().coefficients(), p.coefficients(), 1e-12);
    });
}

#[test]
fn degree_1000_works_and_1001_is_refused() {
    let p = Polynomial::new(&[1e300, -3e300, 2e300]).unwrap().elevated(998).unwrap();
    assert_close(&[p.evaluate(0.5) / 1e300], &[-0.75], 1e-13);
    assert_eq!(p.lowered().unwrap().degree(), 2);
    assert_eq!(p.elevated(1).unwrap_err().kind(), ErrorKind::Limit);
    assert_eq!(p.split(1.0).unwrap_err().kind(), ErrorKind::InvalidArgument);
}
