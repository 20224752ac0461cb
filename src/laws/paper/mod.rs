//! The paper's law, and our crack band past its localisation.
//!
//! [`model`] has the paper's formulas, and [`fracture`] what follows failure. [`regime`] solves
//! them at one strain, and [`step`] along a step.

mod fracture;
mod initial;
mod lock;
pub(crate) mod model;
mod recovery;
mod regime;
mod step;

pub(crate) use recovery::Elasticity;

use crate::prelude::*;
use step::{advance_element, inelastic_step, integrate};

#[derive(Clone, Copy)]
pub(crate) struct Paper<'a>(pub &'a Concrete);

impl Law for Paper<'_> {
    fn concrete(&self) -> &Concrete {
        self.0
    }

    fn state_count(&self) -> usize {
        NSTATV
    }

    fn widest_band(&self) -> Option<(usize, f64)> {
        Some(self.0.fracture?.tightest_limit(&self.0.model, None))
    }

    fn check(&self, statev: &[f64]) -> Result<(), Error> {
        if is_extended(statev) { Err(Error::OtherLaw) } else { check_slots(slots_of(statev)) }
    }

    #[inline(always)]
    fn sound_step<T: Scalar>(&self, like: T, free: Free, update: &mut Update) -> Option<SymTensor> {
        let is_own = !is_extended(update.statev);
        let (done, increment) = elastic_step(self, &mut update.view(like), free, is_own);
        done.then_some(increment.values())
    }

    #[inline(always)]
    fn stays_sound<T: Real>(&self, start: T, (_, end): (&SymTensor<T>, &Invariants<T>)) -> T::Mask {
        self.0.model.keeps_lock(start, end.trace) & self.0.model.surely_sound(end)
    }

    #[inline(always)]
    fn short_steps<T: Real>(
        &self,
        points: &mut impl Points<T>,
        free: Free,
        wanted: T::Mask,
    ) -> (T::Mask, SymTensor<T>) {
        inelastic_step(self.0, points, free, wanted)
    }

    fn any_step(&self, update: &mut Update) -> Result<SymTensor, Error> {
        match update.request.free() {
            Some(Free::SOLID) | None => integrate(self.0, update),
            Some(_) => advance_element(self.0, update),
        }
    }

    #[inline(always)]
    fn finish_tangent(&self, tangent: &mut Stiffness) {
        self.0.finish_tangent(tangent);
    }

    fn bear(&self, statev: &mut [f64], stress: &SymTensor) -> Option<SymTensor> {
        initial::bear(&self.0.model, slots_mut(statev), stress)
    }

    #[inline(always)]
    fn is_locked(&self, state: &impl Stored<f64>, at: [&SymTensor; 2]) -> bool {
        lock::is_locked(&self.0.model, state, at)
    }

    #[inline(always)]
    fn stiffening(&self, state: &impl Stored<f64>, at: [&SymTensor; 2], flat: bool) -> f64 {
        let (model, [strain, stress]) = (&self.0.model, at);
        model.stiffest_mode(&Elasticity::of(model, state).held(strain, stress), stress, flat)
    }
}
