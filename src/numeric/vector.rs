//! A few numbers side by side: the derivatives of a [`Jet`](super::Jet), the entries of a
//! [`Nudged`](super::Nudged), or a row of linear equations.

use super::{Dual, Mask, MaskOf, Over, Plain, Real, Valued, each};

/// As many as a [`Dual`] has derivatives.
pub(crate) type Entries<S = f64> = [S; Dual::VARIABLES];

/// The first four of some [`Entries`], or all of them. Operations are entry by entry.
pub(crate) trait Vector: Copy {
    type Entry: Plain;
    const LENGTH: usize;

    /// `value` as the kind of number that goes with these instructions.
    fn scalar(self, value: Self::Entry) -> impl Over<Self::Entry>;
    /// Any vector of the kind that fills a register, or else has four entries.
    fn register(self) -> impl Vector<Entry = Self::Entry>;
    /// The first of these `entries`, in a vector of the same kind.
    fn with(self, entries: &Entries<Self::Entry>) -> Self;
    /// `value` in every entry.
    fn all(self, value: Self::Entry) -> Self;
    /// With an `amount` added to the entry at this `place`.
    fn raised(self, place: usize, amount: Self::Entry) -> Self;
    fn entry(self, index: usize) -> Self::Entry;
    /// Its own, followed by anything.
    fn entries(self) -> Entries<Self::Entry>;
    fn plus(self, other: Self) -> Self;
    fn minus(self, other: Self) -> Self;
    fn product(self, other: Self) -> Self;
    /// `self`·`factors` + `term`.
    fn product_plus(self, factors: Self, term: Self) -> Self;
    fn quotient(self, other: Self) -> Self;
    fn roots(self) -> Self;
    fn select(mask: MaskOf<Self::Entry>, yes: Self, no: Self) -> Self;
    fn is_zero(self) -> bool;

    #[inline(always)]
    fn times(self, factor: Self::Entry) -> Self {
        self.product(self.all(factor))
    }
    /// `self`·`factor` + `term`.
    #[inline(always)]
    fn times_plus(self, factor: Self::Entry, term: Self) -> Self {
        self.product_plus(self.all(factor), term)
    }
    /// 2ˣ with these instructions. Most cracks have not opened, and ask for 2⁰.
    #[inline(always)]
    fn power_of_two(self, x: Self::Entry) -> Self::Entry {
        if x.is_nil() { x.constant(1.0) } else { self.scalar(x).power_of_two().value() }
    }
}

/// The vectors of one point.
pub(crate) trait Gradient: Vector<Entry = f64> {}
impl<V: Vector<Entry = f64>> Gradient for V {}

/// An array of numbers without slopes is the vector for any processor, and for points in lanes.
macro_rules! array {
    ($length:literal: $($i:literal)*) => {
        impl<T: Valued> Vector for [T; $length] {
            type Entry = T::Value;
            const LENGTH: usize = $length;

            #[inline(always)]
            fn scalar(self, value: T::Value) -> impl Over<T::Value> {
                self[0].of(value)
            }
            #[inline(always)]
            fn register(self) -> impl Vector<Entry = T::Value> {
                [self[0]; 4]
            }
            #[inline(always)]
            fn with(self, entries: &Entries<T::Value>) -> Self {
                [$(self[0].of(entries[$i])),*]
            }
            #[inline(always)]
            fn all(self, value: T::Value) -> Self {
                [self[0].of(value); _]
            }
            #[inline(always)]
            fn raised(mut self, place: usize, amount: T::Value) -> Self {
                self[place] = self[place] + self[0].of(amount);
                self
            }
            #[inline(always)]
            fn entry(self, index: usize) -> T::Value {
                self[index].value()
            }
            #[inline(always)]
            fn entries(self) -> Entries<T::Value> {
                each!(i in 0 1 2 3 4 5 6 7 => self[i % $length].value())
            }
            #[inline(always)]
            fn plus(self, other: Self) -> Self {
                [$(self[$i] + other[$i]),*]
            }
            #[inline(always)]
            fn minus(self, other: Self) -> Self {
                [$(self[$i] - other[$i]),*]
            }
            #[inline(always)]
            fn product(self, other: Self) -> Self {
                [$(self[$i] * other[$i]),*]
            }
            #[inline(always)]
            fn product_plus(self, factors: Self, term: Self) -> Self {
                [$(self[$i].mul_add(factors[$i], term[$i])),*]
            }
            #[inline(always)]
            fn quotient(self, other: Self) -> Self {
                [$(self[$i] / other[$i]),*]
            }
            #[inline(always)]
            fn roots(self) -> Self {
                [$(self[$i].sqrt()),*]
            }
            #[inline(always)]
            fn select(mask: T::Mask, yes: Self, no: Self) -> Self {
                [$(T::select(mask, yes[$i], no[$i])),*]
            }
            #[inline(always)]
            fn is_zero(self) -> bool {
                ($(self[$i].equals(0.0))&*).all()
            }
        }
    };
}

array!(4: 0 1 2 3);
array!(8: 0 1 2 3 4 5 6 7);
