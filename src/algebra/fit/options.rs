//! What the caller may choose.

use crate::algebra::poly::basis::Basis;
use crate::algebra::poly::domain::Domain;
use crate::algebra::roots::complex::solve::RootFinder;
use crate::error::{Error, Name, Result};
use crate::numeric::memory;

/// The most polynomials in one problem.
pub(super) const MAX_INPUTS: usize = 1024;
/// Relative. It leaves some five digits for the rounding in whatever made the coefficients.
pub(super) const DEFAULT_TOLERANCE: f64 = 1e-10;

/// How far the inputs may move.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Tolerance {
    /// ‖P − P̃‖ ≤ value · ‖P‖ for each input. The value is below 1.
    Relative(f64),
    /// ‖P − P̃‖ ≤ value. Under the ∞-norm this bounds a Bernstein polynomial on its interval.
    Absolute(f64),
    /// The paper's σ, in units of x: roots within σ cluster, and clusters within 2σ match.
    Root(f64),
}

/// The weights αᵢ of the norm, for an input that has none of its own.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Weighting {
    /// αᵢ = 1.
    #[default]
    Uniform,
    /// αᵢ = 1/|pᵢ|, as in the paper. Zeros stay zero.
    Proportional,
    /// αᵢ = 1/hᵢ, where h is the Newton polygon: the least log-concave sequence above |pᵢ|. In the
    /// power basis the answer then does not depend on the unit of x. Zeros at either end stay zero.
    UnitFree,
}

/// Settings for [`gcd`](crate::gcd()) and [`find_roots`](crate::find_roots).
///
/// The default is the Bernstein basis on [0, 1], a relative tolerance of 10⁻¹⁰, the 2-norm and
/// uniform weights. In the power basis, while no tolerance, degree or weights are set, changes must also
/// stay within 10⁻¹⁰ under [`Weighting::UnitFree`]. A setter that fails changes nothing.
#[derive(Clone, Debug, PartialEq)]
pub struct Options {
    pub(crate) tolerance: Tolerance,
    has_own_tolerance: bool,
    pub(crate) degree: Option<usize>,
    pub(crate) domain: Domain,
    pub(crate) norm: f64,
    pub(super) weighting: Option<Weighting>,
    /// By input; empty for one that follows `weighting`.
    pub(crate) weights: Vec<Vec<f64>>,
    pub(crate) finder: RootFinder,
    pub(crate) pin_other_roots: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self::new()
    }
}

impl Options {
    /// The default settings.
    pub const fn new() -> Self {
        Self {
            tolerance: Tolerance::Relative(DEFAULT_TOLERANCE),
            has_own_tolerance: false,
            degree: None,
            domain: Domain::UNIT,
            norm: 2.0,
            weighting: None,
            weights: Vec::new(),
            finder: RootFinder::Auto,
            pin_other_roots: false,
        }
    }

    /// Sets the tolerance, and drops a fixed degree. A coefficient tolerance below rounding error,
    /// 4ε‖P‖, is raised to that.
    pub fn set_tolerance(&mut self, tolerance: Tolerance) -> Result<&mut Self> {
        let (Tolerance::Relative(value) | Tolerance::Absolute(value) | Tolerance::Root(value)) = tolerance;
        if !(value >= 0.0 && value.is_finite()) {
            return Err(Error::invalid(format!(
                "the tolerance `value` is {value:?}; it must be finite and not negative"
            )));
        }
        if matches!(tolerance, Tolerance::Relative(1.0..)) {
            return Err(Error::invalid(format!(
                "the relative tolerance `value` is {value:?}; it must be below 1"
            )));
        }

        self.tolerance = tolerance;
        self.has_own_tolerance = true;
        self.degree = None;
        Ok(self)
    }

    /// In place of a tolerance, asks for the nearest inputs that share a divisor of this degree.
    /// The largest relative distance is minimised. Root finding ignores this.
    pub fn set_degree(&mut self, degree: usize) -> Result<&mut Self> {
        let most = Basis::Power.max_degree();
        if degree > most {
            return Err(Error::limit(format!("`degree` is {degree}; the limit is {most}")));
        }
        self.degree = Some(degree);
        Ok(self)
    }

