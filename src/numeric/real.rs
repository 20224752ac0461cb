//! Real numbers with branch-free comparison.

use super::six;
use std::ops::{Add, BitAnd, BitOr, Div, Mul, Neg, Not, Sub};

/// The outcome of a comparison, one truth value per lane.
pub trait Mask: Copy + BitAnd<Output = Self> + BitOr<Output = Self> + Not<Output = Self> {
    /// Whether it holds in some lane.
    fn any(self) -> bool;
    /// Whether it holds in every lane.
    #[inline(always)]
    fn all(self) -> bool {
        !(!self).any()
    }
    /// Itself, if it is known to hold in some lane. One point then needs no test.
    #[inline(always)]
    fn where_any(self) -> Self {
        self
    }
    /// Where the two differ.
    #[inline(always)]
    fn differs(self, other: Self) -> Self {
        self & !other | other & !self
    }
}

/// A real number, or several that move in step.
pub trait Real:
    Copy
    + Neg<Output = Self>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Add<f64, Output = Self>
    + Sub<f64, Output = Self>
    + Mul<f64, Output = Self>
    + Div<f64, Output = Self>
{
    /// What a comparison gives.
    type Mask: Mask;

    /// `value` as a number of the same kind as `self`.
    fn constant(self, value: f64) -> Self;
    /// The square root.
    fn sqrt(self) -> Self;
    /// The absolute value.
    fn abs(self) -> Self;
    /// `self < other`; false for NaN.
    fn less(self, other: Self) -> Self::Mask;
    /// `self ≤ other`; false for NaN.
    fn less_eq(self, other: Self) -> Self::Mask;
    /// `self = value`; false for NaN.
    fn equals(self, value: f64) -> Self::Mask;
    /// The bitwise or of the two, which is zero only if both are.
    fn or(self, other: Self) -> Self;
    /// `yes` where the mask holds and `no` elsewhere.
    fn select(mask: Self::Mask, yes: Self, no: Self) -> Self;
    /// 2ˣ, with x held within ±1000 so that the result is finite and normal.
    fn power_of_two(self) -> Self;

    /// `self`·`factor` + `term`. The types that need AVX2 round it once, and the others twice.
    #[inline(always)]
    fn mul_add(self, factor: Self, term: Self) -> Self {
        self * factor + term
    }
    /// `self` times each of six numbers.
    #[inline(always)]
    fn times_each(self, factors: [Self; 6]) -> [Self; 6] {
        six!(|i| self * factors[i])
    }
    /// Six sums.
    #[inline(always)]
    fn sums(left: [Self; 6], right: [Self; 6]) -> [Self; 6] {
        six!(|i| left[i] + right[i])
    }
    /// [`Self::mul_add`] with each of six factors and terms.
    #[inline(always)]
    fn mul_add_each(self, factors: [Self; 6], terms: [Self; 6]) -> [Self; 6] {
        six!(|i| self.mul_add(factors[i], terms[i]))
    }
    /// [`Self::mul_add`] with each of two factors and terms.
    #[inline(always)]
    fn mul_add_both(self, factors: [Self; 2], terms: [Self; 2]) -> [Self; 2] {
        [self.mul_add(factors[0], terms[0]), self.mul_add(factors[1], terms[1])]
    }

    /// Runs `work` in a function of its own, compiled for this type's instructions. `work` must be
    /// marked `#[inline(always)]`.
    #[inline(never)]
    fn apart<R>(self, work: impl FnOnce() -> R) -> R {
        work()
    }
    /// [`Self::apart`] for the types so wide that a call costs less than a copy of the code.
    #[inline(always)]
    fn shared<R>(self, work: impl FnOnce() -> R) -> R {
        work()
    }

    /// eˣ, within the same bounds.
    #[inline(always)]
    fn exponential(self) -> Self {
        (self * std::f64::consts::LOG2_E).power_of_two()
    }

    /// The mask that `holds` in every lane, or in none.
    #[inline(always)]
    fn mask(self, holds: bool) -> Self::Mask {
        self.constant(f64::from(holds)).above(0.0)
    }
    /// Whether it is neither infinite nor NaN.
    #[inline(always)]
    fn is_number(self) -> Self::Mask {
        self.abs().at_most(f64::MAX)
    }
    /// `self` where it is above zero, and zero elsewhere, also for NaN.
    #[inline(always)]
    fn positive(self) -> Self {
        self.only(self.above(0.0))
    }
    /// `self < bound`.
    #[inline(always)]
    fn below(self, bound: f64) -> Self::Mask {
        self.less(self.constant(bound))
    }
    /// `self > bound`.
    #[inline(always)]
    fn above(self, bound: f64) -> Self::Mask {
        self.constant(bound).less(self)
    }
    /// `self ≤ bound`.
    #[inline(always)]
    fn at_most(self, bound: f64) -> Self::Mask {
        self.less_eq(self.constant(bound))
    }
    /// `self ≥ bound`.
    #[inline(always)]
    fn at_least(self, bound: f64) -> Self::Mask {
        self.constant(bound).less_eq(self)
    }
    /// The larger of the two; `self` if either is NaN.
    #[inline(always)]
    fn larger(self, other: Self) -> Self {
        Self::select(self.less(other), other, self)
    }
    /// The smaller of the two; `self` if either is NaN.
    #[inline(always)]
    fn smaller(self, other: Self) -> Self {
        Self::select(other.less(self), other, self)
    }
    /// `self`, raised to `bound` if it is below.
    #[inline(always)]
    fn floored(self, bound: f64) -> Self {
        self.larger(self.constant(bound))
    }
    /// `self`, lowered to `bound` if it is above.
    #[inline(always)]
    fn capped(self, bound: f64) -> Self {
        self.smaller(self.constant(bound))
    }
    /// `self` where the mask holds and zero elsewhere.
    #[inline(always)]
    fn only(self, mask: Self::Mask) -> Self {
        Self::select(mask, self, self.constant(0.0))
    }
    /// `self`·`factor` + `term` for two constants.
    #[inline(always)]
    fn affine(self, factor: f64, term: f64) -> Self {
        self.mul_add(self.constant(factor), self.constant(term))
    }
    /// 1 / `self`.
    #[inline(always)]
    fn inverse(self) -> Self {
        self.constant(1.0) / self
    }
    /// 1 / √`self`, from a root and a quotient that do not wait for each other.
    #[inline(always)]
    fn inverse_sqrt(self) -> Self {
        self.sqrt() * self.inverse()
    }
    /// 1 − `self`.
    #[inline(always)]
    fn complement(self) -> Self {
        self.constant(1.0) - self
    }
    /// `self`².
    #[inline(always)]
    fn squared(self) -> Self {
        self * self
    }
}
