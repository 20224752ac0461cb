//! One point as a [`Real`].

use super::power::{power_parts, whole_power};
use super::{Real, Scalar, Valued, compared_by_value, six, three};
use fearless_simd::{f64x2, f64x4, mask64x4, prelude::*};
use std::ops::{Add, Div, Mul, Neg, Sub};

/// A number that rounds as a batch's lanes do, and takes a tensor's six components in two
/// registers. It is fast only in code that is compiled for the instruction set `S`.
#[derive(Clone, Copy)]
pub(crate) struct Single<S>(pub f64, pub S);

macro_rules! arithmetic {
    ($($trait:ident $method:ident),*) => {$(
        impl<S: Simd> $trait for Single<S> {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                self.$method(other.0)
            }
        }
        impl<S: Simd> $trait<f64> for Single<S> {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: f64) -> Self {
                self.constant(self.0.$method(other))
            }
        }
    )*};
}

arithmetic!(Add add, Sub sub, Mul mul, Div div);

impl<S: Simd> Neg for Single<S> {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        self.constant(-self.0)
    }
}

impl<S: Simd> Single<S> {
    #[inline(always)]
    fn pack(self, [a, b, c, d, e, f]: [Self; 6]) -> (f64x4<S>, f64x2<S>) {
        (f64x4::load_array(self.1, [a.0, b.0, c.0, d.0]), f64x2::load_array(self.1, [e.0, f.0]))
    }

    #[inline(always)]
    fn unpack(self, head: f64x4<S>, tail: f64x2<S>) -> [Self; 6] {
        let ([a, b, c, d], [e, f]) = (head.to_array(), tail.to_array());
        six!(|i| self.constant([a, b, c, d, e, f][i]))
    }
}

impl<S: Simd> Valued for Single<S> {
    type Value = f64;

    #[inline(always)]
    fn of(self, value: f64) -> Self {
        self.constant(value)
    }
    #[inline(always)]
    fn value(self) -> f64 {
        self.0
    }
}

impl<S: Simd> Scalar for Single<S> {
    #[inline(always)]
    fn store_each(values: [Self; 6], to: &mut [f64; 6]) {
        let (head, tail) = values[0].pack(values);
        // The products vanish, but keep the compiler from splitting each store into four.
        (head * 1.0).store_slice(&mut to[..4]);
        (tail * 1.0).store_slice(&mut to[4..]);
    }

    #[inline(always)]
    fn sum_of_products(left: [Self; 6], right: [Self; 6]) -> f64 {
        let (left, right) = (left[0].pack(left), left[0].pack(right));
        let (low, high) = (left.0 * right.0).split();
        let [first, second] = left.1.mul_add_precise(right.1, low + high).to_array();
        first + second
    }

    #[inline(always)]
    fn all_within<const N: usize>(self, values: &[f64], least: &[f64; N], most: &[f64; N]) -> bool {
        let mut within = mask64x4::splat(self.1, true);
        for register in 0..N.div_ceil(4) {
            // The last register overlaps the one before.
            let at = (4 * register).min(N - 4);
            let [value, least, most] =
                three!(|k| f64x4::from_slice(self.1, &[values, least, most][k][at..at + 4]));
            within &= least.simd_le(value) & value.simd_le(most);
        }
        within.all_true()
    }
}

impl<S: Simd> Real for Single<S> {
    type Mask = bool;
    compared_by_value!();

    #[inline(always)]
    fn constant(self, value: f64) -> Self {
        Self(value, self.1)
    }
    #[inline(never)]
    fn apart<R>(self, work: impl FnOnce() -> R) -> R {
        self.1.vectorize(work)
    }
    #[inline(always)]
    fn sqrt(self) -> Self {
        self.constant(self.0.sqrt())
    }
    #[inline(always)]
    fn abs(self) -> Self {
        self.constant(self.0.abs())
    }
    #[inline(always)]
    fn select(mask: bool, yes: Self, no: Self) -> Self {
        yes.constant(f64::select(mask, yes.0, no.0))
    }
    #[inline(always)]
    fn power_of_two(self) -> Self {
        let (mantissa, biased) = power_parts(self);
        mantissa * whole_power(biased.0)
    }
    #[inline(always)]
    fn mul_add(self, factor: Self, term: Self) -> Self {
        self.constant(f64::mul_add(self.0, factor.0, term.0))
    }
    #[inline(always)]
    fn mul_add_both(self, [a, b]: [Self; 2], [c, d]: [Self; 2]) -> [Self; 2] {
        let (factors, terms) =
            (f64x2::load_array(self.1, [a.0, b.0]), f64x2::load_array(self.1, [c.0, d.0]));
        let [first, second] = factors.mul_add_precise(self.0, terms).to_array();
        [self.constant(first), self.constant(second)]
    }
    #[inline(always)]
    fn times_each(self, factors: [Self; 6]) -> [Self; 6] {
        let (head, tail) = self.pack(factors);
        self.unpack(head * self.0, tail * self.0)
    }
    #[inline(always)]
    fn sums(left: [Self; 6], right: [Self; 6]) -> [Self; 6] {
        let (like, (left, right)) = (left[0], (left[0].pack(left), left[0].pack(right)));
        like.unpack(left.0 + right.0, left.1 + right.1)
    }
    #[inline(always)]
    fn mul_add_each(self, factors: [Self; 6], terms: [Self; 6]) -> [Self; 6] {
        let (factors, terms) = (self.pack(factors), self.pack(terms));
        self.unpack(
            factors.0.mul_add_precise(self.0, terms.0),
            factors.1.mul_add_precise(self.0, terms.1),
        )
    }
}
