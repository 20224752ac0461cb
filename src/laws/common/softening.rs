//! The softening law that cracking and crushing share.
//!
//! A force F works on a strain w. Its limit falls from F₀ at w = w₀ as F₀ u⁴, with
//! u = 1 − (w − w₀)/span, down to a small residual. Below the largest w so far, F follows the
//! secant to the origin. With viscosity, the w in u lags behind that largest one.

use crate::prelude::*;

/// The share of strength that is never lost, which keeps the secant stiffness positive.
const RESIDUAL: f64 = 1e-6;
/// The share of strength regained per unit of strain, which keeps the tangent of a spent law from
/// being singular. Up to a strain of 1, the two add under 1 % to a fracture energy.
const RESIDUAL_SLOPE: f64 = 1e-5;
/// The mean of u⁴ over the span: the area under the law is this times F₀ times the span.
pub(crate) const FULLNESS: f64 = 0.2;
/// The slope at the onset is this times −F₀/span, and it is the steepest.
pub(crate) const STEEPNESS: f64 = 4.0;
/// A [held](Softening::held) law starts to soften this share later: well above the rounding of a
/// converged state.
const HOLD_MARGIN: f64 = 1e-6;

/// The law's constants and its memory.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Softening<T> {
    /// F₀.
    pub strength: T,
    /// w₀.
    pub onset: T,
    pub span: T,
    /// The largest w so far, or w₀.
    pub peak: T,
    /// The w that sets the limit. It equals the peak without viscosity.
    pub relaxed: T,
}

corrected!(Softening: strength onset span peak relaxed);

/// The force at one strain.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Force<T> {
    /// F/w.
    pub secant: T,
    /// dF/dw.
    pub slope: T,
}

impl<T: Real> Softening<T> {
    /// The law before any softening.
    #[inline(always)]
    pub fn fresh(strength: T, onset: T, span: T) -> Self {
        Self { strength, onset, span, peak: onset, relaxed: onset }
    }

    /// The memory after a step to `strain`. `relaxation` is the share of its lag that the relaxed
    /// strain makes up in the step: 1 without viscosity.
    #[inline(always)]
    pub fn advanced(&self, strain: T, relaxation: T) -> Self {
        self.grown(self.peak.larger(strain), relaxation)
    }

    /// The same for a `peak` that is known to be no lower.
    #[inline(always)]
    pub fn grown(&self, peak: T, relaxation: T) -> Self {
        let relaxed =
            (self.relaxed - peak).mul_add(relaxation.complement(), peak).larger(self.relaxed);
        Self { peak, relaxed, ..*self }
    }

    /// u, not yet held above zero.
    #[inline(always)]
    pub fn left(&self) -> T {
        (self.relaxed - self.onset).mul_add(-self.span.inverse(), self.span.constant(1.0))
    }

    /// The share of F₀ that remains.
    #[inline(always)]
    pub fn remaining(&self) -> T {
        self.left().floored(0.0).squared().squared().affine(1.0 - RESIDUAL, RESIDUAL)
    }

    /// The present limit of the force.
    #[inline(always)]
    pub fn limit(&self) -> T {
        self.strength * self.shape()
    }

    /// F/w up to the peak.
    #[inline(always)]
    pub fn secant(&self) -> T {
        self.shape() * (self.strength / self.peak.floored(TINY))
    }

    /// The limit over F₀.
    #[inline(always)]
    fn shape(&self) -> T {
        self.remaining() + (self.relaxed - self.onset) * RESIDUAL_SLOPE
    }

    /// Whether only the residual is left.
    #[inline(always)]
    pub fn is_spent(&self) -> T::Mask {
        self.left().at_most(0.0)
    }

    /// The force after a step to `strain`.
    #[inline(always)]
    pub fn force(&self, strain: T, relaxation: T) -> Force<T> {
        let after = self.advanced(strain, relaxation);
        let secant = after.secant();
        let left = after.left().floored(0.0);
        let steepest = self.strength * self.span.inverse() * (-STEEPNESS * (1.0 - RESIDUAL));
        let softening =
            (steepest * left).mul_add(left.squared(), self.strength * RESIDUAL_SLOPE) * relaxation;
        Force { secant, slope: T::select(strain.less(self.peak), secant, softening) }
    }

    /// ∂F/∂relaxation.
    #[inline(always)]
    pub fn per_relaxation(&self, strain: T, relaxation: T) -> T {
        let peak = self.peak.larger(strain).floored(TINY);
        self.force(peak, relaxation).slope / relaxation.floored(TINY)
            * (peak - self.relaxed)
            * strain
            / peak
    }

    /// The energy dissipated on the way to the memory `after`: ∫ F dw − Δ(½ F w).
    #[inline(always)]
    pub fn dissipated(&self, after: &Self) -> T {
        shared!(self.peak, {
            let (from, to) = (self.left().floored(0.0), after.left());
            let softening = T::select(to.below(0.0), from / (from - to), from.constant(1.0));
            let to = to.floored(0.0);
            let powers = (from + to) * (from * from.squared() + from * to.squared())
                + to.squared().squared();
            let residual =
                ((self.relaxed + after.relaxed) * 0.5 - self.onset) * RESIDUAL_SLOPE + RESIDUAL;
            let mean =
                self.strength * (powers * softening * (FULLNESS * (1.0 - RESIDUAL)) + residual);
            let growth = after.peak - self.peak;
            let fall = self.limit() - after.limit();
            ((mean - after.limit() * 0.5) * growth + fall * self.peak * 0.5).floored(0.0)
        })
    }

    /// The same secant, carried a little past the peak, so that a converged state unloads.
    #[inline(always)]
    pub fn held(&self) -> Self {
        let stretch = 1.0 + HOLD_MARGIN;
        Self { strength: self.strength * stretch, peak: self.peak * stretch, ..*self }
    }

    /// The same present limit, lost from here on with a slope no steeper than `slope`.
    pub fn no_steeper_than(&self, slope: T) -> Self {
        let rest = self.limit() * STEEPNESS / slope;
        let span = self.span.larger(self.relaxed - self.onset + rest);
        self.with_same_limit(Self { span, ..*self })
    }

    /// The same present limit and the same softening to come, at a peak further out by `shift`.
    pub fn shifted(&self, shift: T) -> Self {
        self.with_same_limit(Self {
            span: self.span + shift,
            peak: self.peak + shift,
            relaxed: self.relaxed + shift,
            ..*self
        })
    }

    fn with_same_limit(&self, other: Self) -> Self {
        Self { strength: self.limit() / other.shape(), ..other }
    }
}
