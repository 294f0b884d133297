//! A connected piece of the contact set, as its samples show it.

use super::target::{Sample, Target};
use crate::curves::contact::parts::Part;
use crate::curves::spline::span::Direction;

pub(crate) struct Region<'a, T: Target> {
    pub target: T,
    pub parts: &'a [Part],
    /// Those of every region.
    pub all_samples: &'a [T::Contact],
    /// Whether it goes right round the walked curve.
    pub is_endless: bool,
}

/// The two ends of an overlap, in any order.
pub(crate) type Ends<C> = [C; 2];

/// What a region is.
#[derive(Clone, Copy)]
pub(crate) struct Verdict<C> {
    /// A point hit has the same contact at both.
    pub ends: Ends<C>,
    /// 0 for an overlap.
    pub order: u32,
}

impl<C: Copy> Verdict<C> {
    pub fn overlap(ends: Ends<C>) -> Self {
        Self { ends, order: 0 }
    }

    pub fn point(contact: C, order: u32) -> Self {
        Self { ends: [contact; 2], order }
    }
}

impl<'a, T: Target> Region<'a, T> {
    pub fn tolerance(&self) -> f64 {
        self.target.tolerance()
    }

    /// The samples of each part.
    pub fn parts(&self) -> impl Iterator<Item = &'a [T::Contact]> + Clone + use<'a, T> {
        let all = self.all_samples;
        self.parts.iter().map(move |part| &all[part.samples.clone()])
    }

    pub fn samples(&self) -> impl Iterator<Item = T::Contact> + Clone + use<'a, T> {
        self.parts().flatten().copied()
    }

    /// Parts go a little beyond the tolerance. These samples are within it.
    pub fn contacts(&self) -> impl Iterator<Item = T::Contact> + Clone + use<'a, T> {
        let tolerance = self.tolerance();
        self.samples().filter(move |sample| sample.gap() <= tolerance)
    }

    /// The sample that is furthest along the curve in `direction`; of several, that with the least gap.
    pub fn outermost(
        &self,
        samples: impl Iterator<Item = T::Contact>,
        direction: Direction,
    ) -> Option<T::Contact> {
        samples.max_by(|&a, &b| {
            let along = self.target.place(a).order(&self.target.place(b));
            let outward = if direction == Direction::Forward { along } else { along.reverse() };
            outward.then(b.gap().total_cmp(&a.gap()))
        })
    }

    /// How many of the curve and the target end at a contact.
    pub fn ends(&self, contact: T::Contact) -> usize {
        usize::from(self.target.path().is_end(self.target.place(contact)))
            + usize::from(self.target.is_on_border(contact))
    }

    /// Of the contacts at an end, one at the ends of both if there is any, and then the least gap.
    #[inline(never)]
    pub fn best_end(&self, contacts: impl Iterator<Item = T::Contact>) -> Option<T::Contact> {
        let at_ends = contacts.filter(|&contact| self.ends(contact) > 0);
        at_ends.min_by_key(|&contact| (2 - self.ends(contact), contact.gap().to_bits()))
    }

    /// Whether a contact's gap is only rounding.
    pub fn is_exact(&self, contact: T::Contact) -> bool {
        contact.gap() <= self.target.rounding(contact)
    }
}

/// The sample with the least gap.
pub(crate) fn nearest<C: Sample>(samples: impl Iterator<Item = C>) -> Option<C> {
    samples.min_by_key(|sample| sample.gap().to_bits())
}
