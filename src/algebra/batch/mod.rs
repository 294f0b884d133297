//! Many small problems at once.
//!
//! `schedule` sorts the problems by their lengths and shares them among threads. Those of the same
//! low degrees become `inputs`, one to a vector lane, and give `roots` or `divisors`; the latter go
//! through `refine`. Any that a lane cannot verify, and all others, are solved alone. The answers
//! are kept in `outcomes`.

pub(crate) mod calls;
mod divisors;
mod inputs;
pub(crate) mod outcomes;
mod refine;
mod roots;
pub(crate) mod schedule;
