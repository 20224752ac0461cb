//! The mechanisms put together: the implicit equations of a step.
//!
//! The bulk's unknowns come first, and the crack's follow. Nothing here or in the solver knows what
//! they stand for.

use super::Crack;
use super::mechanisms::{
    BulkLaw, BulkVariables, Components, Cracked, Felt, Loaded, Residual, Secant, Unknown, bulk,
};
use crate::prelude::*;

/// One thing for each unknown, with room for three of the bulk and three of the crack.
pub(crate) type Each<T> = [T; 6];

/// Builds an [`Each`] for the crack `$crack`, with `$rest` in the places that no unknown has.
macro_rules! each_unknown {
    ($crack:ty, $rest:expr, |$i:ident| $value:expr) => {
        $crate::numeric::six!(|$i| {
            if $i < $crate::laws::extended::equations::Mechanisms::<$crack>::COUNT {
                $value
            } else {
                $rest
            }
        })
    };
}
pub(crate) use each_unknown;

/// The mechanisms of a point, with their constants.
#[derive(Clone, Copy)]
pub(crate) struct Mechanisms<'a, C> {
    pub bulk: BulkLaw<'a>,
    pub crack: C,
}

/// The internal variables: what the stress depends on besides the trial strain.
#[derive(Clone, Copy)]
pub(crate) struct Internal<C: Crack, T: Real> {
    pub bulk: BulkVariables<T>,
    pub crack: C::Variables<T>,
}

/// The point that one value of the unknowns describes.
#[derive(Clone, Copy)]
pub(crate) struct Evaluation<C: Crack, T: Real> {
    pub bulk: Loaded<T>,
    pub crack: Cracked<C, T>,
}

/// The first half of that: the crack, beside a bulk that has grown and has not been loaded.
pub(crate) struct Opened<C: Crack, T: Real> {
    pub grown: BulkVariables<T>,
    secant: Secant<T>,
    pub crack: Cracked<C, T>,
    felt: Felt<T>,
}

