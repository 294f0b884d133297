//! The Newton polygon: the upper convex hull of the points (k, log |cₖ|).

/// Calls `edge` with the first and last index of each edge, from right to left. `heights` is −∞
/// for a zero coefficient, but not at either end. `stack` is scratch of the same length.
#[inline(always)]
pub(crate) fn for_each_edge(heights: &[f64], stack: &mut [f64], mut edge: impl FnMut(usize, usize)) {
    let index = |stored: f64| stored as u32 as usize;

    // Andrew's monotone chain: drop each vertex that the next point leaves under the hull.
    let mut depth = 0;
    for (k, &height) in heights.iter().enumerate().filter(|(_, height)| height.is_finite()) {
        let position = f64::from(k as u32);
        while depth >= 2 {
            let left = stack[depth - 2];
            let middle = stack[depth - 1];
            let base = heights[index(left)];
            if (heights[index(middle)] - base) * (position - left) > (height - base) * (middle - left) {
                break;
            }
            depth -= 1;
        }
        stack[depth] = position;
        depth += 1;
    }

    for pair in stack[..depth].windows(2).rev() {
        edge(index(pair[0]), index(pair[1]));
    }
}

/// The height of the polygon at each k, as log₂. It is −∞ outside the nonzero coefficients.
pub(crate) fn log_envelope(coefficients: &[f64]) -> Vec<f64> {
    let heights: Vec<f64> = coefficients.iter().map(|c| c.abs().log2()).collect();
    let mut envelope = heights.clone();
    for_each_edge(&heights, &mut vec![0.0; heights.len()], |first, last| {
        let slope = (heights[last] - heights[first]) / (last - first) as f64;
        (first..last).for_each(|k| envelope[k] = heights[first] + slope * (k - first) as f64);
    });
    envelope
}

/// Writes the size that the polygon has at each k; 0 outside the nonzero coefficients. `scratch` is
/// twice as long.
pub(crate) fn write_envelope(coefficients: &[f64], sizes: &mut [f64], scratch: &mut [f64]) {
    let (heights, stack) = scratch.split_at_mut(coefficients.len());
    for (k, coefficient) in coefficients.iter().enumerate() {
        sizes[k] = coefficient.abs();
        heights[k] = sizes[k].log2();
    }

    for_each_edge(heights, stack, |first, last| {
        let slope = (heights[last] - heights[first]) / (last - first) as f64;
        (first + 1..last).for_each(|k| sizes[k] = (heights[first] + slope * (k - first) as f64).exp2());
    });
}
