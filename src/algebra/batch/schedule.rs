//! Which problems share a vector, and which thread solves them.

use super::outcomes::{Batch, CHUNK, Chunk};
use crate::algebra::roots::complex::lanes::MAX_LANE_DEGREE;
use crate::error::{Error, Result};
use crate::numeric::simd::LANES;
use crate::numeric::sort;
use crate::numeric::{memory, parallel};
use std::ops::ControlFlow;

const MAX_PROBLEMS: usize = 1_000_000_000;

/// Refuses a number of problems over the limit.
pub(crate) fn check_count(count: usize) -> Result<()> {
    if count <= MAX_PROBLEMS {
        Ok(())
    } else {
        Err(Error::limit(format!("`count` is {count}; the limit is {MAX_PROBLEMS} problems")))
    }
}

/// A problem's polynomials.
pub(super) type Polys<'a, const N: usize> = [&'a [f64]; N];
/// For each lane: its answer's length, and room for the answer.
pub(super) type Answers<T> = [(usize, [T; MAX_LANE_DEGREE + 1]); LANES];

/// A problem's place in its chunk, and its polynomials.
type Entry<'a, const N: usize> = (usize, Polys<'a, N>);

fn lens<const N: usize>(entry: &Entry<N>) -> [usize; N] {
    entry.1.map(<[f64]>::len)
}

/// The two ways to solve a problem.
pub(super) struct Solvers<Together, Alone> {
    /// Solves problems of equal lengths, and returns the lanes that it verified, as bits.
    pub together: Together,
    pub alone: Alone,
}

impl<Together, Alone> Solvers<Together, Alone> {
    fn fill<'a, T: Copy + Default, const N: usize>(
        &self,
        chunk: &mut Chunk<T>,
        entries: &mut [Entry<'a, N>],
    ) -> Result<()>
    where
        Together: Fn(&[Polys<'a, N>; LANES], &mut Answers<T>) -> u8,
        Alone: Fn(Polys<'a, N>) -> Result<Vec<T>>,
    {
        entries.sort_unstable_by_key(lens);
        let room = entries.iter().map(|entry| entry.1[0].len().min(MAX_LANE_DEGREE + 1)).sum();
        memory::reserve(&mut chunk.items, room)?;

        let mut answers = Answers::<T>::default();
        for group in entries.chunk_by(|a, b| lens(a) == lens(b)).flat_map(|equal| equal.chunks(LANES)) {
            // Spare lanes repeat the last problem.
            let fits = lens(&group[0]).iter().all(|len| (2..=MAX_LANE_DEGREE + 1).contains(len));
            let lanes = std::array::from_fn(|lane| group[lane.min(group.len() - 1)].1);
            let verified = if fits { (self.together)(&lanes, &mut answers) } else { 0 };

            for (lane, (&(problem, polys), (len, answer))) in group.iter().zip(&answers).enumerate() {
                if verified >> lane & 1 == 1 {
                    chunk.set(problem, &answer[..*len])?;
                    continue;
                }
                match (self.alone)(polys) {
                    Ok(items) => chunk.set(problem, &items)?,
                    Err(error) => memory::push(&mut chunk.failures, (problem, error))?,
                }
            }
        }
        Ok(())
    }

    /// Solves `count` problems, which `read` gives by index.
    pub fn solve<'a, T: Copy + Default + Send, const N: usize>(
        &self,
        count: usize,
        threads: usize,
        read: impl Fn(usize) -> Result<Polys<'a, N>> + Sync,
    ) -> Result<Batch<T>>
    where
        Together: Fn(&[Polys<'a, N>; LANES], &mut Answers<T>) -> u8 + Sync,
        Alone: Fn(Polys<'a, N>) -> Result<Vec<T>> + Sync,
    {
        check_count(count)?;
        let mut chunks = memory::filled(count.div_ceil(CHUNK), Chunk::default())?;

        let work = |entries: &mut Vec<Entry<'a, N>>,
                    (index, chunk): (usize, &mut Chunk<T>),
                    _: parallel::Checkpoint| {
            let first = index * CHUNK;
            chunk.places = memory::filled(CHUNK.min(count - first), 0..0)?;
            entries.clear();
            memory::reserve(entries, CHUNK)?;
            for problem in 0..chunk.places.len() {
                match read(first + problem) {
                    Ok(polys) => entries.push((problem, polys)),
                    Err(error) => memory::push(&mut chunk.failures, (problem, error))?,
                }
            }

            self.fill(chunk, entries)?;
            sort::sort_in_place_by_key(&mut chunk.failures, |failure| failure.0);
            // The chunks are small one by one, so room for the next is checked here.
            if count > CHUNK { memory::ensure_headroom() } else { Ok(()) }
        };
        parallel::share(chunks.iter_mut().enumerate(), threads, &mut |_| ControlFlow::Continue(()), work)?;
        Ok(Batch { chunks, len: count })
    }
}