impl<C: Crack> Mechanisms<'_, C> {
    /// How many unknowns the bulk has, and how many there are in all.
    pub const OWN: usize = bulk::UNKNOWNS.len();
    pub const COUNT: usize = Self::OWN + C::UNKNOWNS.len();

    /// The kind of each.
    pub const KINDS: Each<Unknown> = {
        let mut kinds = [Unknown::Strain; _];
        let (own, rest) = kinds.split_at_mut(Self::OWN);
        own.copy_from_slice(&bulk::UNKNOWNS);
        rest.split_at_mut(C::UNKNOWNS.len()).0.copy_from_slice(C::UNKNOWNS);
        kinds
    };

    /// The point after an update from the `old` variables to a `strain` in the crack's axes, and the
    /// residuals. `relaxation` is the share of its lag that softening makes up. Where the bulk
    /// `is_hookean`, it is sound and its unknowns have no slopes.
    #[inline(always)]
    pub fn evaluate<T: Over<C::Value>>(
        &self,
        old: (&Internal<C, T>, T),
        strain: (&C::Axes, &Components<T>),
        (unknowns, is_hookean): (&Each<T>, T::Mask),
    ) -> (Evaluation<C, T>, Each<Residual<T>>) {
        let mut residuals = Self::no_residuals(old.1);
        let opened = self.open(old, strain, unknowns, &mut residuals);
        let bulk = self.load(old, &opened, (unknowns, is_hookean), &mut residuals);
        (Evaluation { bulk, crack: opened.crack }, residuals)
    }

    #[inline(always)]
    pub fn no_residuals<T: Valued>(like: T) -> Each<Residual<T>> {
        six!(|_i| Residual::new(like.constant(0.0), like.value().constant(1.0)))
    }

    /// The first half of [`Self::evaluate`], which finds the stress and the crack's `residuals`.
    #[inline(always)]
    pub fn open<T: Over<C::Value>>(
        &self,
        (old, relaxation): (&Internal<C, T>, T),
        strain: (&C::Axes, &Components<T>),
        unknowns: &Each<T>,
        residuals: &mut Each<Residual<T>>,
    ) -> Opened<C, T> {
        let (grown, secant) = self.bulk.grow(&old.bulk, three!(|i| unknowns[i]));
        let (crack, felt) = self.crack.open(
            (&old.crack, relaxation),
            (&grown, &self.bulk.with_spring(&secant)),
            (strain.0, *strain.1),
            &unknowns[Self::OWN..],
            &mut residuals[Self::OWN..],
        );
        Opened { grown, secant, crack, felt }
    }

    /// The second half, which puts that stress on the bulk and completes the `residuals`.
    #[inline(always)]
    pub fn load<T: Over<C::Value>>(
        &self,
        (old, relaxation): (&Internal<C, T>, T),
        Opened { grown, secant, crack, felt }: &Opened<C, T>,
        (unknowns, is_hookean): (&Each<T>, T::Mask),
        residuals: &mut Each<Residual<T>>,
    ) -> Loaded<T> {
        let own = three!(|i| unknowns[i]);
        let limit = (is_hookean, self.bulk.damage.model.constants.sigma_y);
        let at = self.bulk.with_spring(secant).stressed(felt, (crack.width, &C::STRUT), limit);
        let (bulk, found) = self.bulk.load((&old.bulk, relaxation), (*grown, *secant), &at, own);
        each_unknown!(C, (), |i| match found.get(i) {
            Some(residual) => residuals[i] = *residual,
            None => residuals[i].scale = residuals[i].scale + at.size,
        });
        bulk
    }

    /// The free energy.
    #[inline(always)]
    pub fn energy(&self, at: &Evaluation<C, C::Value>, axes: &C::Axes) -> C::Value {
        self.bulk.energy(&at.bulk) + self.crack.energy((&at.crack, axes), &at.bulk.variables)
    }

    /// The dissipation of one implicit update from the `old` variables.
    #[inline(always)]
    pub fn dissipated(
        &self,
        old: &Internal<C, C::Value>,
        end: &Evaluation<C, C::Value>,
        axes: &C::Axes,
    ) -> C::Value {
        let bulk = [&old.bulk, &end.bulk.variables];
        self.bulk.dissipated(&old.bulk, &end.bulk)
            + self.crack.dissipated(&old.crack, (&end.crack, axes), bulk)
    }
}

impl<C: Crack, T: Real> Internal<C, T> {
    #[inline(always)]
    pub fn map<U: Real<Mask = T::Mask>>(&self, f: impl Fn(T) -> U + Copy) -> Internal<C, U> {
        Internal { bulk: self.bulk.map(f), crack: C::map_variables(&self.crack, f) }
    }
}

impl<C: Crack, S: Plain> Internal<C, S> {
    /// As constants of the kind of `like`.
    #[inline(always)]
    pub fn like<T: Over<S>>(&self, like: T) -> Internal<C, T> {
        self.map(
            #[inline(always)]
            |x| like.of(x),
        )
    }
}

impl<C: Crack, T: Valued> Evaluation<C, T> {
    /// The [`Cracked::gauges`].
    #[inline(always)]
    pub fn gauges(&self) -> [T; 3] {
        self.crack.gauges(&self.bulk.variables)
    }

    #[inline(always)]
    pub fn map<U: Real<Mask = T::Mask>>(&self, f: impl Fn(T) -> U + Copy) -> Evaluation<C, U> {
        Evaluation { bulk: self.bulk.map(f), crack: self.crack.map(f) }
    }

    /// Changes each of its numbers by the same one of an `other`.
    #[inline(always)]
    pub fn absorb<U: Real>(&mut self, other: &Evaluation<C, U>, f: impl Fn(&mut T, &U) + Copy) {
        self.bulk.absorb(&other.bulk, f);
        self.crack.absorb(&other.crack, f);
    }
}

/// Whether any of some variables has moved by more than its rounding.
pub(crate) fn has_moved(before: &[f64], after: &[f64]) -> bool {
    before.iter().zip(after).any(|(before, after)| (after - before).abs() > 1e-10 * before)
}
