//! The obvious ways to write a call in Rust compile, and are right.

use agcd::{Curve, Hits, Options, Polynomial};

const P: [f64; 3] = [-1.0, -0.5, 2.0];
const Q: [f64; 3] = [-2.0, -0.5, 3.0];

#[test]
fn results_can_be_iterated_and_cloned() -> agcd::Result<()> {
    let mut hits = Hits::new();
    agcd::intersect(
        &Curve::new(&[[0.0, 0.0], [1.0, 1.0]])?,
        &Curve::new(&[[0.0, 1.0], [1.0, 0.0]])?,
        0.0,
        &mut hits,
    )?;
    let mut parameters = Vec::new();
    for hit in &hits.clone() {
        parameters.push(hit.s);
    }
    assert_eq!(parameters, [0.5]);

    let batch = agcd::find_roots_batch(&[&P, &[0.0], &[1.0, -1.0]], &Options::new(), 1)?;
    let mut counts = Vec::new();
    for outcome in &batch.clone() {
        counts.push(outcome.ok().map(<[_]>::len));
    }
    assert_eq!((batch.iter().len(), counts), (3, vec![Some(2), None, Some(1)]));

    let result = agcd::gcd(&P, &Q, &Options::new())?;
    assert_eq!(result.clone().roots()?, result.roots()?);
    Ok(())
}

#[test]
fn polynomials_can_be_given_in_any_form() -> agcd::Result<()> {
    let options = Options::new();
    let [p, q] = [Polynomial::new(&P)?, Polynomial::new(&Q)?];
    let owned: Vec<Vec<f64>> = vec![P.to_vec(), Q.to_vec()];
    assert_eq!(agcd::gcd(&p, &q, &options)?.degree(), 1);
    assert_eq!(agcd::gcd_of(&owned, &options)?.degree(), 1);
    assert_eq!(agcd::gcd_many(&[&p, &Q, &[-1.0, 1.0], &owned[0]], &options)?.degree(), 1);

    let [wide_p, wide_q] = [Polynomial::on_interval(&P, 2.0, 6.0)?, Polynomial::on_interval(&Q, 2.0, 6.0)?];
    assert!((wide_p.gcd(&wide_q, &options)?.roots()?[0].re - 4.0).abs() < 1e-14);
    assert!(wide_p.gcd(&q, &options).is_err());
    Ok(())
}
