//! Statuses and versions.

use crate::error::ErrorKind;
use libc::c_char;

/// The number in the soname. Programs built against one release run with every later one that has
/// the same number.
pub const AGCD_ABI_VERSION: u32 = 1;

/// AGCD_OK or an AGCD_ERROR_ constant. Later releases may add others.
pub type agcd_status = i32;

/// Success.
pub const AGCD_OK: agcd_status = 0;
/// An argument is NULL, empty, not finite, out of range or inconsistent with another.
pub const AGCD_ERROR_INVALID_ARGUMENT: agcd_status = 1;
/// An argument is larger than a documented limit.
pub const AGCD_ERROR_LIMIT: agcd_status = 2;
/// No answer could be verified within the bound on work.
pub const AGCD_ERROR_NO_CONVERGENCE: agcd_status = 3;
/// Memory could not be allocated.
pub const AGCD_ERROR_OUT_OF_MEMORY: agcd_status = 4;
/// A defect in this library.
pub const AGCD_ERROR_INTERNAL: agcd_status = 5;
/// The progress callback asked to stop.
pub const AGCD_ERROR_CANCELLED: agcd_status = 6;

pub(super) fn status_of(kind: ErrorKind) -> agcd_status {
    match kind {
        ErrorKind::InvalidArgument => AGCD_ERROR_INVALID_ARGUMENT,
        ErrorKind::Limit => AGCD_ERROR_LIMIT,
        ErrorKind::NoConvergence => AGCD_ERROR_NO_CONVERGENCE,
        ErrorKind::OutOfMemory => AGCD_ERROR_OUT_OF_MEMORY,
        ErrorKind::Internal => AGCD_ERROR_INTERNAL,
        ErrorKind::Cancelled => AGCD_ERROR_CANCELLED,
    }
}

/// The release of the library that is loaded, such as "0.1.0". The string is static.
#[unsafe(no_mangle)]
pub extern "C" fn agcd_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// The name of a status constant, such as "AGCD_ERROR_LIMIT". The string is static.
#[unsafe(no_mangle)]
pub extern "C" fn agcd_status_name(status: agcd_status) -> *const c_char {
    let name = match status {
        AGCD_OK => c"AGCD_OK",
        AGCD_ERROR_INVALID_ARGUMENT => c"AGCD_ERROR_INVALID_ARGUMENT",
        AGCD_ERROR_LIMIT => c"AGCD_ERROR_LIMIT",
        AGCD_ERROR_NO_CONVERGENCE => c"AGCD_ERROR_NO_CONVERGENCE",
        AGCD_ERROR_OUT_OF_MEMORY => c"AGCD_ERROR_OUT_OF_MEMORY",
        AGCD_ERROR_INTERNAL => c"AGCD_ERROR_INTERNAL",
        AGCD_ERROR_CANCELLED => c"AGCD_ERROR_CANCELLED",
        _ => c"unknown status",
    };
    name.as_ptr()
}
