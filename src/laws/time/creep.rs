//! Linear creep with ageing: a chain of Kelvin units, by Bažant's exponential update.
//!
//! Each unit keeps E times the creep that it has still to give. A change of stress adds its weight at
//! that age to this, and time lets it out exponentially. The update is exact for a stress that is
//! linear over the step. Creep has the elastic Poisson's ratio.

use super::compliance::{TIMES, UNITS, ageing, weights};
use super::constants::{DAY, Exposure};
use crate::prelude::*;
use std::array::from_fn;
use std::cell::RefCell;

/// A step that is shorter than this share of a unit's time is the first terms of its series.
const SHORT: f64 = 1e-3;

/// The first slot of a unit.
pub(super) const fn unit_slot(unit: usize) -> usize {
    statev::CHAIN1_11 + 6 * unit
}

/// One unit over one step.
#[derive(Clone, Copy)]
struct Unit {
    /// Its final creep, over the elastic strain, for a change of stress in this step.
    weight: f64,
    /// The share of what it had still to give that it gives in the step.
    released: f64,
    /// The same for what the step's own change of stress adds.
    followed: f64,
    /// What its dashpot dissipates for the square of the creep that it gives, and for that of the change
    /// of what it has still to give. Those are the mean and the variance of its rate.
    losses: [f64; 2],
}

/// The chain over one step.
#[derive(Clone, Copy)]
pub(super) struct Chain {
    units: [Unit; UNITS],
    /// The compliance to the step's change of stress, over the sound one at 28 days.
    pub compliance: f64,
    /// The part of that which is the modulus's.
    ageing: f64,
}

impl Chain {
    /// With a `factor` on the Model Code's creep, from a time that is so many `seconds` into the
    /// analysis and for a `duration` in seconds.
    ///
    /// It is the same for every point of a material in an increment, so each thread keeps its last one.
    pub fn new(exposure: &Exposure, factor: f64, seconds: f64, duration: f64) -> Self {
        type Key = (Exposure, [f64; 3]);
        thread_local! {
            static LAST: RefCell<Option<(Key, Chain)>> = const { RefCell::new(None) };
        }
        let key = (*exposure, [factor, seconds, duration]);
        LAST.with_borrow_mut(|last| match last {
            Some((kept, chain)) if *kept == key => *chain,
            _ => last.insert((key, Self::work_out(exposure, factor, seconds, duration))).1,
        })
    }

    fn work_out(exposure: &Exposure, factor: f64, seconds: f64, duration: f64) -> Self {
        let age =
            exposure.age_after(seconds).sqrt() * exposure.age_after(seconds + duration).sqrt();
        let weights = weights(exposure, age);
        let units: [Unit; UNITS] = from_fn(|i| {
            let length = (duration * (DAY * TIMES[i]).inverse()).max(TINY);
            let (released, followed, uneven) = if length < SHORT {
                let followed = length * (0.5 - length * (1.0 / 6.0 - length * (1.0 / 24.0)));
                (length * (1.0 - followed), followed, length / 12.0)
            } else {
                let released = 1.0 - (-length).exponential();
                (released, 1.0 - released / length, released.inverse() - 0.5 - length.inverse())
            };
            let weight = factor * weights[i];
            let losses = [length.inverse(), uneven].map(|share| share / weight.max(TINY));
            Unit { weight, released, followed, losses }
        });
        let creeping: f64 = units.iter().map(|unit| unit.weight * unit.followed).sum();
        let ageing = ageing(exposure, age);
        Self { units, compliance: ageing + creeping, ageing }
    }

    /// Puts on a point, at an instant, the `stress` that it has before its first step.
    pub fn start(&self, stress: &SymTensor, statev: &mut [f64]) {
        for (i, unit) in self.units.iter().enumerate() {
            put_at(statev, unit_slot(i), &(*stress * unit.weight).0);
        }
    }

    /// The creep in the step if the stress were held, as the stress that has this elastic strain.
    #[inline(always)]
    pub fn pending(&self, like: impl Scalar, statev: &[f64]) -> SymTensor {
        let mut sum = SymTensor::ZERO.like(like);
        for (i, unit) in self.units.iter().enumerate() {
            sum = tensor_at(statev, unit_slot(i))
                .like(like)
                .mul_add(like.constant(unit.released), &sum);
        }
        sum.values()
    }

    /// Ends the step, in which the stress has gone from the `first` to the `last` and the chain has
    /// `crept`. The work of that is dissipated in the dashpots, or else stored.
    #[inline(always)]
    pub fn finish<T: Scalar>(
        &self,
        (like, model): (T, &Model),
        [first, last]: [SymTensor; 2],
        crept: &SymTensor,
        statev: &mut [f64],
    ) {
        let (change, mut dissipated) = ((last - first).like(like), 0.0);
        for (i, &Unit { weight, released, followed, losses }) in self.units.iter().enumerate() {
            let [weight, released, followed] =
                three!(|k| like.constant([weight, released, followed][k]));
            let (before, added) = (tensor_at(statev, unit_slot(i)).like(like), change * weight);
            let given = before.mul_add(released, &(added * followed));
            let gained = given.mul_add(like.constant(-1.0), &added);
            put_at(statev, unit_slot(i), &(before + gained).values().0);
            dissipated += (model.sound_work(&given) * losses[0]
                + model.sound_work(&gained) * losses[1])
                .max(0.0);
        }
        // A unit's weight can fall by orders over a long step, and its dashpot would then seem to
        // dissipate more than the chain has.
        let stored = statev[statev::CREEP_ENERGY] + 0.5 * (first + last).contract(crept);
        let dissipated =
            dissipated.min(stored - 0.5 * self.ageing * model.sound_work(&last)).max(0.0);
        statev[statev::DISSIPATION] += dissipated;
        statev[statev::CREEP_ENERGY] = stored - dissipated;
        add_at(statev, statev::CREEP_11, crept);
    }
}
