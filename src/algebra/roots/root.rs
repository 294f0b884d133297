//! A root with its multiplicity, and the sorted list that callers get.

use crate::numeric::sort;
use num_complex::Complex64;

/// A root, in units of x.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(C)]
pub struct Root {
    /// The real part.
    pub re: f64,
    /// The imaginary part, exactly 0 for a real root.
    pub im: f64,
    /// How many times the root counts.
    pub multiplicity: usize,
}

impl Root {
    pub(crate) fn value(&self) -> Complex64 {
        Complex64::new(self.re, self.im)
    }

    pub(crate) fn copies(&self) -> std::iter::RepeatN<Complex64> {
        std::iter::repeat_n(self.value(), self.multiplicity)
    }

    pub(crate) fn new(value: Complex64, multiplicity: usize) -> Self {
        Self { re: value.re, im: value.im, multiplicity }
    }
}

/// How many roots a listed one stands for.
#[inline(always)]
pub(crate) fn count_of(root: Complex64) -> usize {
    1 + usize::from(root.im != 0.0)
}

/// A stable sort by real part that counts instead of branching, which is faster on a few random keys.
#[inline(always)]
fn sort_by_rank<const MOST: usize>(roots: &mut [Root]) {
    let mut copy = [Root::default(); MOST];
    let mut keys = [f64::INFINITY; MOST];
    for (k, root) in roots.iter().enumerate() {
        (copy[k], keys[k]) = (*root, root.re);
    }

    let mut equals = [0; MOST];
    for root in &copy[..roots.len()] {
        let rank = keys.iter().filter(|&&key| key < root.re).count();
        roots[rank + equals[rank]] = *root;
        equals[rank] += 1;
    }
}

/// The list that callers get: finite roots with their conjugates, sorted, and equal ones merged.
#[inline]
pub(crate) fn listing(upper: impl Iterator<Item = Root>, degree: usize) -> Vec<Root> {
    let mut roots = Vec::with_capacity(degree + 1);
    for root in upper.filter(|root| root.value().is_finite()) {
        // Adding zero removes the sign of a zero.
        let root = Root { re: root.re + 0.0, im: root.im.abs(), ..root };
        // Both are pushed and one may be cut off, since a branch here would be mispredicted.
        let len = roots.len() + count_of(root.value());
        roots.extend([Root { im: 0.0 - root.im, ..root }, root]);
        roots.truncate(len);
    }

    // Ranks sort by the real part alone, which is enough unless two pairs share one.
    match roots.len() {
        0..=4 => sort_by_rank::<4>(&mut roots),
        5..=12 => sort_by_rank::<12>(&mut roots),
        13..=24 => sort_by_rank::<24>(&mut roots),
        _ => {}
    }
    let key = |root: &Root| (root.re, root.im);
    if !roots.is_sorted_by_key(key) {
        sort::sort_in_place(&mut roots, |a, b| key(a).partial_cmp(&key(b)).expect("roots are finite"));
    }

    roots.dedup_by(|next, kept| {
        let same = next.value() == kept.value();
        kept.multiplicity += if same { next.multiplicity } else { 0 };
        same
    });
    roots
}
