//! Which problems are taken on, and the checks that refuse the rest before any work is done.

use super::input::Input;
use super::options::{MAX_INPUTS, Options};
use super::tolerance::Measure;
use crate::algebra::roots::complex::solve::RootFinder;
use crate::error::{Error, Name, Result};
use crate::numeric::memory;

use crate::algebra::roots::complex::pencil::MAX_PENCIL_DEGREE;

/// The most that the squared lengths of the inputs may add up to; time and memory follow it.
const MAX_SUM_OF_SQUARES: usize = 10_000_000;

/// Refuses a number of inputs that is zero or over the limit.
pub(crate) fn check_count(count: usize) -> Result<()> {
    match count {
        0 => Err(Error::invalid("`polys` is empty: `count` is 0")),
        1..=MAX_INPUTS => Ok(()),
        _ => Err(Error::limit(format!("`polys` has a `count` of {count}; the limit is {MAX_INPUTS}"))),
    }
}

/// Refuses inputs that are too long, alone or together.
fn check_sizes(polys: &[&[f64]], name: impl Fn(usize) -> Name, options: &Options) -> Result<()> {
    check_count(polys.len())?;
    for (which, poly) in polys.iter().enumerate() {
        options.domain.basis.check_len(poly.len(), name(which))?;
    }
    if polys.iter().map(|poly| poly.len().pow(2)).sum::<usize>() > MAX_SUM_OF_SQUARES {
        return Err(Error::limit(format!(
            "the squared lengths of `polys` add up to more than {MAX_SUM_OF_SQUARES}"
        )));
    }
    check_pencil_size(options, polys.iter().map(|poly| poly.len() - 1))?;
    memory::ensure(memory::BYTES_PER_COEFFICIENT * polys.iter().map(|poly| poly.len()).sum::<usize>())
}

/// The inputs with those that constrain the divisor first, and how many those are.
pub(crate) fn prepare(
    polys: &[&[f64]],
    name: impl Fn(usize) -> Name,
    options: &Options,
) -> Result<(Vec<Input>, usize)> {
    check_sizes(polys, &name, options)?;
    let measure = Measure::for_gcd(options);

    let mut inputs = Vec::with_capacity(polys.len());
    let mut constraining = 0;
    for (which, poly) in polys.iter().enumerate() {
        let input = Input::new(poly, which, name(which), &measure)?;
        if input.is_negligible {
            inputs.push(input);
            continue;
        }
        if let Some(degree) = options.degree.filter(|&degree| degree >= poly.len()) {
            return Err(Error::invalid(format!(
                "`options` asks for degree {degree}, but `{}` has degree {}",
                name(which),
                poly.len() - 1
            )));
        }
        inputs.insert(constraining, input);
        constraining += 1;
    }

    if constraining == 0 {
        return Err(Error::invalid(format!(
            "`{}` and every other input are zero within the tolerance, so there is no GCD",
            name(0)
        )));
    }
    Ok((inputs, constraining))
}

/// Refuses more work for the pencil than two polynomials of its highest degree.
pub(crate) fn check_pencil_size(options: &Options, degrees: impl Iterator<Item = usize>) -> Result<()> {
    let most = 2 * (MAX_PENCIL_DEGREE as u64).pow(3);
    let work = degrees.map(|n| if n > MAX_PENCIL_DEGREE { most + 1 } else { (n as u64).pow(3) });
    if options.finder == RootFinder::Pencil && work.sum::<u64>() > most {
        return Err(Error::limit(format!(
            "`options` asks for the pencil, whose limit is two inputs of degree {MAX_PENCIL_DEGREE}"
        )));
    }
    Ok(())
}
