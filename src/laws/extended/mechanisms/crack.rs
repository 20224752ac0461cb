//! What a kind of crack must say of itself.
//!
//! A crack is in series with the bulk. Given the bulk's secant compliance and its own unknowns, it
//! finds the stress at the trial strain: the strain less the old permanent strain. It chooses the
//! [`Axes`] in which it does so, which may be those of that strain or may be kept in its state.
//!
//! What is here serves one point, or several in step. [`lone`](super::lone) has the rest.

use super::bulk::Secant;
use super::confinement::Strut;
use super::{BulkVariables, Felt, Residual, Unknown};
use crate::laws::extended::{Cracks, Extended};
use crate::prelude::*;

/// A strain or a stress in a crack's axes.
pub(crate) type Components<T> = [T; 6];

/// A crack at one value of the unknowns.
#[derive(Clone, Copy)]
pub(crate) struct Cracked<C: Crack, T: Real> {
    /// At the end of the update.
    pub variables: C::Variables<T>,
    /// Whatever else its kind wants to know of it later.
    pub opened: C::Opened<T>,
    /// The stress, in its axes.
    pub carried: Components<T>,
    /// Its widest strain w.
    pub width: T,
    /// The largest w so far.
    pub peak: T,
    /// It changes where the equations have a kink, as when a direction opens or closes.
    pub branch: [T::Mask; 3],
}

/// A crack at the root of an update.
pub(crate) type Ended<C> = Cracked<C, <C as Crack>::Value>;

/// A kind of crack, with its constants and with the state that stays as it is during an update.
pub(crate) trait Crack: Copy {
    /// The kind of number that those are.
    type Value: Plain;
    /// The state that its equations change.
    type Variables<T: Real>: Copy;
    type Opened<T: Real>: Copy;
    type Axes: Axes<Self>;

    const KIND: Cracks;
    /// The two constants of the bulk that were chosen with it: see [`Strut`] and
    /// [`Crushing::grinding`](super::crushing::Crushing::grinding).
    const STRUT: Strut;
    const GRINDING: f64;
    /// Its unknowns, which follow the bulk's. There are no more than three.
    const UNKNOWNS: &[Unknown];

    /// A sufficient test that it does not start under the sound material's `stress`, which has these
    /// `invariants`, if it has this `strength`.
    fn stays_shut<T: Real>(
        stress: &SymTensor<T>,
        invariants: &Invariants<T>,
        strength: f64,
    ) -> T::Mask;

    /// From the constants and a checked state.
    fn read(
        law: &Extended,
        fracture: &Fracture,
        statev: &[Self::Value],
    ) -> (Self, Self::Variables<Self::Value>);

    /// Writes the crack of the points that have `failed`, beside a bulk with this integrity.
    fn write(
        &self,
        variables: (&Self::Variables<Self::Value>, Self::Value),
        failed: MaskOf<Self::Value>,
        statev: &mut [Self::Value],
    );

    /// The axes of a step to this `trial` strain.
    fn axes(
        &self,
        like: impl Over<Self::Value>,
        free: Free,
        trial: &SymTensor<Self::Value>,
    ) -> Self::Axes;

    /// The crack beside the bulk at a `strain` in its `axes`, and the stress that the bulk then
    /// feels. It writes the `residuals` of its `unknowns`, to whose scales the size of the bulk's strain
    /// is added later. `relaxation` is the share of its lag that softening makes up since the `old`
    /// variables.
    fn open<T: Over<Self::Value>>(
        &self,
        old: (&Self::Variables<T>, T),
        bulk: (&BulkVariables<T>, &Secant<T>),
        strain: (&Self::Axes, Components<T>),
        unknowns: &[T],
        residuals: &mut [Residual<T>],
    ) -> (Cracked<Self, T>, Felt<T>);

    /// Its free energy.
    fn energy(
        &self,
        at: (&Ended<Self>, &Self::Axes),
        bulk: &BulkVariables<Self::Value>,
    ) -> Self::Value;

    /// What it has dissipated from the `old` variables to the `end`, while the `bulk` has gone from
    /// the first variables to the second. That is never negative.
    fn dissipated(
        &self,
        old: &Self::Variables<Self::Value>,
        end: (&Ended<Self>, &Self::Axes),
        bulk: [&BulkVariables<Self::Value>; 2],
    ) -> Self::Value;

