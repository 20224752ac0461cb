//! The numbers that stand for one point, and a plain `f64` as one of them.

use super::power::{power_parts, whole_power};
use super::{Leading, Mask, Plain, Real, Valued, six};

/// A number of one point that has no derivatives.
pub(crate) trait Scalar: Leading {
    /// Writes six numbers, as [`Real::mul_add_each`] leaves them.
    fn store_each(values: [Self; 6], to: &mut [f64; 6]);
    /// The sum of six products, in whichever order is quickest.
    #[inline(always)]
    fn sum_of_products(left: [Self; 6], right: [Self; 6]) -> f64 {
        six!(|i| (left[i] * right[i]).value()).iter().sum()
    }
    /// Whether each of the first `N` values is within its bounds. NaN is not.
    fn all_within<const N: usize>(self, values: &[f64], least: &[f64; N], most: &[f64; N]) -> bool;
}

impl Valued for f64 {
    type Value = Self;

    #[inline(always)]
    fn value(self) -> f64 {
        self
    }
    #[inline(always)]
    fn of(self, value: f64) -> Self {
        value
    }
}

impl Plain for f64 {
    const POINTS: usize = 1;

    #[inline(always)]
    fn each(self, function: impl Fn(f64) -> f64) -> Self {
        function(self)
    }
}

impl Scalar for f64 {
    #[inline(always)]
    fn store_each(values: [Self; 6], to: &mut [f64; 6]) {
        *to = values;
    }

    #[inline(always)]
    fn all_within<const N: usize>(self, values: &[f64], least: &[f64; N], most: &[f64; N]) -> bool {
        (0..N).fold(true, |within, i| within & (least[i] <= values[i]) & (values[i] <= most[i]))
    }
}

impl Mask for bool {
    #[inline(always)]
    fn any(self) -> bool {
        self
    }
    #[inline(always)]
    fn where_any(self) -> bool {
        true
    }
}

impl Real for f64 {
    type Mask = bool;

    #[inline(always)]
    fn less(self, other: Self) -> bool {
        self < other
    }
    #[inline(always)]
    fn less_eq(self, other: Self) -> bool {
        self <= other
    }
    #[inline(always)]
    fn equals(self, value: f64) -> bool {
        self == value
    }
    #[inline(always)]
    fn or(self, other: Self) -> Self {
        f64::from_bits(self.to_bits() | other.to_bits())
    }
    #[inline(always)]
    fn constant(self, value: f64) -> Self {
        value
    }
    #[inline(always)]
    fn sqrt(self) -> Self {
        f64::sqrt(self)
    }
    #[inline(always)]
    fn abs(self) -> Self {
        f64::abs(self)
    }
    #[inline(always)]
    fn select(mask: bool, yes: Self, no: Self) -> Self {
        std::hint::select_unpredictable(mask, yes, no)
    }
    #[inline(always)]
    fn power_of_two(self) -> Self {
        let (mantissa, biased) = power_parts(self);
        mantissa * whole_power(biased)
    }
}
