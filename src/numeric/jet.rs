//! A [`Dual`] number whose gradient is in vector registers.

use super::{Dual, Gradient, Leading, Real, Scalar, Single};
use fearless_simd::{f64x4, f64x8, prelude::*};
use std::marker::PhantomData;
use std::ops::{Add, Div, Mul, Neg, Sub};

/// It has the first variables of a dual, as many as the vector `V` holds. It is fast only in code
/// that is compiled for the instruction set `S`.
#[derive(Clone, Copy)]
pub(crate) struct Jet<S, V>(f64, V, PhantomData<S>);

pub(crate) trait Vector<S: Simd>: SimdFloat<S, Element = f64> {}

impl<S: Simd, V: SimdFloat<S, Element = f64>> Vector<S> for V {}

impl<S, V> Jet<S, V> {
    #[inline(always)]
    fn new(value: f64, gradient: V) -> Self {
        Self(value, gradient, PhantomData)
    }
}

macro_rules! arithmetic {
    ($($trait:ident $method:ident $op:tt |$a:ident, $b:ident| $both:expr, $one:expr;)*) => {$(
        impl<S: Simd, V: Vector<S>> $trait for Jet<S, V> {
            type Output = Self;
            #[inline(always)]
            fn $method(self, $b: Self) -> Self {
                let $a = self;
                Self::new($a.0 $op $b.0, $both)
            }
        }
        impl<S: Simd, V: Vector<S>> $trait<f64> for Jet<S, V> {
            type Output = Self;
            #[inline(always)]
            fn $method(self, $b: f64) -> Self {
                let $a = self;
                Self::new($a.0 $op $b, $one)
            }
        }
    )*};
}

arithmetic! {
    Add add + |a, b| a.1 + b.1, a.1;
    Sub sub - |a, b| a.1 - b.1, a.1;
    Mul mul * |a, b| a.1.mul_add_precise(b.0, b.1 * a.0), a.1 * b;
    Div div / |a, b| b.1.mul_add_precise(-(a.0 / b.0), a.1) * (1.0 / b.0), a.1 * (1.0 / b);
}

impl<S: Simd, V: Vector<S>> Neg for Jet<S, V> {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        Self::new(-self.0, -self.1)
    }
}

impl<S: Simd> Jet<S, f64x8<S>> {
    #[inline(always)]
    pub fn zero(simd: S) -> Self {
        Self::new(0.0, f64x8::splat(simd, 0.0))
    }
}

impl<S: Simd, V: Vector<S>> Real for Jet<S, V> {
    type Mask = bool;

    #[inline(always)]
    fn constant(self, value: f64) -> Self {
        Self::new(value, V::splat(self.1.token(), 0.0))
    }
    #[inline(never)]
    fn apart<R>(self, work: impl FnOnce() -> R) -> R {
        self.1.token().vectorize(work)
    }
    #[inline(always)]
    fn sqrt(self) -> Self {
        let root = self.0.sqrt();
        Self::new(root, self.1 * (0.5 / root).only(root > 0.0))
    }
    #[inline(always)]
    fn inverse(self) -> Self {
        let inverse = 1.0 / self.0;
        Self::new(inverse, self.1 * -(inverse * inverse))
    }
    #[inline(always)]
    fn inverse_sqrt(self) -> Self {
        let (inverse, root) = (1.0 / self.0, self.0.sqrt());
        Self::new(root * inverse, self.1 * (root * inverse * (inverse * -0.5)))
    }
    #[inline(always)]
    fn squared(self) -> Self {
        Self::new(self.0 * self.0, self.1 * (self.0 + self.0))
    }
    #[inline(always)]
    fn affine(self, factor: f64, term: f64) -> Self {
        Self::new(self.0.mul_add(factor, term), self.1 * factor)
    }
    #[inline(always)]
    fn mul_add(self, factor: Self, term: Self) -> Self {
        let gradient = self.1.mul_add_precise(factor.0, factor.1.mul_add_precise(self.0, term.1));
        Self::new(self.0.mul_add(factor.0, term.0), gradient)
    }
    #[inline(always)]
    fn complement(self) -> Self {
        Self::new(1.0 - self.0, -self.1)
    }
    #[inline(always)]
    fn abs(self) -> Self {
        self * self.0.signum()
    }
    #[inline(always)]
    fn less(self, other: Self) -> bool {
        self.0 < other.0
    }
    #[inline(always)]
    fn less_eq(self, other: Self) -> bool {
        self.0 <= other.0
    }
    #[inline(always)]
    fn equals(self, value: f64) -> bool {
        self.0 == value
    }
    #[inline(always)]
    fn or(self, other: Self) -> Self {
        self.constant(self.0.or(other.0))
    }
    #[inline(always)]
    fn select(mask: bool, yes: Self, no: Self) -> Self {
        if mask { yes } else { no }
    }
    #[inline(always)]
    fn power_of_two(self) -> Self {
        let value = Single::zero(self.1.token()).constant(self.0).power_of_two().value();
        Self::new(value, self.1 * (value * std::f64::consts::LN_2))
    }
}

impl<S: Simd, V: Vector<S>> Leading for Jet<S, V> {
    #[inline(always)]
    fn leading(self) -> f64 {
        self.0
    }
}

impl<S: Simd, V: Vector<S>> Gradient for Jet<S, V> {
    const VARIABLES: usize = V::LEN;

    #[inline(always)]
    fn narrow(self) -> Option<impl Gradient> {
        Some(Jet::new(0.0, f64x4::splat(self.1.token(), 0.0)))
    }
    #[inline(always)]
    fn lift(self, dual: Dual) -> Self {
        Self::new(dual.value, V::from_slice(self.1.token(), &dual.gradient[..V::LEN]))
    }
    #[inline(always)]
    fn partial(self, index: usize) -> f64 {
        if index < V::LEN { self.1[index] } else { 0.0 }
    }
    #[inline(always)]
    fn with_value(self, value: f64) -> Self {
        Self::new(value, self.1)
    }
    #[inline(always)]
    fn scaled_add(self, factor: f64, term: Self) -> Self {
        Self::new(self.0.mul_add(factor, term.0), self.1.mul_add_precise(factor, term.1))
    }
}
