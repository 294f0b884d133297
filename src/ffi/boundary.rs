//! The one boundary that every call crosses: a known floating-point mode, no panic escaping or
//! printing, and a failure kept as this thread's message.

use super::float_mode::{Mode, in_mode};
use super::status::{AGCD_OK, agcd_status, status_of};
use crate::error::{Error, ErrorKind, Result};
use crate::numeric::parallel::WORKER_NAME;
use libc::c_char;
use std::cell::Cell;
use std::io::Write;
use std::panic::{self, AssertUnwindSafe, PanicHookInfo};
use std::sync::OnceLock;

const MESSAGE_BYTES: usize = 256;

// None has a destructor, which would outlive `dlclose`.
thread_local! {
    static MESSAGE: Cell<[u8; MESSAGE_BYTES]> = const { Cell::new([0; MESSAGE_BYTES]) };
    static STATUS: Cell<agcd_status> = const { Cell::new(AGCD_OK) };
    static INSIDE: Cell<bool> = const { Cell::new(false) };
}

pub(super) fn last_message() -> *const c_char {
    MESSAGE.with(|message| message.as_ptr().cast())
}

pub(super) fn last_status() -> agcd_status {
    STATUS.get()
}

#[cold]
pub(super) fn remember(error: &Error) -> agcd_status {
    let mut message = [0; MESSAGE_BYTES];
    // A message that is too long is cut short; the last byte stays zero.
    let _ = write!(&mut message[..MESSAGE_BYTES - 1], "{error}");
    MESSAGE.set(message);
    STATUS.set(status_of(error.kind()));
    STATUS.get()
}

/// Keeps our panics from printing. A Rust host that shares our standard library keeps its hook
/// for its own. The new hook captures nothing, so unloading the library leaks nothing.
#[inline]
fn silence_panics() {
    type Hook = Box<dyn Fn(&PanicHookInfo<'_>) + Send + Sync>;
    static HOST_HOOK: OnceLock<Hook> = OnceLock::new();
    if HOST_HOOK.get().is_none() && !std::thread::panicking() {
        HOST_HOOK.get_or_init(|| {
            let previous = panic::take_hook();
            panic::set_hook(Box::new(|info| {
                let is_ours = INSIDE.get() || std::thread::current().name() == Some(WORKER_NAME);
                if let (false, Some(hook)) = (is_ours, HOST_HOOK.get()) {
                    hook(info);
                }
            }));
            previous
        });
    }
}

/// Called before any call that may start threads. The standard library then takes a thread key that
/// it never gives back, and whose destructor is our code; so from then on `dlclose` leaves us mapped.
pub(super) fn prepare_threads(threads: usize) {
    #[cfg(any(target_os = "linux", target_os = "freebsd", target_os = "macos"))]
    if threads != 1 {
        static PINNED: std::sync::Once = std::sync::Once::new();
        // SAFETY: `dladdr` fills the record, and `dlopen` only marks an object that is loaded.
        PINNED.call_once(|| unsafe {
            let mut own: libc::Dl_info = std::mem::zeroed();
            if libc::dladdr((&raw const PINNED).cast(), &mut own) != 0 {
                libc::dlopen(own.dli_fname, libc::RTLD_LAZY | libc::RTLD_NOLOAD | libc::RTLD_NODELETE);
            }
        });
    }
    let _ = threads;
}

#[cold]
fn from_panic(payload: Box<dyn std::any::Any + Send>) -> Error {
    let text =
        payload.downcast_ref::<String>().map(String::as_str).or(payload.downcast_ref::<&str>().copied());
    Error::new(
        ErrorKind::Internal,
        format!("a defect in agcd; please report it: {}", text.unwrap_or("panic")),
    )
}

/// A copy of the boundary for one call, which is so short that an indirect one would show.
#[inline]
pub(super) fn guard_in_line(work: impl FnOnce(Mode) -> Result<()>) -> agcd_status {
    in_mode(Mode::DEFAULT, |host| {
        silence_panics();
        INSIDE.with(|inside| {
            let was_inside = inside.replace(true);
            let outcome = panic::catch_unwind(AssertUnwindSafe(|| work(host)));
            inside.set(was_inside);
            match outcome.unwrap_or_else(|payload| Err(from_panic(payload))) {
                Ok(()) => AGCD_OK,
                Err(error) => remember(&error),
            }
        })
    })
}

#[inline(never)]
fn guard_shared(work: &mut dyn FnMut(Mode) -> Result<()>) -> agcd_status {
    guard_in_line(work)
}

/// Runs `work`, which gets the host's floating-point mode for any callback.
#[inline]
pub(super) fn guard_with_mode(work: impl FnOnce(Mode) -> Result<()>) -> agcd_status {
    let mut work = Some(work);
    guard_shared(&mut |host| work.take().map_or(Ok(()), |work| work(host)))
}

#[inline]
pub(super) fn guard(work: impl FnOnce() -> Result<()>) -> agcd_status {
    guard_with_mode(|_| work())
}

/// For a function that returns a value: `fallback` if it fails.
#[inline]
pub(super) fn guard_value<T>(mut fallback: T, work: impl FnOnce() -> Result<T>) -> T {
    guard(|| work().map(|value| fallback = value));
    fallback
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_a_status_and_a_message() {
        assert_eq!(guard(|| panic!("{}", "long ".repeat(99))), status_of(ErrorKind::Internal));
        let message = unsafe { std::ffi::CStr::from_ptr(last_message()) }.to_str().unwrap();
        assert!(message.contains("long long") && message.len() == MESSAGE_BYTES - 1);
    }
}
