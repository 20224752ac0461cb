//! Several points in SIMD registers as a [`Real`].

use super::power::{MANTISSA_BITS, power_parts};
use super::{Mask, Plain, Real, Valued};
use fearless_simd::{f64x8, prelude::*};
use std::ops::{Add, BitAnd, BitOr, Div, Mul, Neg, Not, Sub};

/// How many points move in step. With AVX2 that is two registers, whose chains of dependent
/// operations overlap.
pub(crate) const LANES: usize = 8;

/// A SIMD vector of doubles, on the instruction set `S`.
pub(crate) trait Doubles<S: Simd>: SimdFloat<S, Element = f64> {}
impl<S: Simd, V: SimdFloat<S, Element = f64>> Doubles<S> for V {}

/// One number for each of the points that a vector `V` holds. If it is `FUSED` it rounds as a
/// [`Single`](super::Single) does, and otherwise as an `f64`.
#[derive(Clone, Copy)]
pub(crate) struct Lanes<S, V = f64x8<S>, const FUSED: bool = true>(V, S);

/// The lanes of one register, for a kernel that has many numbers in use at once.
pub(crate) type Register<S> = Lanes<S, <S as Simd>::f64s>;

/// One truth value for each of the [`Lanes`].
#[derive(Clone, Copy)]
pub(crate) struct LaneMask<S: Simd, V: Doubles<S> = f64x8<S>>(V::Mask);

macro_rules! arithmetic {
    ($($trait:ident $method:ident),*) => {$(
        impl<S: Simd, V: Doubles<S>, const F: bool> $trait for Lanes<S, V, F> {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(self.0.$method(other.0), self.1)
            }
        }
        impl<S: Simd, V: Doubles<S>, const F: bool> $trait<f64> for Lanes<S, V, F> {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: f64) -> Self {
                self.$method(self.constant(other))
            }
        }
    )*};
}

macro_rules! logic {
    ($($trait:ident $method:ident),*) => {$(
        impl<S: Simd, V: Doubles<S>> $trait for LaneMask<S, V> {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(self.0.$method(other.0))
            }
        }
    )*};
}

arithmetic!(Add add, Sub sub, Mul mul, Div div);
logic!(BitAnd bitand, BitOr bitor);

impl<S: Simd, V: Doubles<S>, const F: bool> Neg for Lanes<S, V, F> {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        Self(-self.0, self.1)
    }
}

impl<S: Simd, V: Doubles<S>> Not for LaneMask<S, V> {
    type Output = Self;
    #[inline(always)]
    fn not(self) -> Self {
        Self(!self.0)
    }
}

impl<S: Simd, V: Doubles<S>> Mask for LaneMask<S, V> {
    #[inline(always)]
    fn any(self) -> bool {
        self.0.any_true()
    }
}

impl<S: Simd, V: Doubles<S>, const F: bool> Real for Lanes<S, V, F> {
    type Mask = LaneMask<S, V>;

    #[inline(always)]
    fn constant(self, value: f64) -> Self {
        Self(V::splat(self.1, value), self.1)
    }
    #[inline(always)]
    fn mul_add(self, factor: Self, term: Self) -> Self {
        if F {
            Self(self.0.mul_add_precise(factor.0, term.0), self.1)
        } else {
            self * factor + term
        }
    }
    #[inline(never)]
    fn apart<R>(self, work: impl FnOnce() -> R) -> R {
        self.1.vectorize(work)
    }
    #[inline(always)]
    fn shared<R>(self, work: impl FnOnce() -> R) -> R {
        self.apart(work)
    }
    #[inline(always)]
    fn sqrt(self) -> Self {
        Self(self.0.sqrt(), self.1)
    }
    #[inline(always)]
    fn abs(self) -> Self {
        Self(self.0.abs(), self.1)
    }
    #[inline(always)]
    fn less(self, other: Self) -> Self::Mask {
        LaneMask(self.0.simd_lt(other.0))
    }
    #[inline(always)]
    fn less_eq(self, other: Self) -> Self::Mask {
        LaneMask(self.0.simd_le(other.0))
    }
    #[inline(always)]
    fn equals(self, value: f64) -> Self::Mask {
        LaneMask(self.0.simd_eq(self.constant(value).0))
    }
    #[inline(always)]
    fn or(self, other: Self) -> Self {
        Self(V::from_bits(self.0.to_bits() | other.0.to_bits()), self.1)
    }
    #[inline(always)]
    fn select(mask: Self::Mask, yes: Self, no: Self) -> Self {
        Self(mask.0.select(yes.0, no.0), yes.1)
    }
    #[inline(always)]
    fn power_of_two(self) -> Self {
        let (mantissa, biased) = power_parts(self);
        mantissa * Self(V::from_bits(biased.0.to_bits() << MANTISSA_BITS), self.1)
    }
}

impl<S: Simd, V: Doubles<S>, const F: bool> Lanes<S, V, F> {
    /// From the value that each lane is given.
    #[inline(always)]
    pub fn from_fn(simd: S, value: impl FnMut(usize) -> f64) -> Self {
        Self(V::from_fn(simd, value), simd)
    }

    /// From the first of these `values`.
    #[inline(always)]
    pub fn new(simd: S, values: &[f64; LANES]) -> Self {
        Self(V::from_slice(simd, &values[..V::LEN]), simd)
    }

    /// Whether two have the same bits in every lane.
    #[inline(always)]
    pub fn is_identical(self, other: Self) -> bool {
        self.0.to_bits().simd_eq(other.0.to_bits()).all_true()
    }

    /// Its own, followed by zeros.
    #[inline(always)]
    pub fn values(self) -> [f64; LANES] {
        let mut values = [0.0; _];
        self.0.store_slice(&mut values[..V::LEN]);
        values
    }
}

impl<S: Simd, V: Doubles<S>, const F: bool> Valued for Lanes<S, V, F> {
    type Value = Lanes<S, V, false>;

    #[inline(always)]
    fn value(self) -> Self::Value {
        Lanes(self.0, self.1)
    }
    #[inline(always)]
    fn of(self, value: Self::Value) -> Self {
        Self(value.0, self.1)
    }
}

impl<S: Simd, V: Doubles<S>> Plain for Lanes<S, V, false> {
    const POINTS: usize = V::LEN;

    #[inline(always)]
    fn each(self, function: impl Fn(f64) -> f64) -> Self {
        Self::new(self.1, &self.values().map(function))
    }
}

impl<S: Simd, V: Doubles<S>> LaneMask<S, V> {
    /// A bit for each lane, the first lowest.
    #[inline(always)]
    pub fn bits(self) -> u8 {
        self.0.to_bitmask() as u8
    }
}

/// Asks for the cache line of `values[index]`, which need not exist.
#[inline(always)]
pub(crate) fn prefetch(values: &[f64], index: usize) {
    use std::arch::x86_64::{_MM_HINT_T1, _mm_prefetch};
    // SAFETY: a prefetch is a hint, which reads nothing and cannot fault.
    unsafe { _mm_prefetch::<_MM_HINT_T1>(values.as_ptr().wrapping_add(index).cast()) };
}
