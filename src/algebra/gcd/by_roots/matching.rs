//! Matchings in a bipartite graph. A matching gives the right vertex of each left one.

pub(crate) type Matching = Vec<Option<usize>>;

/// A largest matching (Hopcroft and Karp 1973).
pub(crate) fn largest(left: usize, right: usize, edge: impl Fn(usize, usize) -> bool) -> Matching {
    const UNSEEN: usize = usize::MAX;
    let (mut partner, mut owner): (Matching, Matching) = (vec![None; left], vec![None; right]);
    // Each phase but the last adds an edge.
    for _ in 0..=left {
        // Layer the left vertices by their distance from a free one, along alternating paths.
        let mut queue: Vec<usize> = (0..left).filter(|&i| partner[i].is_none()).collect();
        let free = queue.len();
        let mut layer: Vec<usize> =
            partner.iter().map(|partner| if partner.is_none() { 0 } else { UNSEEN }).collect();
        let mut head = 0;
        let mut last_layer = UNSEEN;
        while let Some(&i) = queue.get(head).filter(|&&i| layer[i] <= last_layer) {
            head += 1;
            for j in (0..right).filter(|&j| edge(i, j)) {
                match owner[j] {
                    None => last_layer = layer[i],
                    Some(next) if layer[next] == UNSEEN => {
                        layer[next] = layer[i] + 1;
                        queue.push(next);
                    }
                    Some(_) => {}
                }
            }
        }
        if last_layer == UNSEEN {
            break;
        }

        // Follow the layers depth first, and flip each path that ends at a free vertex.
        let mut tried = vec![0; left];
        for &start in &queue[..free] {
            let mut path = vec![start];
            while let Some(&i) = path.last() {
                let leads_on =
                    |&j: &usize| owner[j].is_none_or(|next| layer[next] == layer[i] + 1) && edge(i, j);
                let Some(j) = (tried[i]..right).find(leads_on) else {
                    tried[i] = right;
                    path.pop();
                    continue;
                };
                tried[i] = j + 1;
                match owner[j] {
                    Some(next) => path.push(next),
                    None => path
                        .drain(..)
                        .for_each(|i| (partner[i], owner[tried[i] - 1]) = (Some(tried[i] - 1), Some(i))),
                }
            }
        }
    }
    partner
}

/// The assignment of least total cost that gives every left vertex a partner, for `left` ≤ `right`
/// and finite costs: the Hungarian method, by shortest augmenting paths with potentials.
pub(crate) fn assignment(left: usize, right: usize, cost: impl Fn(usize, usize) -> f64) -> Vec<usize> {
    let mut left_potential = vec![0.0; left];
    let mut right_potential = vec![0.0; right];
    let mut partner = vec![0; left];
    let mut owner = vec![None::<usize>; right];
    for start in 0..left {
        let mut distance = vec![f64::INFINITY; right];
        let mut reached_from = vec![start; right];
        let (mut open, mut closed): (Vec<usize>, Vec<usize>) = ((0..right).collect(), Vec::new());
        let mut i = start;
        let mut so_far = 0.0;

        // Dijkstra's search, in reduced costs, until a free vertex. Each pass closes one of `open`.
        let mut end = loop {
            let mut nearest = 0;
            for (place, &j) in open.iter().enumerate() {
                let through = so_far + cost(i, j) - left_potential[i] - right_potential[j];
                if through < distance[j] {
                    (distance[j], reached_from[j]) = (through, i);
                }
                if (distance[j], owner[j].is_some())
                    < (distance[open[nearest]], owner[open[nearest]].is_some())
                {
                    nearest = place;
                }
            }
            let j = open.swap_remove(nearest);
            so_far = distance[j];
            let Some(next) = owner[j] else { break j };
            closed.push(j);
            i = next;
        };

        // New potentials keep every reduced cost at least 0, and those on the path at 0.
        left_potential[start] += so_far;
        for j in closed {
            right_potential[j] -= so_far - distance[j];
            left_potential[owner[j].unwrap_or(start)] += so_far - distance[j];
        }

        // Flip the path.
        for _ in 0..=start {
            let i = reached_from[end];
            owner[end] = Some(i);
            std::mem::swap(&mut partner[i], &mut end);
            if i == start {
                break;
            }
        }
    }
    partner
}

/// Of the largest matchings, the one with the least sum of squared lengths. `length` is `None`
/// where there is no edge.
pub(super) fn largest_and_shortest(
    left: usize,
    right: usize,
    length: impl Fn(usize, usize) -> Option<f64>,
) -> Matching {
    let mut only = vec![None; left];
    let mut contested = false;
    let mut longest = f64::MIN_POSITIVE;
    for (i, only) in only.iter_mut().enumerate() {
        for j in 0..right {
            if let Some(length) = length(i, j) {
                contested |= only.replace(j).is_some();
                longest = longest.max(length);
            }
        }
    }

    // Usually no vertex has two edges, and the edges are the matching.
    if !contested && (0..left).all(|i| only[i].is_none() || !only[..i].contains(&only[i])) {
        return only;
    }

    // A largest matching leaves this many left vertices out, so as many free partners stand by.
    let spare = largest(left, right, |i, j| length(i, j).is_some())
        .iter()
        .filter(|partner| partner.is_none())
        .count();
    let no_edge = (left + 1) as f64;
    let cost = |i, j| {
        if j < right { length(i, j).map_or(no_edge, |length| (length / longest).powi(2)) } else { 0.0 }
    };
    assignment(left, right + spare, cost).into_iter().map(|j| (j < right).then_some(j)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The size and the cost of the best matching, over all of them.
    fn brute_force(lengths: &[Vec<Option<f64>>], used: u32) -> (usize, f64) {
        let Some((row, rest)) = lengths.split_first() else { return (0, 0.0) };
        let mut best = brute_force(rest, used);
        for (j, length) in row.iter().enumerate().filter(|(j, _)| used >> j & 1 == 0) {
            if let Some(length) = length {
                let (size, cost) = brute_force(rest, used | 1 << j);
                if (size + 1, -(cost + length * length)) > (best.0, -best.1) {
                    best = (size + 1, cost + length * length);
                }
            }
        }
        best
    }

    #[test]
    fn matchings_are_as_large_and_as_short_as_brute_force_finds() {
        let mut random = fastrand::Rng::with_seed(2);
        for _ in 0..2000 {
            let left = random.usize(0..7);
            let right = random.usize(0..7);
            let density = random.f64();
            let mut edge = |_| (random.f64() < density).then(|| random.f64());
            let lengths: Vec<Vec<_>> = (0..left).map(|_| (0..right).map(&mut edge).collect()).collect();
            let (size, cost) = brute_force(&lengths, 0);
            let measure = |matching: Matching| {
                let pairs: Vec<_> =
                    matching.iter().enumerate().filter_map(|(i, j)| Some((i, (*j)?))).collect();
                assert!(pairs.iter().all(|a| pairs.iter().filter(|b| a.1 == b.1).count() == 1));
                (pairs.len(), pairs.iter().map(|&(i, j)| lengths[i][j].unwrap().powi(2)).sum::<f64>())
            };
            assert_eq!(measure(largest(left, right, |i, j| lengths[i][j].is_some())).0, size);
            let shortest = measure(largest_and_shortest(left, right, |i, j| lengths[i][j]));
            assert!(shortest.0 == size && (shortest.1 - cost).abs() < 1e-12);
        }
    }
}
