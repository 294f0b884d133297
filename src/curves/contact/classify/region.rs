//! A connected piece of the contact set, as its samples show it.

use crate::curves::contact::pair::{Contact, Pair};
use crate::curves::contact::parts::Part;
use crate::curves::contact::unite::Loop;
use crate::curves::spline::span::Direction;

pub(in crate::curves::contact) struct Region<'a> {
    pub pair: &'a Pair<'a>,
    pub parts: &'a [Part],
    /// Those of every region.
    pub all_samples: &'a [Contact],
    pub closure: Loop,
}

/// The sample that is furthest along curve `own` in `direction`; of several, that with the least gap.
pub(super) fn outermost(
    samples: impl Iterator<Item = Contact>,
    own: usize,
    direction: Direction,
) -> Option<Contact> {
    samples.max_by(|a, b| {
        let along = a.at[own].order(&b.at[own]);
        if direction == Direction::Forward { along } else { along.reverse() }.then(b.gap.total_cmp(&a.gap))
    })
}

impl<'a> Region<'a> {
    #[inline]
    pub fn tolerance(&self) -> f64 {
        self.pair.question.tolerance
    }

    /// The samples of each part.
    pub fn parts(&self) -> impl Iterator<Item = &'a [Contact]> + Clone + use<'a> {
        let all = self.all_samples;
        self.parts.iter().map(move |part| &all[part.samples.clone()])
    }

    pub fn samples(&self) -> impl Iterator<Item = Contact> + Clone + use<'a> {
        self.parts().flatten().copied()
    }

    /// Parts go a little beyond the tolerance. These samples are within it.
    pub fn contacts(&self) -> impl Iterator<Item = Contact> + Clone + use<'a> {
        let tolerance = self.tolerance();
        self.samples().filter(move |sample| sample.gap <= tolerance)
    }

    /// Of the contacts at an end of a curve, one at the ends of both if there is any, and then the least gap.
    pub fn best_end(&self, contacts: impl Iterator<Item = Contact>) -> Option<Contact> {
        let at_ends = contacts.filter(|&contact| self.pair.ends(contact) > 0);
        at_ends.min_by_key(|&contact| (2 - self.pair.ends(contact), contact.gap.to_bits()))
    }

    /// Whether a contact's gap is only rounding.
    pub fn is_exact(&self, contact: Contact) -> bool {
        contact.gap <= self.rounding(contact)
    }

    pub fn rounding(&self, contact: Contact) -> f64 {
        self.pair.question.rounding([0, 1].map(|k| self.pair.paths[k].own_curve(contact.at[k].span)))
    }
}
