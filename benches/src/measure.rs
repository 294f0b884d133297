//! Time, peak memory, and the table of races.

use std::alloc::{GlobalAlloc, Layout, System};
use std::hint::black_box;
use std::sync::atomic::{AtomicBool, AtomicIsize, Ordering::Relaxed};
use std::time::Instant;

const ROUNDS: usize = 15;

struct Counting;

static IS_COUNTING: AtomicBool = AtomicBool::new(false);
static LIVE: AtomicIsize = AtomicIsize::new(0);
static PEAK: AtomicIsize = AtomicIsize::new(0);

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn count(change: isize) {
    if IS_COUNTING.load(Relaxed) {
        PEAK.fetch_max(LIVE.fetch_add(change, Relaxed) + change, Relaxed);
    }
}

// SAFETY: every call is passed on to the system allocator.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(layout.size() as isize);
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        count(-(layout.size() as isize));
        unsafe { System.dealloc(pointer, layout) }
    }

    unsafe fn realloc(&self, pointer: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        count(size as isize - layout.size() as isize);
        unsafe { System.realloc(pointer, layout, size) }
    }
}

/// The seconds that `work` takes, the most megabytes of heap that it holds, and its result.
pub fn cost<R>(work: impl FnOnce() -> R) -> (f64, f64, R) {
    [&LIVE, &PEAK].iter().for_each(|counter| counter.store(0, Relaxed));
    IS_COUNTING.store(true, Relaxed);
    let start = Instant::now();
    let result = black_box(work());
    let seconds = start.elapsed().as_secs_f64();
    IS_COUNTING.store(false, Relaxed);
    (seconds, PEAK.load(Relaxed) as f64 / 1e6, result)
}

/// The least seconds that each job takes, over rounds that run them in turn.
pub fn best_times<const N: usize>(mut jobs: [&mut dyn FnMut(); N]) -> [f64; N] {
    let mut best = [f64::INFINITY; N];
    for _ in 0..ROUNDS {
        for (job, best) in jobs.iter_mut().zip(&mut best) {
            let start = Instant::now();
            job();
            *best = best.min(start.elapsed().as_secs_f64());
        }
    }
    best
}

pub struct Row {
    pub workload: String,
    pub peer: &'static str,
    /// The peer's time over ours.
    pub ratio: f64,
    /// Percentages: ours, and the peer's.
    pub right: [f64; 2],
}

#[derive(Default)]
pub struct Table {
    pub rows: Vec<Row>,
}

impl Table {
    /// Each solver writes its answer to a list, which `is_right` judges outside the timing.
    pub fn race<I>(
        &mut self,
        (workload, peer): (String, &'static str),
        inputs: &[I],
        mut ours: impl FnMut(&I, &mut Vec<f64>),
        mut theirs: impl FnMut(&I, &mut Vec<f64>),
        is_right: impl Fn(&I, &[f64]) -> bool,
    ) {
        fn each<I>(
            inputs: &[I],
            solve: &mut impl FnMut(&I, &mut Vec<f64>),
            mut judge: impl FnMut(&I, &[f64]),
        ) {
            let mut answer = Vec::new();
            for input in inputs {
                answer.clear();
                solve(input, &mut answer);
                judge(input, black_box(&answer));
            }
        }
        let times = best_times([&mut || each(inputs, &mut ours, |_, _| {}), &mut || {
            each(inputs, &mut theirs, |_, _| {})
        }]);
        let mut right = [0.0; 2];
        each(inputs, &mut ours, |input, answer| right[0] += f64::from(is_right(input, answer)));
        each(inputs, &mut theirs, |input, answer| right[1] += f64::from(is_right(input, answer)));
        let [own, other] = times.map(|time| time * 1e6 / inputs.len() as f64);
        let right = right.map(|count| count * 100.0 / inputs.len() as f64);
        if self.rows.is_empty() {
            println!(
                "| Workload | Peer | agcd µs | Peer µs | Ratio | agcd right | Peer right |\n|---|---|--:|--:|--:|--:|--:|"
            );
        }
        let digits = |time: f64| (2 - time.log10().floor() as i32).max(0) as usize;
        let ratio = other / own;
        let own_digits = digits(own);
        let other_digits = digits(other);
        println!(
            "| {workload} | {peer} | {own:.own_digits$} | {other:.other_digits$} | {ratio:.1} | {:.1}% | {:.1}% |",
            right[0], right[1]
        );
        self.rows.push(Row { workload, peer, ratio, right });
    }
}
