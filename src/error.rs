//! The one error type.

use std::borrow::Cow;
use std::fmt;

/// Why a call failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// An argument is empty, not finite, out of range or inconsistent with another.
    InvalidArgument,
    /// An argument is larger than a documented limit.
    Limit,
    /// No answer could be verified within the bound on work.
    NoConvergence,
    /// Memory could not be allocated.
    OutOfMemory,
    /// A defect in this library.
    Internal,
    /// The progress callback asked to stop.
    Cancelled,
}

/// A failed call. Its text names the argument at fault.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    message: Cow<'static, str>,
}

/// The result of a call that can fail.
pub type Result<T> = std::result::Result<T, Error>;

impl Error {
    /// Why the call failed.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    #[cold]
    pub(crate) fn new(kind: ErrorKind, message: impl Into<Cow<'static, str>>) -> Self {
        Self { kind, message: message.into() }
    }

    pub(crate) fn invalid(message: impl Into<Cow<'static, str>>) -> Self {
        Self::new(ErrorKind::InvalidArgument, message)
    }

    pub(crate) fn limit(message: impl Into<Cow<'static, str>>) -> Self {
        Self::new(ErrorKind::Limit, message)
    }

    pub(crate) fn no_convergence(message: impl Into<Cow<'static, str>>) -> Self {
        Self::new(ErrorKind::NoConvergence, message)
    }

    /// Allocates nothing.
    pub(crate) fn out_of_memory() -> Self {
        Self::new(ErrorKind::OutOfMemory, "not enough memory for input of this size")
    }

    /// Says which of several problems failed.
    pub(crate) fn within(self, context: impl fmt::Display) -> Self {
        match self.kind {
            ErrorKind::OutOfMemory => self,
            kind => Self::new(kind, format!("{context}: {}", self.message)),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

/// The name of an argument in a message: `p`, or `polys[3]`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Name(pub &'static str, pub Option<usize>);

impl fmt::Display for Name {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.1 {
            Some(index) => write!(formatter, "{}[{index}]", self.0),
            None => formatter.write_str(self.0),
        }
    }
}

/// Names the first of `values` that is not finite.
#[cold]
pub(crate) fn not_finite(values: &[f64], name: Name) -> Error {
    let index = values.iter().position(|x| !x.is_finite()).unwrap_or(0);
    Error::invalid(format!("`{name}` has {} at index {index}; it must be finite", values[index]))
}