    /// Sets the basis of the inputs and of the results.
    pub fn set_basis(&mut self, basis: Basis) -> &mut Self {
        self.domain.basis = basis;
        self
    }

    /// Sets the interval of the Bernstein basis, which is also where real roots are sought.
    pub fn set_interval(&mut self, a: f64, b: f64) -> Result<&mut Self> {
        self.domain = Domain::new(self.domain.basis, a, b)?;
        Ok(self)
    }

    /// Sets r in the norm (Σ |αᵢvᵢ|ʳ)^(1/r): at least 1, or infinite.
    pub fn set_norm(&mut self, r: f64) -> Result<&mut Self> {
        if r.is_nan() || r < 1.0 {
            return Err(Error::invalid(format!("the norm `r` is {r:?}; it must be at least 1")));
        }
        self.norm = r;
        Ok(self)
    }

    /// Sets the weights of the inputs that have none of their own.
    pub fn set_weighting(&mut self, weighting: Weighting) -> &mut Self {
        self.weighting = Some(weighting);
        self
    }

    /// Gives input `which` one positive weight for each coefficient. An infinite weight pins its
    /// coefficient, which then does not move and is left out of ‖P‖. An empty list removes them.
    pub fn set_weights(&mut self, which: usize, alpha: &[f64]) -> Result<&mut Self> {
        if which >= MAX_INPUTS {
            return Err(Error::limit(format!("`which` is {which}; the limit is {MAX_INPUTS} inputs")));
        }
        Basis::Power.check_len(alpha.len().max(1), Name("alpha", None))?;
        if let Some(index) = alpha.iter().position(|&weight| weight.is_nan() || weight <= 0.0) {
            return Err(Error::invalid(format!(
                "`alpha` has {:?} at index {index}; a weight must be positive",
                alpha[index]
            )));
        }

        // Both allocations come first, so that a failure changes nothing.
        let mut copy = memory::with_capacity(alpha.len())?;
        copy.extend_from_slice(alpha);
        let missing = (which + 1).saturating_sub(self.weights.len());
        memory::reserve(&mut self.weights, missing)?;
        self.weights.extend(std::iter::repeat_n(Vec::new(), missing));
        self.weights[which] = copy;
        Ok(self)
    }

    /// Sets how roots are computed.
    pub fn set_root_finder(&mut self, finder: RootFinder) -> &mut Self {
        self.finder = finder;
        self
    }

    /// Under a root tolerance, keeps the unmatched clusters as roots of the nearby polynomials, as
    /// step 5 of the paper does. By default they move wherever that brings the coefficients nearest.
    pub fn set_pin_other_roots(&mut self, pin: bool) -> &mut Self {
        self.pin_other_roots = pin;
        self
    }

    /// The caller's weights for input `which`, if it has any.
    pub(crate) fn weights_of(&self, which: usize, len: usize, name: Name) -> Result<Option<&[f64]>> {
        match self.weights.get(which).map_or(0, Vec::len) {
            0 => Ok(None),
            count if count == len => Ok(Some(&self.weights[which])),
            count => Err(Error::invalid(format!(
                "`options` has {count} weights for `{name}`, which has {len} coefficients"
            ))),
        }
    }

    /// Whether the caller has chosen neither a tolerance nor any weights.
    #[inline]
    pub(super) fn leaves_measure_open(&self) -> bool {
        !self.has_own_tolerance && self.weighting.is_none() && !self.has_own_weights(MAX_INPUTS)
    }

    /// Whether any of the first `inputs` inputs has weights of its own.
    #[inline]
    pub(crate) fn has_own_weights(&self, inputs: usize) -> bool {
        self.weights.iter().take(inputs).any(|alpha| !alpha.is_empty())
    }

    /// Whether the first `inputs` inputs have the default root finder and weights.
    #[inline]
    pub(crate) fn is_ordinary(&self, inputs: usize) -> bool {
        self.finder == RootFinder::Auto && self.is_uniform(inputs)
    }

    /// Whether the caller has given the first `inputs` inputs no weights but uniform ones.
    #[inline]
    pub(crate) fn is_uniform(&self, inputs: usize) -> bool {
        matches!(self.weighting, None | Some(Weighting::Uniform)) && !self.has_own_weights(inputs)
    }
}
