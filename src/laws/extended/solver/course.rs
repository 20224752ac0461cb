//! Following the step of one point to its end, with its tangent.

use super::bracket::Brackets;
use super::failure::crush;
use super::newton::{Derivatives, Root};
use super::step::{NEAR_FAILURE, Step};
use super::{Effort, Memory};
use crate::laws::extended::LoneCrack;
use crate::laws::extended::equations::{Each, Internal};
use crate::laws::extended::mechanisms::{Axes, End, LoneAxes, Stability};
use crate::prelude::*;

/// The step of a point by itself.
#[derive(Clone, Copy)]
pub(crate) struct Course<'a> {
    pub step: Step<'a>,
    pub effort: &'a Effort,
    pub wants_tangent: bool,
    /// Whether it is too short to be halved, so that only a snap can keep it from a solution.
    pub snaps: bool,
}

/// One implicit update from the start of the step to a fraction of it.
pub(super) struct Stop<R> {
    pub at: f64,
    pub root: R,
    pub stability: Option<Stability<f64>>,
}

impl<R> Stop<R> {
    pub fn margin(&self) -> f64 {
        self.stability.map_or(1.0, |stability| stability.margin)
    }

    pub fn borrowed(&self) -> Stop<&R> {
        Stop { at: self.at, root: &self.root, stability: self.stability }
    }
}

impl Course<'_> {
    /// Takes the `memory` to the end of the step, and writes the `outcome`. Returns the law's strain.
    #[inline(always)]
    pub(super) fn follow<C: LoneCrack>(
        &self,
        like: impl Scalar,
        memory: &mut Memory<C>,
        outcome: &mut Outcome,
    ) -> Option<SymTensor> {
        let (crushed, mut root) = (memory.bulk.variables.rubble.is_some(), None);
        self.solve(like, (memory, &memory.start), (1.0, None), crushed, &mut root);
        if let Some(root) = &root {
            let end = Stop { at: 1.0, root, stability: memory.stability(root) };
            if end.margin() > 0.0 {
                return self.finish(like, memory, &end, outcome);
            }
        }
        if crushed { None } else { self.search(memory, outcome) }
    }

    /// The update from the `old` variables to the fraction `at`. With no `guess`, it starts as if nothing
    /// grew. If it must succeed `surely`, brackets help Newton's method.
    #[inline(always)]
    pub(super) fn solve<C: LoneCrack>(
        &self,
        like: impl Scalar,
        (memory, old): (&Memory<C>, &Internal<C, f64>),
        (at, guess): (f64, Option<Each<f64>>),
        surely: bool,
        root: &mut Option<Root<C>>,
    ) {
        let problem = &self.step.problem(like, (memory, old), at);
        let guess = match guess {
            Some(guess) => guess,
            None => memory.guess(&problem.axes, &self.step.trial(memory, 0.0)),
        };
        for derivatives in [Derivatives::Nudged, Derivatives::Exact] {
            if root.is_none() {
                problem.converge((&guess, problem.all()), derivatives, root);
            }
        }
        if surely && root.is_none() {
            Brackets { problem, effort: self.effort, snaps: self.snaps }.solve(guess, root);
        }
    }

    /// Ends a step that has no failure in it.
    #[inline(always)]
    pub(super) fn finish<C: LoneCrack>(
        &self,
        like: impl Scalar,
        memory: &mut Memory<C>,
        last: &Stop<&Root<C>>,
        outcome: &mut Outcome,
    ) -> Option<SymTensor> {
        let (Root { at, axes, .. }, trial) = (last.root, self.step.trial(memory, 1.0));
        let mut gauges = three!(|i| Dual::fixed(at.gauges()[i]));
        if self.wants_tangent && !self.wants_secant() {
            let slopes = &last.root.slopes(&memory.mechanisms, &memory.start);
            outcome.tangent = axes.tangent(like, (&at.crack, slopes), &trial);
            let gradients = axes.gradients(&trial);
            three!(|i| if C::IS_BYPASSED {
                let mut sum = SymTensor::ZERO;
                six!(|j| if j < C::COMPONENTS {
                    sum = gradients[j].mul_add(slopes.gauges[i][j], &sum);
                });
                gauges[i].gradient = padded(&sum.0);
            });
        }
        let stress = axes.stress(&at.crack.carried, &trial);
        let strain = self.arrive(memory, last.root, (&stress, gauges), outcome)?;
        memory.determinant = last.stability.map_or(1.0, |stability| stability.band.determinant);
        if last.margin() < NEAR_FAILURE {
            outcome.free_energy -= crush(memory, last, &stress);
        }
        Some(strain)
    }

    /// Commits the `root` at the end of the step, whose consistent tangent is in the `outcome`, and adds
    /// what bypasses the bulk. Returns the law's strain.
    #[inline(always)]
    pub(super) fn arrive<C: LoneCrack>(
        &self,
        memory: &mut Memory<C>,
        root: &Root<C>,
        (stress, gauges): (&SymTensor, [Dual; 3]),
        outcome: &mut Outcome,
    ) -> Option<SymTensor> {
        let (Root { at, axes, .. }, wants_secant) = (root, self.wants_secant());
        if wants_secant {
            outcome.tangent =
                axes.secant(&at.crack, memory.mechanisms.bulk.unloading_modulus(&at.bulk))?;
        }
        let Arrival { strain, stress, free_energy } = self.step.arrive(memory, root, stress);
        (outcome.stress, outcome.free_energy) = (stress, free_energy);
        let end = &End { strain, gauges, free: self.step.free, wants_secant };
        memory.dissipation += memory.mechanisms.crack.bypass(&memory.start, end, outcome);
        Some(strain)
    }

    #[inline(always)]
    fn wants_secant(&self) -> bool {
        self.wants_tangent && self.step.law.concrete.tangent == TangentKind::Secant
    }
}
