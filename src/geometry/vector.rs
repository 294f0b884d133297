//! Points and directions in space, Cartesian and homogeneous. In the plane, z is 0.

use crate::algebra::poly::coefficient::Coefficient;
use crate::error::{Error, Name, Result, not_finite};
use crate::numeric::linalg::float::{larger, largest};
use std::array::from_fn;
use std::ops::{Add, Div, Index, Mul, Sub};

/// Differences of coordinates stay finite.
pub(crate) const MAX_COORDINATE: f64 = 1e300;

/// Refuses values that are not finite, or are over the limit.
#[inline]
pub(crate) fn check_coordinates(values: &[f64], name: &'static str) -> Result<()> {
    if largest(values) <= MAX_COORDINATE { Ok(()) } else { Err(unusable_coordinate(values, name)) }
}

#[cold]
fn unusable_coordinate(values: &[f64], name: &'static str) -> Error {
    let top = largest(values);
    if !top.is_finite() {
        return not_finite(values, Name(name, None));
    }
    let index = values.iter().position(|value| value.abs() == top).unwrap_or(0);
    Error::limit(format!(
        "`{name}` has a value of size {top:e} at index {index}; the limit is {MAX_COORDINATE:e}"
    ))
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Coordinates<const N: usize>(pub [f64; N]);

/// (x, y, z)
pub(crate) type Vector = Coordinates<3>;
/// (wx, wy, wz, w)
pub(crate) type Homogeneous = Coordinates<4>;

/// Lends room for the `len` control points of a curve up to degree 64, from the stack.
#[inline]
pub(crate) fn with_room<R>(len: usize, work: impl FnOnce(&mut [Homogeneous]) -> R) -> R {
    let (mut tiny, mut small, mut large);
    work(if len <= 4 {
        tiny = [Homogeneous::ZERO; 4];
        &mut tiny[..len]
    } else if len <= 12 {
        small = [Homogeneous::ZERO; 12];
        &mut small[..len]
    } else {
        large = [Homogeneous::ZERO; 65];
        &mut large[..len]
    })
}

impl<const N: usize> Coordinates<N> {
    pub const ZERO: Self = Self([0.0; N]);

    #[inline]
    pub fn dot(self, other: Self) -> f64 {
        let mut sum = self[0] * other[0];
        for k in 1..N {
            sum += self[k] * other[k];
        }
        sum
    }

    #[inline]
    pub fn norm_sqr(self) -> f64 {
        self.dot(self)
    }

    #[inline]
    pub fn norm(self) -> f64 {
        self.norm_sqr().sqrt()
    }
}

impl Vector {
    /// From the caller's coordinates, which it calls `name`.
    #[inline]
    pub fn checked(coordinates: [f64; 3], name: &'static str) -> Result<Self> {
        check_coordinates(&coordinates, name).map(|()| Self(coordinates))
    }

    /// From one, two or three coordinates. The rest are 0.
    #[inline]
    pub fn padded(coordinates: &[f64]) -> Self {
        Self(from_fn(|k| coordinates.get(k).copied().unwrap_or(0.0)))
    }

    #[inline]
    pub fn cross(self, other: Self) -> Self {
        let minor = |i: usize, j: usize| self[i] * other[j] - self[j] * other[i];
        Self([minor(1, 2), minor(2, 0), minor(0, 1)])
    }

    /// The cross product in the plane: positive if `other` points to the left of `self`.
    #[inline]
    pub fn cross_z(self, other: Self) -> f64 {
        self.cross(other)[2]
    }

    /// The largest magnitude of a coordinate.
    #[inline]
    pub fn max_norm(self) -> f64 {
        larger(larger(self[0].abs(), self[1].abs()), self[2].abs())
    }

    #[inline]
    pub fn abs(self) -> Self {
        Self(from_fn(|k| self[k].abs()))
    }

    /// NaN for the zero vector.
    #[inline]
    pub fn unit(self) -> Self {
        self / self.norm()
    }

    /// The unit vector, unless its square is 0.
    #[inline]
    pub fn direction(self) -> Option<Self> {
        (self.norm_sqr() > 0.0).then(|| self.unit())
    }

    /// The part that is normal to the unit vector `axis`.
    #[inline]
    pub fn across(self, axis: Self) -> Self {
        self - axis * self.dot(axis)
    }

    /// Some unit vector that is normal to this unit vector.
    pub fn any_normal(self) -> Self {
        let least = (0..3).min_by_key(|&k| self[k].abs().to_bits()).unwrap_or(0);
        self.cross(Self(from_fn(|k| f64::from(k == least)))).unit()
    }

    #[inline]
    pub fn weighted(self, weight: f64) -> Homogeneous {
        Coordinates([self[0] * weight, self[1] * weight, self[2] * weight, weight])
    }
}

impl Homogeneous {
    /// (wx, wy, wz)
    #[inline]
    pub fn numerator(self) -> Vector {
        Coordinates([self[0], self[1], self[2]])
    }

    #[inline]
    pub fn weight(self) -> f64 {
        self[3]
    }

    #[inline]
    pub fn cartesian(self) -> Vector {
        self.numerator() / self.weight()
    }
}

impl Vector {
    /// As `norm`, for a vector in model units, whose square may overflow or vanish.
    pub fn length(self) -> f64 {
        self[0].hypot(self[1]).hypot(self[2])
    }
}

impl<const N: usize> Index<usize> for Coordinates<N> {
    type Output = f64;
    #[inline]
    fn index(&self, k: usize) -> &f64 {
        &self.0[k]
    }
}

impl<const N: usize> Add for Coordinates<N> {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        Self(from_fn(|k| self[k] + other[k]))
    }
}

impl<const N: usize> Sub for Coordinates<N> {
    type Output = Self;
    #[inline]
    fn sub(self, other: Self) -> Self {
        Self(from_fn(|k| self[k] - other[k]))
    }
}

impl<const N: usize> Mul<f64> for Coordinates<N> {
    type Output = Self;
    #[inline]
    fn mul(self, factor: f64) -> Self {
        Self(from_fn(|k| self[k] * factor))
    }
}

impl<const N: usize> Div<f64> for Coordinates<N> {
    type Output = Self;
    #[inline]
    fn div(self, divisor: f64) -> Self {
        Self(from_fn(|k| self[k] / divisor))
    }
}

impl<const N: usize> std::iter::Sum for Coordinates<N> {
    #[inline]
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::ZERO, Add::add)
    }
}

impl<const N: usize> Coefficient<f64> for Coordinates<N> {
    #[inline]
    fn minus(self, other: Self) -> Self {
        self - other
    }
    #[inline]
    fn times(self, factor: f64) -> Self {
        self * factor
    }
    #[inline]
    fn times_plus(self, factor: f64, term: Self) -> Self {
        self * factor + term
    }
    #[inline]
    fn towards(self, other: Self, share: f64) -> Self {
        self * (1.0 - share) + other * share
    }
}
