//! Forward-mode differentiation: a number that carries its exact gradient.

use super::{Gradient, Real, Valued, compared_by_value, each};
use std::ops::{Add, Div, Mul, Neg, Sub};

/// A value and its derivatives, which are held in a [`Gradient`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct Jet<V> {
    pub value: f64,
    pub gradient: V,
}

/// The [`Jet`] for any processor.
pub(crate) type Dual = Jet<[f64; 8]>;

impl Dual {
    /// Six strains, the fraction of the step and the damage: the unknowns of a failure point.
    pub const VARIABLES: usize = 8;

    /// A number that depends on nothing.
    #[inline(always)]
    pub fn fixed(value: f64) -> Self {
        Self { value, gradient: [0.0; Self::VARIABLES] }
    }

    /// The variable number `index`. One past the last is fixed.
    #[inline(always)]
    pub fn variable(value: f64, index: usize) -> Self {
        Self { value, gradient: each!(i in 0 1 2 3 4 5 6 7 => f64::from(i == index)) }
    }
}

impl<V: Gradient> Jet<V> {
    /// The chain rule for a function of `self` with this value and slope.
    #[inline(always)]
    fn through(self, value: f64, slope: f64) -> Self {
        Self { value, gradient: self.gradient.times(slope) }
    }

    /// `dual` as a number of the same kind as `self`.
    #[inline(always)]
    pub fn lift(self, dual: Dual) -> Self {
        Self { value: dual.value, gradient: self.gradient.with(&dual.gradient) }
    }

    /// The derivative with respect to the variable number `index`.
    #[inline(always)]
    pub fn partial(self, index: usize) -> f64 {
        self.gradient.entry(index)
    }

    /// `self`·`factor` + `term`.
    #[inline(always)]
    fn scaled_add(self, factor: f64, term: Self) -> Self {
        let value = self.gradient.scalar(self.value).affine(factor, term.value).value();
        Self { value, gradient: self.gradient.times_plus(factor, term.gradient) }
    }
}

/// Each operation's gradient from those of two numbers, and its slope if the second is fixed.
macro_rules! arithmetic {
    ($($trait:ident $method:ident $op:tt |$a:ident $da:ident, $b:ident $db:ident| $both:expr, $slope:expr;)*) => {$(
        impl<V: Gradient> $trait for Jet<V> {
            type Output = Self;
            #[inline(always)]
            fn $method(self, Self { value: $b, gradient: $db }: Self) -> Self {
                let Self { value: $a, gradient: $da } = self;
                Self { value: $a $op $b, gradient: $both }
            }
        }
        impl<V: Gradient> $trait<f64> for Jet<V> {
            type Output = Self;
            #[inline(always)]
            fn $method(self, $b: f64) -> Self {
                self.through(self.value $op $b, $slope)
            }
        }
    )*};
}

arithmetic! {
    Add add + |a da, b db| da.plus(db), 1.0;
    Sub sub - |a da, b db| da.minus(db), 1.0;
    Mul mul * |a da, b db| da.times_plus(b, db.times(a)), b;
    Div div / |a da, b db| db.times_plus(-(a / b), da).times(1.0 / b), 1.0 / b;
}

impl<V: Gradient> Neg for Jet<V> {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        self * -1.0
    }
}

impl<V: Gradient> Real for Jet<V> {
    type Mask = bool;
    compared_by_value!();

    #[inline(always)]
    fn constant(self, value: f64) -> Self {
        self.lift(Dual::fixed(value))
    }
    #[inline(always)]
    fn apart<R>(self, work: impl FnOnce() -> R) -> R {
        self.gradient.scalar(0.0).apart(work)
    }
    #[inline(always)]
    fn shared<R>(self, work: impl FnOnce() -> R) -> R {
        self.apart(work)
    }
    /// At zero the slope is taken as zero: the mean of the two sides of a norm's apex.
    #[inline(always)]
    fn sqrt(self) -> Self {
        let root = self.value.sqrt();
        self.through(root, (0.5 / root).only(root > 0.0))
    }
    #[inline(always)]
    fn inverse(self) -> Self {
        self.through(1.0 / self.value, -(1.0 / self.value).squared())
    }
    #[inline(always)]
    fn inverse_sqrt(self) -> Self {
        let value = self.value.inverse_sqrt();
        self.through(value, value * (self.value.inverse() * -0.5))
    }
    #[inline(always)]
    fn squared(self) -> Self {
        self.through(self.value.squared(), self.value + self.value)
    }
    #[inline(always)]
    fn affine(self, factor: f64, term: f64) -> Self {
        self.through(self.gradient.scalar(self.value).affine(factor, term).value(), factor)
    }
    #[inline(always)]
    fn mul_add(self, factor: Self, term: Self) -> Self {
        let gradient = factor.gradient.times_plus(self.value, term.gradient);
        self.scaled_add(factor.value, Self { gradient, ..term })
    }
    #[inline(always)]
    fn abs(self) -> Self {
        self * self.value.signum()
    }
    #[inline(always)]
    fn select(mask: bool, yes: Self, no: Self) -> Self {
        let gradient = V::select(mask, yes.gradient, no.gradient);
        Self { value: if mask { yes.value } else { no.value }, gradient }
    }
    #[inline(always)]
    fn power_of_two(self) -> Self {
        let value = self.gradient.power_of_two(self.value);
        self.through(value, value * std::f64::consts::LN_2)
    }
}

impl<V: Gradient> Valued for Jet<V> {
    type Value = f64;

    #[inline(always)]
    fn of(self, value: f64) -> Self {
        self.constant(value)
    }
    #[inline(always)]
    fn scaled(self, factor: f64) -> Self {
        self * factor
    }
    #[inline(always)]
    fn value(self) -> f64 {
        self.value
    }
    #[inline(always)]
    fn is_nil(self) -> bool {
        self.value == 0.0 && self.gradient.is_zero()
    }
}
