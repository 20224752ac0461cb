//! A number beside the values that it has when one variable after another is nudged.

use super::{MaskOf, Real, Valued, Vector, compared_by_value};
use std::ops::{Add, Div, Mul, Neg, Sub};

/// The first entry is the number, and decides every comparison, so that no nudge crosses a kink.
///
/// The others' differences from it are slopes to about seven digits. That is all that Newton's method
/// needs, and an operation is one instruction, where a [`Jet`](super::Jet)'s is about five.
#[derive(Clone, Copy)]
pub(crate) struct Nudged<V>(pub V);

macro_rules! arithmetic {
    ($($trait:ident $method:ident $each:ident),*) => {$(
        impl<V: Vector> $trait for Nudged<V> {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(self.0.$each(other.0))
            }
        }
        impl<V: Vector> $trait<f64> for Nudged<V> {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: f64) -> Self {
                self.$method(self.constant(other))
            }
        }
    )*};
}

arithmetic!(Add add plus, Sub sub minus, Mul mul product, Div div quotient);

impl<V: Vector> Neg for Nudged<V> {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        self * -1.0
    }
}

impl<V: Vector> Real for Nudged<V> {
    type Mask = MaskOf<V::Entry>;
    compared_by_value!();

    #[inline(always)]
    fn constant(self, value: f64) -> Self {
        self.of(self.value().constant(value))
    }
    #[inline(always)]
    fn apart<R>(self, work: impl FnOnce() -> R) -> R {
        self.0.scalar(self.value()).apart(work)
    }
    #[inline(always)]
    fn sqrt(self) -> Self {
        Self(self.0.roots())
    }
    #[inline(always)]
    fn mul_add(self, factor: Self, term: Self) -> Self {
        Self(self.0.product_plus(factor.0, term.0))
    }
    #[inline(always)]
    fn abs(self) -> Self {
        Self::select(self.below(0.0), -self, self)
    }
    #[inline(always)]
    fn select(mask: Self::Mask, yes: Self, no: Self) -> Self {
        Self(V::select(mask, yes.0, no.0))
    }
    #[inline(always)]
    fn power_of_two(self) -> Self {
        let power = self.0.power_of_two(self.value());
        self.slopes().affine(std::f64::consts::LN_2, 1.0).scaled(power)
    }
}

impl<V: Vector> Valued for Nudged<V> {
    type Value = V::Entry;

    #[inline(always)]
    fn of(self, value: V::Entry) -> Self {
        Self(self.0.all(value))
    }
    #[inline(always)]
    fn value(self) -> V::Entry {
        self.0.entry(0)
    }
    #[inline(always)]
    fn is_nil(self) -> bool {
        self.0.is_zero()
    }
}
