//! The last failure on this thread.

use super::boundary::{last_message, last_status};
use super::status::agcd_status;
use libc::c_char;

/// This thread's last failure, or "" before the first. Never NULL. The next failure on this thread
/// overwrites it; a success leaves it alone.
#[unsafe(no_mangle)]
pub extern "C" fn agcd_last_error() -> *const c_char {
    last_message()
}

/// The status of the failure that agcd_last_error() describes, or AGCD_OK before the first. It tells
/// why an accessor returned NULL or NaN.
#[unsafe(no_mangle)]
pub extern "C" fn agcd_last_status() -> agcd_status {
    last_status()
}
