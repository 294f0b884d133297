//! Many small problems at once. Those of the same low degrees are solved eight at a time, one to a
//! vector lane; any that a lane cannot verify, and all others, are solved alone.

mod divisors;
mod inputs;
mod refine;
mod roots;

use crate::error::{Error, Result};
use crate::fit::options::Options;
use crate::gcd::result::gcd;
use crate::multiple::find_roots::find_roots;
use crate::roots::Root;
use crate::roots::complex::lanes::MAX_LANE_DEGREE;
use crate::simd::{self, LANES};
use crate::{memory, parallel};
use std::ops::{ControlFlow, Range};

const MAX_PROBLEMS: usize = 1_000_000_000;
/// Problems in one task: enough to fill vectors of several degrees, few enough to share out evenly.
const CHUNK: usize = 256;

/// Refuses a number of problems over the limit.
pub(crate) fn check_count(count: usize) -> Result<()> {
    if count <= MAX_PROBLEMS {
        Ok(())
    } else {
        Err(Error::limit(format!("`count` is {count}; the limit is {MAX_PROBLEMS} problems")))
    }
}

#[derive(Clone, Debug, Default)]
struct Chunk<T> {
    items: Vec<T>,
    /// By problem: where its items are.
    places: Vec<Range<u32>>,
    /// Sorted by problem.
    failures: Vec<(usize, Error)>,
}

impl<T: Copy> Chunk<T> {
    #[inline(always)]
    fn set(&mut self, problem: usize, items: &[T]) -> Result<()> {
        memory::reserve(&mut self.items, items.len())?;
        self.places[problem] = self.items.len() as u32..(self.items.len() + items.len()) as u32;
        self.items.extend_from_slice(items);
        Ok(())
    }
}

/// The outcome of each problem of a batch.
#[derive(Debug)]
pub struct Batch<T> {
    chunks: Vec<Chunk<T>>,
    len: usize,
}

impl<T> Batch<T> {
    /// The number of problems.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there are no problems.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The answer to problem `index`, or why it has none.
    #[inline]
    pub fn get(&self, index: usize) -> Result<&[T]> {
        if index >= self.len {
            return Err(Error::invalid(format!("`index` is {index}, but there are {} problems", self.len)));
        }
        let (chunk, problem) = (&self.chunks[index / CHUNK], index % CHUNK);
        match chunk.failures.binary_search_by_key(&problem, |failure| failure.0) {
            Ok(place) => Err(chunk.failures[place].1.clone()),
            Err(_) => {
                Ok(&chunk.items[chunk.places[problem].start as usize..chunk.places[problem].end as usize])
            }
        }
    }
}

/// A problem's polynomials.
type Polys<'a, const N: usize> = [&'a [f64]; N];
/// For each lane: its answer's length, and room for the answer.
type Answers<T> = [(usize, [T; MAX_LANE_DEGREE + 1]); LANES];

/// `together` solves problems of equal lengths and returns the lanes that it verified, as bits.
fn solve<'a, T: Copy + Default + Send, const N: usize>(
    (count, threads): (usize, usize),
    read: impl Fn(usize) -> Result<Polys<'a, N>> + Sync,
    together: impl Fn(&[Polys<'a, N>; LANES], &mut Answers<T>) -> u8 + Sync,
    alone: impl Fn(Polys<'a, N>) -> Result<Vec<T>> + Sync,
) -> Result<Batch<T>> {
    check_count(count)?;
    let mut chunks = memory::filled(count.div_ceil(CHUNK), Chunk::default())?;
    let work = |waiting: &mut Vec<(usize, Polys<'a, N>)>, (index, chunk): (usize, &mut Chunk<T>)| {
        let (first, mut answers) = (index * CHUNK, Answers::<T>::default());
        chunk.places = memory::filled(CHUNK.min(count - first), 0..0)?;
        waiting.clear();
        memory::reserve(waiting, CHUNK)?;
        for problem in 0..chunk.places.len() {
            match read(first + problem) {
                Ok(polys) => waiting.push((problem, polys)),
                Err(error) => memory::push(&mut chunk.failures, (problem, error))?,
            }
        }
        let lens = |entry: &(usize, Polys<N>)| entry.1.map(<[f64]>::len);
        waiting.sort_unstable_by_key(lens);
        memory::reserve(
            &mut chunk.items,
            waiting.iter().map(|entry| entry.1[0].len().min(MAX_LANE_DEGREE + 1)).sum(),
        )?;
        for group in waiting.chunk_by(|a, b| lens(a) == lens(b)).flat_map(|equal| equal.chunks(LANES)) {
            let fits = lens(&group[0]).iter().all(|len| (2..=MAX_LANE_DEGREE + 1).contains(len));
            let verified = if fits {
                together(&std::array::from_fn(|lane| group[lane.min(group.len() - 1)].1), &mut answers)
            } else {
                0
            };
            for (lane, (&(problem, polys), (len, answer))) in group.iter().zip(&answers).enumerate() {
                if verified >> lane & 1 == 1 {
                    chunk.set(problem, &answer[..*len])?;
                    continue;
                }
                match alone(polys) {
                    Ok(items) => chunk.set(problem, &items)?,
                    Err(error) => memory::push(&mut chunk.failures, (problem, error))?,
                }
            }
        }
        chunk.failures.sort_unstable_by_key(|failure| failure.0);
        // The chunks are small one by one, so room for the next is checked here.
        if count > CHUNK { memory::ensure_headroom() } else { Ok(()) }
    };
    parallel::share(chunks.iter_mut().enumerate(), threads, &mut |_| ControlFlow::Continue(()), work)?;
    Ok(Batch { chunks, len: count })
}

pub(crate) fn roots_of_each<'a>(
    count: usize,
    read: impl Fn(usize) -> Result<Polys<'a, 1>> + Sync,
    options: &Options,
    threads: usize,
) -> Result<Batch<Root>> {
    let together = |polys: &_, answers: &mut _| {
        if options.is_plain(1) { simd::run(roots::Roots { polys, options, answers }) } else { 0 }
    };
    solve((count, threads), read, together, |[p]| find_roots(p, options))
}

pub(crate) fn divisor_of_each<'a>(
    count: usize,
    read: impl Fn(usize) -> Result<Polys<'a, 2>> + Sync,
    options: &Options,
    threads: usize,
) -> Result<Batch<f64>> {
    let is_plain = options.is_plain(2) && options.degree.is_none();
    let together = |polys: &_, answers: &mut _| {
        if is_plain { simd::run(divisors::Divisors { polys, options, answers }) } else { 0 }
    };
    solve((count, threads), read, together, |[p, q]| Ok(gcd(p, q, options)?.coefficients()?.to_vec()))
}

/// [`find_roots`] for each polynomial. The answers agree with single calls within their accuracy,
/// and do not depend on the other problems or on `threads`, which is as in
/// [`intersect_all`](crate::intersect_all).
pub fn find_roots_batch(polys: &[&[f64]], options: &Options, threads: usize) -> Result<Batch<Root>> {
    roots_of_each(polys.len(), |index| Ok([polys[index]]), options, threads)
}

/// The coefficients of the [`gcd`] of each pair; otherwise as [`find_roots_batch`].
pub fn gcd_batch(pairs: &[[&[f64]; 2]], options: &Options, threads: usize) -> Result<Batch<f64>> {
    divisor_of_each(pairs.len(), |index| Ok(pairs[index]), options, threads)
}
