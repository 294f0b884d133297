//! Sorts that share their code. The standard ones are compiled again for each caller, at 7 kB a time, and are kept
//! for lists that are long in ordinary calls.

use std::cmp::Ordering;

/// Tuning: up to this length, insertion is quicker than sorting the keys.
const SHORT: usize = 24;

/// The place that each item comes from, in the order of their `keys`.
#[inline(never)]
fn sources(keys: &mut dyn Iterator<Item = f64>) -> Vec<usize> {
    let mut keyed: Vec<(f64, usize)> = keys.zip(0..).collect();
    keyed.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
    keyed.into_iter().map(|(_, source)| source).collect()
}

/// A stable sort of `items` by `key`, in the total order of doubles.
pub(crate) fn sort_by_number<T>(items: &mut [T], key: impl Fn(&T) -> f64) {
    if items.len() <= SHORT {
        let mut keys = [0.0; SHORT];
        for last in 0..items.len() {
            keys[last] = key(&items[last]);
            let mut place = last;
            while place > 0 && keys[place].total_cmp(&keys[place - 1]).is_lt() {
                keys.swap(place, place - 1);
                items.swap(place, place - 1);
                place -= 1;
            }
        }
        return;
    }

    // Each cycle of the permutation is followed once, and marked as done.
    let mut sources = sources(&mut items.iter().map(key));
    for first in 0..items.len() {
        let mut place = first;
        while sources[place] != first {
            let source = std::mem::replace(&mut sources[place], place);
            if source == place {
                break;
            }
            items.swap(place, source);
            place = source;
        }
        sources[place] = place;
    }
}

/// Heapsort of a `list` that compares or exchanges two of its items on request.
#[inline(never)]
fn heapsort(len: usize, list: &mut dyn FnMut(Request, usize, usize) -> bool) {
    for step in (1..len + len / 2).rev() {
        let (mut parent, end) = if step >= len { (step - len, len) } else { (0, step) };
        if step < len {
            list(Request::Swap, 0, step);
        }
        while 2 * parent + 1 < end {
            let left = 2 * parent + 1;
            let child = left + usize::from(left + 1 < end && list(Request::IsLess, left, left + 1));
            if !list(Request::IsLess, parent, child) {
                break;
            }
            list(Request::Swap, parent, child);
            parent = child;
        }
    }
}

enum Request {
    IsLess,
    Swap,
}

/// An unstable sort that allocates nothing.
pub(crate) fn sort_in_place<T>(items: &mut [T], order: impl Fn(&T, &T) -> Ordering) {
    if items.is_sorted_by(|a, b| order(a, b).is_le()) {
        return;
    }
    heapsort(items.len(), &mut |request, i, j| match request {
        Request::IsLess => order(&items[i], &items[j]).is_lt(),
        Request::Swap => {
            items.swap(i, j);
            true
        }
    });
}

/// The same, by a `key`.
pub(crate) fn sort_in_place_by_key<T, K: Ord>(items: &mut [T], key: impl Fn(&T) -> K) {
    sort_in_place(items, |a, b| key(a).cmp(&key(b)));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_agrees_with_the_standard_stable_sort() {
        let mut random = fastrand::Rng::with_seed(1);
        for len in 0..100 {
            let mut items: Vec<(f64, usize)> = (0..len).map(|k| (f64::from(random.i8(-9..9)), k)).collect();
            let mut expected = items.clone();
            expected.sort_by(|a, b| a.0.total_cmp(&b.0));
            let mut others = items.clone();
            sort_in_place_by_key(&mut others, |item| (item.0 as i8, item.1));
            assert_eq!(others, expected);
            sort_by_number(&mut items, |item| item.0);
            assert_eq!(items, expected);
        }
    }
}
