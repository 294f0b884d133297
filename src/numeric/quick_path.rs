//! The list of quick paths, and the switch that turns one off for a test or a benchmark.
//!
//! A quick path proves its answer complete or gives way to the general method. `side_by_side` sets the two
//! answers beside each other, and `make bench-paths` the two times. The shipped library has no switch.

/// A way to an answer that the general method also finds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum QuickPath {
    /// All roots, from disjoint discs and with no prepared input.
    SeparatedRoots,
    /// Multiple roots that are far from all others, with no search.
    IsolatedMultiples,
    /// Simple and double real roots, eight pieces of the interval at once.
    DescartesPieces,
    /// A GCD from the roots of one input, where those stay simple.
    SimpleCommonRoots,
    /// The nearest inputs from simple common roots, with no factorisation.
    FitOnRoots,
    /// A divisor that grows one root at a time.
    GreedyDivisor,
    /// Refinement of the divisor alone, with the cofactors projected out. The last two need it.
    Projection,
    /// Eight problems of a batch at once.
    BatchLanes,
    /// A segment and a polynomial curve up to degree 3, by the roots of the signed distance.
    SegmentCrossings,
    /// Two spans that share an end, by a plane that parts them.
    JointProof,
    /// Two spans that are one curve, by their control points.
    Coincidence,
    /// Crossings and simple tangencies, eight cells at once.
    PlanarSearch,
    /// The hit at a joint of two curves, from their directions there.
    JointVerdict,
    /// The one crossing of a curve and a patch, by Newton's method.
    PlainCrossing,
    /// A curve that hugs a patch, by an interpolant of its feet.
    FootTrack,
    /// The nearest point of a surface of revolution, from its profile.
    ProfileNearest,
}

impl QuickPath {
    #[inline(always)]
    pub(crate) fn is_on(self) -> bool {
        #[cfg(any(test, agcd_switches))]
        return switch::OFF.get() >> self as u32 & 1 == 0;
        #[cfg(not(any(test, agcd_switches)))]
        true
    }
}

#[cfg(any(test, agcd_switches))]
pub(crate) mod switch {
    use super::QuickPath;
    use std::cell::Cell;

    thread_local!(pub(super) static OFF: Cell<u32> = const { Cell::new(0) });

    /// Does `work` with these `paths` turned off on this thread.
    pub fn without<R>(paths: &[QuickPath], work: impl FnOnce() -> R) -> R {
        struct Restore(u32);
        impl Drop for Restore {
            fn drop(&mut self) {
                OFF.set(self.0);
            }
        }
        let before = Restore(OFF.get());
        OFF.set(paths.iter().fold(before.0, |off, &path| off | 1 << path as u32));
        work()
    }
}
