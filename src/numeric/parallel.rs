//! Work shared among threads that end before the call does.

use crate::error::{Error, ErrorKind, Result};
use crate::numeric::memory;
use std::ops::ControlFlow;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::{Mutex, PoisonError};
use std::thread;

pub(crate) const WORKER_NAME: &str = "agcd-worker";
const MAX_THREADS: usize = 256;
/// Twice what a call needs, since the host's thread-local storage comes out of it.
const WORKER_STACK: usize = 512 << 10;

/// Hears the share of the work that is done, from 0 to 1, and may stop it.
pub(crate) type Progress<'a> = &'a mut dyn FnMut(f64) -> ControlFlow<()>;

/// A long task calls this now and then, and stops if it fails.
pub(crate) type Checkpoint<'a> = &'a mut dyn FnMut() -> Result<()>;

#[cold]
pub(crate) fn cancelled() -> Error {
    Error::new(ErrorKind::Cancelled, "the `progress` callback cancelled the call")
}

struct Queue<I> {
    tasks: I,
    taken: usize,
    /// The failure of the earliest task, which does not depend on the number of threads.
    failure: Option<(usize, Error)>,
}

impl<I: Iterator> Queue<I> {
    /// The next task and its index, unless one has failed.
    fn take(&mut self) -> Option<(usize, I::Item)> {
        let task = self.tasks.next().filter(|_| self.failure.is_none())?;
        self.taken += 1;
        Some((self.taken - 1, task))
    }
}

/// Runs `own` here and `theirs` on up to `count` other threads, and waits for those to end.
///
/// `thread::scope` would do, but it leaves a handle on the calling thread that is never freed if
/// that is the host's main thread, and leak checkers report it.
#[allow(unsafe_code)]
fn alongside(count: usize, theirs: &(dyn Fn() + Sync), own: impl FnOnce()) {
    let spawn = |_| {
        memory::ensure(WORKER_STACK).ok()?;
        let builder = thread::Builder::new().name(WORKER_NAME.into()).stack_size(WORKER_STACK);
        // SAFETY: every thread is joined below, even after a panic, while `theirs` is still borrowed.
        unsafe { builder.spawn_unchecked(theirs) }.ok()
    };

    let mut workers = Vec::with_capacity(count);
    let outcome = catch_unwind(AssertUnwindSafe(|| {
        (0..count).map_while(spawn).for_each(|worker| workers.push(worker));
        own();
    }));

    let mut first_panic = outcome.err();
    for worker in workers {
        first_panic = first_panic.or(worker.join().err());
    }
    if let Some(panic) = first_panic {
        resume_unwind(panic);
    }
}

/// Gives each task to `work`, with a state for each thread, on up to `threads` threads (0: one for
/// each core). Only the caller's thread runs `progress`. A thread that cannot start is done without.
pub(crate) fn share<I: ExactSizeIterator + Send, S: Default>(
    tasks: I,
    threads: usize,
    progress: Progress,
    work: impl Fn(&mut S, I::Item, Checkpoint) -> Result<()> + Sync,
) -> Result<()> {
    let count = tasks.len();
    let wanted = if threads == 0 && count > 1 {
        thread::available_parallelism().map_or(1, usize::from)
    } else {
        threads
    };

    let queue = Mutex::new(Queue { tasks, taken: 0, failure: None });
    let lock = || queue.lock().unwrap_or_else(PoisonError::into_inner);
    let drain = |progress: Progress| {
        let mut state = S::default();
        for _ in 0..count {
            let Some((index, task)) = lock().take() else { return };
            let mut checkpoint = || {
                let is_cancelled =
                    lock().failure.as_ref().is_some_and(|(_, error)| error.kind() == ErrorKind::Cancelled);
                if is_cancelled || progress(index as f64 / count as f64).is_break() {
                    Err(cancelled())
                } else {
                    Ok(())
                }
            };
            if let Err(error) = checkpoint().and_then(|()| work(&mut state, task, &mut checkpoint)) {
                let failure = &mut lock().failure;
                if failure.as_ref().is_none_or(|(earlier, _)| index < *earlier) {
                    *failure = Some((index, error));
                }
            }
        }
    };

    match wanted.min(count).min(MAX_THREADS) {
        0 | 1 => drain(progress),
        threads => alongside(threads - 1, &|| drain(&mut |_| ControlFlow::Continue(())), || drain(progress)),
    }
    lock().failure.take().map_or(Ok(()), |(_, error)| Err(error))
}
