//! Numbers that may carry slopes beside their value, for one point or for several in step.

use super::Real;

/// What comparing two numbers gives.
pub(crate) type MaskOf<T> = <T as Real>::Mask;

/// A number with any slopes. Comparisons are of its value.
pub(crate) trait Valued: Real {
    type Value: Plain<Mask = Self::Mask>;

    fn value(self) -> Self::Value;
    /// A `value` that has no slopes, as a number of the same kind as `self`.
    fn of(self, value: Self::Value) -> Self;

    /// Its product with a `factor` that has no slopes.
    #[inline(always)]
    fn scaled(self, factor: Self::Value) -> Self {
        self * self.of(factor)
    }
    /// Its slopes alone, with a value of zero.
    #[inline(always)]
    fn slopes(self) -> Self {
        self - self.of(self.value())
    }
    /// Whether it is zero at every point and has no slope, so that its factors need not be found.
    #[inline(always)]
    fn is_nil(self) -> bool {
        super::Mask::all(self.equals(0.0))
    }
}

/// A value by itself. It rounds each product, as an `f64` does, however many points it is of.
pub(crate) trait Plain: Valued<Value = Self> {
    const POINTS: usize;

    /// A function that has no form for lanes, at each point.
    fn each(self, function: impl Fn(f64) -> f64) -> Self;
}

/// A number whose value is an `S`.
pub(crate) trait Over<S: Real>: Valued<Value = S, Mask = S::Mask> {}
impl<S: Real, T: Valued<Value = S, Mask = S::Mask>> Over<S> for T {}

/// A number of one point, on whose value a formula may branch.
pub(crate) trait Leading: Valued<Value = f64, Mask = bool> {}
impl<T: Valued<Value = f64, Mask = bool>> Leading for T {}

/// The comparisons of a [`Valued`] number, for its [`Real`].
macro_rules! compared_by_value {
    () => {
        #[inline(always)]
        fn less(self, other: Self) -> Self::Mask {
            self.value().less(other.value())
        }
        #[inline(always)]
        fn less_eq(self, other: Self) -> Self::Mask {
            self.value().less_eq(other.value())
        }
        #[inline(always)]
        fn equals(self, value: f64) -> Self::Mask {
            self.value().equals(value)
        }
        #[inline(always)]
        fn or(self, other: Self) -> Self {
            self.of(self.value().or(other.value()))
        }
    };
}
pub(super) use compared_by_value;