    /// Moves its other state on, at the `end` of a step that had these variables at its `start`.
    fn settle(&mut self, start: &Self::Variables<Self::Value>, end: (&Ended<Self>, &Self::Axes));

    /// The direction in which it was widest when it last [settled](Self::settle).
    fn normal(&self) -> [Self::Value; 3];

    fn map_variables<T: Real, U: Real<Mask = T::Mask>>(
        variables: &Self::Variables<T>,
        f: impl Fn(T) -> U + Copy,
    ) -> Self::Variables<U>;

    fn map_opened<T: Real, U: Real<Mask = T::Mask>>(
        opened: &Self::Opened<T>,
        f: impl Fn(T) -> U + Copy,
    ) -> Self::Opened<U>;

    /// Changes each number of its variables and of its other findings by the same one of another's.
    fn absorb<T: Real, U: Real>(
        own: &mut Cracked<Self, T>,
        other: &Cracked<Self, U>,
        f: impl Fn(&mut T, &U) + Copy,
    );
}

/// [`Crack::map_variables`], [`Crack::map_opened`] and [`Crack::absorb`] of a kind whose two types
/// have a `map` and an `absorb` of their own.
macro_rules! numbers_by_field {
    () => {
        #[inline(always)]
        fn map_variables<T: Real, U: Real<Mask = T::Mask>>(
            variables: &Self::Variables<T>,
            f: impl Fn(T) -> U + Copy,
        ) -> Self::Variables<U> {
            variables.map(f)
        }

        #[inline(always)]
        fn map_opened<T: Real, U: Real<Mask = T::Mask>>(
            opened: &Self::Opened<T>,
            f: impl Fn(T) -> U + Copy,
        ) -> Self::Opened<U> {
            opened.map(f)
        }

        #[inline(always)]
        fn absorb<T: Real, U: Real>(
            own: &mut Cracked<Self, T>,
            other: &Cracked<Self, U>,
            f: impl Fn(&mut T, &U) + Copy,
        ) {
            own.variables.absorb(&other.variables, f);
            own.opened.absorb(&other.opened, f);
        }
    };
}
pub(super) use numbers_by_field;

/// The way between tensors and a crack's [`Components`], in one step of one kind of element.
pub(crate) trait Axes<C: Crack>: Copy {
    /// How many of the crack's unknowns this step has. They are the first ones.
    fn unknowns(&self) -> usize;

    /// Writes those unknowns as they are at a `trial` strain, if nothing grows. They come as zeros.
    #[inline(always)]
    fn guess(&self, _trial: &SymTensor<C::Value>, _unknowns: &mut [C::Value]) {}

    /// The components of a `trial` strain, to first order around the one that gave the axes.
    fn strain<T: Over<C::Value>>(&self, trial: &SymTensor<T>) -> Components<T>;

    /// The size of those components, as a strain.
    fn size(&self, strain: &Components<C::Value>) -> C::Value;

    /// The stress from what is `carried`.
    fn stress<T: Over<C::Value>>(
        &self,
        carried: &Components<T>,
        trial: &SymTensor<T>,
    ) -> SymTensor<T>;

    /// The whole trial strain, with its free components.
    fn trial(&self, at: &Ended<C>) -> SymTensor<C::Value>;
}

impl<C: Crack, T: Valued> Cracked<C, T> {
    #[inline(always)]
    pub fn map<U: Real<Mask = T::Mask>>(&self, f: impl Fn(T) -> U + Copy) -> Cracked<C, U> {
        Cracked {
            variables: C::map_variables(&self.variables, f),
            opened: C::map_opened(&self.opened, f),
            carried: six!(|i| f(self.carried[i])),
            width: f(self.width),
            peak: f(self.peak),
            branch: self.branch,
        }
    }

    #[inline(always)]
    pub fn absorb<U: Real>(&mut self, other: &Cracked<C, U>, f: impl Fn(&mut T, &U) + Copy) {
        C::absorb(self, other, f);
        six!(|i| f(&mut self.carried[i], &other.carried[i]));
        f(&mut self.width, &other.width);
        f(&mut self.peak, &other.peak);
    }

    /// Its width, its largest so far, and the share of the `bulk` that crushing has left.
    #[inline(always)]
    pub fn gauges(&self, bulk: &BulkVariables<T>) -> [T; 3] {
        [self.width, self.peak, bulk.share()]
    }
}
