//! The laws, each in a folder of its own, and what they have in [`common`].

pub(crate) mod common;
pub(crate) mod extended;
pub(crate) mod paper;
pub(crate) mod time;

use crate::prelude::*;
use extended::LoneCrack;
use extended::{BULK_TURNINGS, Extended, Fixed, Rotating};
use paper::Paper;
use time::Timed;

/// One of the laws. [`Material::law`](crate::Material::law) chooses it.
#[derive(Clone, Copy)]
pub(crate) enum Chosen<'a> {
    Paper(Paper<'a>),
    Extended(Extended<'a>),
    Timed(Timed<'a>),
}

/// Passes each method on. A trait object would do, but could not be compiled for each kind of number.
macro_rules! forward {
    ($(fn $name:ident $(<$T:ident: $bound:ident>)? ($($argument:ident: $type:ty),*) -> $result:ty;)*) => {$(
        #[inline(always)]
        fn $name $(<$T: $bound>)? (&self, $($argument: $type),*) -> $result {
            match self {
                Self::Paper(law) => law.$name($($argument),*),
                Self::Extended(law) => law.$name($($argument),*),
                Self::Timed(law) => law.$name($($argument),*),
            }
        }
    )*};
}

impl Law for Chosen<'_> {
    forward! {
        fn concrete() -> &Concrete;
        fn state_count() -> usize;
        fn reads_temperature() -> bool;
        fn widest_band() -> Option<(usize, f64)>;
        fn check(statev: &[f64]) -> Result<(), Error>;
        fn sound_step<T: Scalar>(like: T, free: Free, update: &mut Update) -> Option<SymTensor>;
        fn stays_sound<T: Real>(start: T, end: (&SymTensor<T>, &Invariants<T>)) -> T::Mask;
        fn short_steps<T: Real>(points: &mut impl Points<T>, free: Free, wanted: T::Mask)
            -> (T::Mask, SymTensor<T>);
        fn sound_steps<T: Real>(points: &mut impl Points<T>, free: Free, wanted: T::Mask)
            -> (T::Mask, SymTensor<T>);
        fn kind(state: &impl Stored<f64>) -> Option<usize>;
        fn gathered_steps<T: Valued>(like: T, points: &mut Gathered<T::Value>)
            -> Option<(T::Mask, Arrival<T::Value>)>;
        fn any_step(update: &mut Update) -> Result<SymTensor, Error>;
        fn finish_tangent(tangent: &mut Stiffness) -> ();
        fn bear(statev: &mut [f64], stress: &SymTensor) -> Option<SymTensor>;
        fn is_locked(state: &impl Stored<f64>, at: [&SymTensor; 2]) -> bool;
        fn stiffening(state: &impl Stored<f64>, at: [&SymTensor; 2], flat: bool) -> f64;
        fn aged(state: &impl Stored<f64>, stiffening: f64) -> f64;
        fn strut_share(strain: f64) -> f64;
    }
}

/// How the state turns, whichever law wrote it.
pub(crate) const TURNINGS: [&[Turning]; 5] =
    [Turning::COMMON, BULK_TURNINGS, Rotating::TURNINGS, <Fixed>::TURNINGS, time::TURNINGS];
