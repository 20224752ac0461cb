//! A step of one point or of several, as far as it is one implicit update.

use super::Memory;
use super::newton::{Problem, Root};
use super::trial::Method;
use crate::laws::extended::equations::Internal;
use crate::laws::extended::mechanisms::Axes;
use crate::laws::extended::{Crack, Extended};
use crate::prelude::*;

/// A step that ends with less than this margin crushes at its end. Only one that would use up the
/// whole margin is split, so a solver's iterations near the peak meet one regime and not two.
pub(super) const NEAR_FAILURE: f64 = 0.125;
/// A criterion that is exceeded by less than this share is met.
const YIELD_TOLERANCE: f64 = 1e-10;
/// The same for a zero increment, which must leave any converged state as it is.
const CONVERGED: f64 = 1e-8;

/// A step, as a function of its fraction.
#[derive(Clone, Copy)]
pub(crate) struct Step<'a, S = f64> {
    pub law: Extended<'a>,
    pub free: Free,
    /// The law's strain at the start. Its free components are only a first guess.
    pub start: SymTensor<S>,
    pub increment: SymTensor<S>,
    pub conditions: Conditions,
}

impl<S: Plain> Step<'_, S> {
    #[inline(always)]
    pub fn is_still(&self) -> S::Mask {
        self.free.driven(&self.increment).is_zero()
    }

    #[inline(always)]
    pub(super) fn trial<C: Crack<Value = S>>(&self, memory: &Memory<C>, at: f64) -> SymTensor<S> {
        self.start + self.increment * memory.band.constant(at) - memory.bulk.permanent
    }

    #[inline(always)]
    pub(super) fn relaxation<T: Real>(&self, fraction: T) -> T {
        self.law.concrete.relaxation(fraction * self.conditions.duration)
    }

    /// The equations of the update from the `old` variables of a `memory` to the fraction `at`.
    #[inline(always)]
    pub(super) fn problem<'m, C: Crack<Value = S>>(
        &self,
        like: impl Over<S>,
        (memory, old): (&'m Memory<'m, C>, &'m Internal<C, S>),
        at: f64,
    ) -> Problem<'m, C> {
        let (trial, mechanisms) = (self.trial(memory, at), &memory.mechanisms);
        let axes = mechanisms.crack.axes(like, self.free, &trial);
        Problem {
            mechanisms,
            old,
            relaxation: self.relaxation(at - memory.crushed.map_or(0.0, |crushed| crushed.0)),
            strain: axes.strain(&trial),
            axes,
            tolerance: if self.is_still().all() { CONVERGED } else { YIELD_TOLERANCE },
        }
    }

    /// Takes the `memory` to the `root` at the end of the step, which has this `stress`.
    #[inline(always)]
    pub(super) fn arrive<C: Crack<Value = S>>(
        &self,
        memory: &mut Memory<C>,
        root: &Root<C>,
        stress: &SymTensor<S>,
    ) -> Arrival<S> {
        let (Root { at, axes, .. }, free) = (root, self.free);
        let mut strain = self.start + self.increment;
        if free != Free::SOLID {
            strain = free.blend(&(axes.trial(&at.crack) + memory.bulk.permanent), &strain);
        }
        let free_energy = memory.mechanisms.energy(at, axes);
        memory.commit(root, stress);
        memory.mechanisms.crack.settle(&memory.start.crack, (&at.crack, axes));
        Arrival { strain, stress: free.driven(stress), free_energy }
    }

    /// Takes the step in place at those of the points `wanted` that Newton's method brings to its end,
    /// and that are not near failure there. Returns them. The others' state is left spoilt.
    ///
    /// A point by itself takes the same iterates, and ends with the same bits.
    #[inline(always)]
    pub fn take_together<C: Crack<Value = S>>(
        &self,
        like: impl Over<S>,
        statev: &mut [S],
        wanted: S::Mask,
    ) -> Option<(S::Mask, Arrival<S>)> {
        let memory =
            &mut Memory::<C>::read(&self.law, self.law.concrete.fracture.as_ref()?, statev);
        let (problem, mut root) = (self.problem(like, (memory, &memory.start), 1.0), None);
        let guess = memory.guess(&problem.axes, &self.trial(memory, 0.0));
        let wanted = wanted & !self.is_still();
        let numbers = (Method::nudging(Nudged([like; 4])), [like; 8]);
        apart!(like, problem.iterate_on(numbers, (&guess, problem.all()), wanted, &mut root));
        let (root, trial) = (root.as_ref()?, self.trial(memory, 1.0));
        let mut done = root.is_found;
        if let Some(stability) = memory.stability(root) {
            done = done & stability.margin.at_least(NEAR_FAILURE);
            memory.determinant = stability.band.determinant;
        }
        let end = self.arrive(memory, root, &root.axes.stress(&root.at.crack.carried, &trial));
        memory.write(statev);
        Some((done & memory.is_finite(end.free_energy, &end.strain), end))
    }
}
