//! A [`Vector`] in vector registers.

use super::{Dual, Entries, Jet, Over, Single, Vector};
use fearless_simd::{f64x8, prelude::*};

/// It is fast only in code that is compiled for the instruction set `S`.
#[derive(Clone, Copy)]
pub(crate) struct Packed<S, V>(V, S);

impl<S: Simd> Packed<S, f64x8<S>> {
    #[inline(always)]
    pub fn zero(simd: S) -> Jet<Self> {
        Jet { value: 0.0, gradient: Self(f64x8::splat(simd, 0.0), simd) }
    }
}

impl<S: Simd, V: SimdFloat<S, Element = f64>> Vector for Packed<S, V> {
    type Entry = f64;
    const LENGTH: usize = V::LEN;

    #[inline(always)]
    fn scalar(self, value: f64) -> impl Over<f64> {
        Single(value, self.1)
    }
    #[inline(always)]
    fn register(self) -> impl Vector<Entry = f64> {
        Packed(S::f64s::splat(self.1, 0.0), self.1)
    }
    #[inline(always)]
    fn with(self, entries: &Entries) -> Self {
        Self(V::from_slice(self.1, &entries[..V::LEN]), self.1)
    }
    #[inline(always)]
    fn entry(self, index: usize) -> f64 {
        // The product vanishes, but keeps the compiler from storing the vector in pieces.
        (self.0 * 1.0)[index]
    }
    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        Self(self.0 + other.0, self.1)
    }
    #[inline(always)]
    fn minus(self, other: Self) -> Self {
        Self(self.0 - other.0, self.1)
    }
    #[inline(always)]
    fn product(self, other: Self) -> Self {
        Self(self.0 * other.0, self.1)
    }
    #[inline(always)]
    fn quotient(self, other: Self) -> Self {
        Self(self.0 / other.0, self.1)
    }
    #[inline(always)]
    fn roots(self) -> Self {
        Self(self.0.sqrt(), self.1)
    }
    #[inline(always)]
    fn product_plus(self, factors: Self, term: Self) -> Self {
        Self(self.0.mul_add_precise(factors.0, term.0), self.1)
    }
    #[inline(always)]
    fn raised(self, place: usize, amount: f64) -> Self {
        self.with(&Dual::variable(0.0, place).gradient).times_plus(amount, self)
    }
    #[inline(always)]
    fn select(mask: bool, yes: Self, no: Self) -> Self {
        if mask {
            // This keeps it a branch, past which the processor runs on. A blend would wait for the mask.
            std::hint::black_box(());
            yes
        } else {
            no
        }
    }
    #[inline(always)]
    fn is_zero(self) -> bool {
        self.0.simd_eq(0.0).all_true()
    }
    #[inline(always)]
    fn entries(self) -> Entries {
        let mut entries = [0.0; _];
        self.0.store_slice(&mut entries[..V::LEN]);
        entries
    }
    #[inline(always)]
    fn all(self, value: f64) -> Self {
        Self(V::splat(self.1, value), self.1)
    }
}
