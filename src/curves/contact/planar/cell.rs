//! A dyadic square of the (s, t) square, packed into one word.

use crate::numeric::linalg::float::power_of_two;
use crate::numeric::simd::{LANES, Lanes};

/// Cells start at 2⁻³ of each curve, and their indices have room down to 2⁻¹⁴.
pub(super) const FIRST_LEVEL: u32 = 3;
pub(super) const LAST_LEVEL: u32 = 14;

/// Its level, and its index along s and along t.
#[derive(Clone, Copy, Default)]
pub(super) struct Cell(u32);

/// Where a cell starts, and its width.
#[derive(Clone, Copy)]
pub(super) struct Square {
    pub s: f64,
    pub t: f64,
    pub width: f64,
}

impl Cell {
    #[inline(always)]
    pub fn new(level: u32, along_s: u32, along_t: u32) -> Self {
        debug_assert!(level <= LAST_LEVEL && along_s.max(along_t) >> level == 0);
        Self(level << (2 * LAST_LEVEL) | along_s << LAST_LEVEL | along_t)
    }

    #[inline(always)]
    pub fn level(self) -> u32 {
        self.0 >> (2 * LAST_LEVEL)
    }

    #[inline(always)]
    fn indices(self) -> [u32; 2] {
        let mask = (1 << LAST_LEVEL) - 1;
        [self.0 >> LAST_LEVEL & mask, self.0 & mask]
    }

    /// Quarter 0 to 3.
    #[inline(always)]
    pub fn quarter(self, which: u32) -> Self {
        let [along_s, along_t] = self.indices();
        Self::new(self.level() + 1, 2 * along_s + (which & 1), 2 * along_t + (which >> 1))
    }

    #[inline(always)]
    pub fn square(self) -> Square {
        let [along_s, along_t] = self.indices();
        let width = power_of_two(-(self.level() as i32));
        Square { s: f64::from(along_s as i32) * width, t: f64::from(along_t as i32) * width, width }
    }
}

/// Eight cells: where each starts in s and in t, and its width.
#[derive(Clone, Copy)]
pub(super) struct Squares<V> {
    pub from: [V; 2],
    pub width: V,
}

impl<V: Lanes> Squares<V> {
    #[inline(always)]
    pub fn new(cells: &[Cell; LANES]) -> Self {
        let mut s = [0.0; LANES];
        let mut t = [0.0; LANES];
        let mut width = [0.0; LANES];
        for lane in 0..LANES {
            Square { s: s[lane], t: t[lane], width: width[lane] } = cells[lane].square();
        }
        Self { from: [V::from_array(s), V::from_array(t)], width: V::from_array(width) }
    }

    /// How far parameter `k` is outside.
    #[inline(always)]
    pub fn excess(self, k: usize, parameter: V) -> V {
        (self.from[k] - parameter).max(parameter - self.from[k] - self.width).max(V::splat(0.0))
    }
}
