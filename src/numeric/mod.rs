//! The number types that the physics is generic over, and a scalar root search.
//!
//! Each formula is written once against [`Real`]. A short step runs it on `Single` for one point
//! and on `Lanes` for a batch, or on `f64` without AVX2. Substeps run it on `f64`, and on [`Dual`]
//! where its exact derivative is needed. The extended law iterates on [`Nudged`] numbers, for one
//! point or for lanes.

mod bisection;
mod dual;
mod elimination;
mod false_position;
mod instructions;
#[cfg(target_arch = "x86_64")]
mod lanes;
mod nudged;
#[cfg(target_arch = "x86_64")]
mod packed;
mod power;
mod real;
mod roots;
mod scalar;
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
mod single;
mod valued;
mod vector;

pub(crate) use bisection::{boundary, first_boundary};
pub(crate) use dual::{Dual, Jet};
pub(crate) use elimination::solve;
pub(crate) use false_position::{Illinois, false_position};
pub use instructions::InstructionSet;
pub(crate) use instructions::{portable_scalar, with_gradient, with_scalar};
#[cfg(target_arch = "x86_64")]
pub(crate) use lanes::{LANES, LaneMask, Lanes, Register, prefetch};
pub(crate) use nudged::Nudged;
#[cfg(target_arch = "x86_64")]
pub(crate) use packed::Packed;
pub(crate) use power::small_power_of_two;
pub(crate) use real::{Mask, Real};
pub(crate) use roots::{Iterate, first_root, refine_root};
pub(crate) use scalar::Scalar;
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
pub(crate) use single::Single;
use valued::compared_by_value;
pub(crate) use valued::{Leading, MaskOf, Over, Plain, Valued};
pub(crate) use vector::{Entries, Gradient, Vector};

/// Builds `[f(0), f(1), f(2)]`. A closure would do, but one that is not inlined loses the
/// instruction set that a batch was dispatched to.
macro_rules! three {
    (|$i:ident| $value:expr) => {
        $crate::numeric::each!($i in 0 1 2 => $value)
    };
}

/// Like [`three`], for the six components of a symmetric tensor.
macro_rules! six {
    (|$i:ident| $value:expr) => {
        $crate::numeric::each!($i in 0 1 2 3 4 5 => $value)
    };
}

macro_rules! each {
    ($i:ident in $($index:literal)* => $value:expr) => {
        [$({ let $i: usize = $index; $value }),*]
    };
}

/// [`Real::shared`] around an expression. `$like` is any number of the type that it computes in.
macro_rules! shared {
    ($like:expr, $work:expr) => {
        $crate::numeric::Real::shared(
            $like,
            #[inline(always)]
            || $work,
        )
    };
}

/// The same for [`Real::apart`].
macro_rules! apart {
    ($like:expr, $work:expr) => {
        $crate::numeric::Real::apart(
            $like,
            #[inline(always)]
            || $work,
        )
    };
}

/// Gives a struct of numbers a `map` to another kind of number. Its fields are listed by what they
/// hold: numbers, arrays of them, structs with a `map`, options of those, and anything else.
macro_rules! mapped {
    ($name:ident: $($number:ident)* $(; arrays $($array:ident[$($i:literal)*])*)?
     $(; parts $($part:ident)*)? $(; options $($option:ident)*)? $(; others $($other:ident)*)?) => {
        impl<T: Real> $name<T> {
            #[inline(always)]
            #[allow(clippy::manual_map, reason = "a closure that is not inlined loses the instruction set")]
            pub fn map<U: Real<Mask = T::Mask>>(&self, f: impl Fn(T) -> U + Copy) -> $name<U> {
                $name {
                    $($number: f(self.$number),)*
                    $($($array: [$(f(self.$array[$i])),*],)*)?
                    $($($part: self.$part.map(f),)*)?
                    $($($option: match &self.$option { Some(part) => Some(part.map(f)), None => None },)*)?
                    $($($other: self.$other,)*)?
                }
            }
        }
    };
}

/// Gives such a struct an `absorb` too, by which Newton's last correction is added to it.
macro_rules! corrected {
    ($name:ident: $($number:ident)* $(; arrays $($array:ident[$($i:literal)*])*)?
     $(; parts $($part:ident)*)? $(; options $($option:ident)*)? $(; others $($other:ident)*)?) => {
        $crate::numeric::mapped!($name: $($number)* $(; arrays $($array[$($i)*])*)?
            $(; parts $($part)*)? $(; options $($option)*)? $(; others $($other)*)?);

        impl<T: Real> $name<T> {
            /// Changes each of its numbers by the same one of an `other`, which has the same options.
            #[inline(always)]
            pub fn absorb<U: Real>(&mut self, other: &$name<U>, f: impl Fn(&mut T, &U) + Copy) {
                $(f(&mut self.$number, &other.$number);)*
                $($($(f(&mut self.$array[$i], &other.$array[$i]);)*)*)?
                $($(self.$part.absorb(&other.$part, f);)*)?
                $($(if let (Some(own), Some(part)) = (&mut self.$option, &other.$option) {
                    own.absorb(part, f);
                })*)?
            }
        }
    };
}

pub(crate) use {apart, corrected, each, mapped, shared, six, three};

/// √3.
pub(crate) const SQRT_3: f64 = 1.732_050_807_568_877_2;

/// Stands in for zero under a division. It is below any strain or stress that means something,
/// and its square is still a normal number.
pub(crate) const TINY: f64 = 1e-100;

/// The one of three `values` whose key is the greatest: the first, if they are equal.
#[inline(always)]
pub(crate) fn of_greatest<T: Real>([a, b, c]: [T; 3], values: [T; 3]) -> T {
    T::select(a.larger(b).less(c), values[2], T::select(a.less(b), values[1], values[0]))
}

/// The places of the bits that are set, from the lowest.
#[inline(always)]
pub(crate) fn set_bits(mut bits: u8) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let place = (bits != 0).then(|| bits.trailing_zeros() as usize);
        bits &= bits.wrapping_sub(1);
        place
    })
}

/// The scalar product of two triples.
#[inline(always)]
pub(crate) fn dot<T: Real>(a: [T; 3], b: [T; 3]) -> T {
    a[2].mul_add(b[2], a[1].mul_add(b[1], a[0] * b[0]))
}
