//! Locating the point of a step at which the bulk fails, and crossing it.

use super::Memory;
use super::course::{Course, Stop};
use super::newton::Root;
use super::step::Step;
use crate::laws::extended::LoneCrack;
use crate::laws::extended::equations::{Each, Evaluation, Internal};
use crate::laws::extended::mechanisms::{Axes, BulkLaw, BulkVariables, LoneAxes};
use crate::prelude::*;

/// A margin this near to zero is at the failure point, once it is corrected to first order.
const AT_FAILURE: f64 = 1e-11;
/// A stop this near to the next, as a share of the strain, cannot be told from it.
const RESOLUTION: f64 = 1e-10;
/// Newton's method that fails over this share of the strain is helped by brackets.
const SHORT: f64 = 1e-3;
/// Enough stops to go out to the largest strain, and to locate the failure.
const MAX_STOPS: usize = 1000;
/// The variable that stands for the fraction of the step.
const FRACTION: usize = 6;

impl Course<'_> {
    #[inline(never)]
    fn stop<C: LoneCrack>(
        &self,
        memory: &Memory<C>,
        (at, guess): (f64, Option<Each<f64>>),
        surely: bool,
    ) -> Option<Stop<Root<C>>> {
        self.effort.spend()?;
        let mut root = None;
        self.solve(0.0, (memory, &memory.internal()), (at, guess), surely, &mut root);
        root.map(|root| Stop { at, stability: memory.stability(&root), root })
    }

    /// Goes along the step by stops, each the guess for the next, to its end or to failure.
    #[inline(never)]
    pub(super) fn search<C: LoneCrack>(
        &self,
        memory: &mut Memory<C>,
        outcome: &mut Outcome,
    ) -> Option<SymTensor> {
        let start = self.stop(memory, (0.0, None), true);
        let Some(mut good) = start.filter(|start| start.margin() > -AT_FAILURE) else {
            // The start is no state of these variables, as after a change of the constants: load the
            // point from rest instead.
            let (start, increment) = (memory.bulk.permanent, self.step.trial(memory, 1.0));
            (start != self.step.start).then_some(())?;
            memory.bulk.last = [0.0; 2];
            return Course { step: Step { start, increment, ..self.step }, ..*self }
                .search(memory, outcome);
        };
        let driven = |strain: &SymTensor| self.step.free.driven(strain).norm();
        let length = driven(&self.step.increment);
        let least =
            self.step.law.extension.tensile_strength / self.step.law.concrete.model.constants.young;
        // The nearest stop that is past failure, and its margin.
        let (mut stride, mut bad, mut streak) = (0.25, None::<(f64, f64)>, Illinois(1));
        for _ in 0..MAX_STOPS {
            if good.at == 1.0 {
                return self.finish(0.0, memory, &good.borrowed(), outcome);
            }
            let scale = (driven(&self.step.trial(memory, good.at)).max(least) / length).min(1.0);
            let mut at = (good.at + stride * scale).max(good.at.next_up()).min(1.0);
            if let Some((beyond, margin)) = bad {
                let share = streak.share(good.margin(), margin).clamp(1e-12, 0.999);
                at = at.min(good.at + share * (beyond - good.at)).max(good.at.next_up());
            }
            let nearest = bad.map_or(at, |(beyond, _)| beyond);
            let located = nearest - good.at <= (RESOLUTION * scale).max(4.0 * f64::EPSILON * at);
            let (next, surely) = (if located { nearest } else { at }, stride < SHORT);
            match self.stop(memory, (next, Some(good.root.unknowns)), surely) {
                Some(stop) if stop.margin().abs() <= AT_FAILURE => {
                    return self.cross(memory, &stop, outcome);
                }
                Some(stop) if stop.margin() > 0.0 => {
                    (bad, streak) = (bad.filter(|_| !located), streak.near_moved());
                    (good, stride) = (stop, (2.0 * stride).min(0.5));
                }
                // The solution jumps here, or ends: the bulk is no longer stable.
                _ if located && (bad.is_some() || surely && good.stability.is_some()) => {
                    return self.cross(memory, &good, outcome);
                }
                _ if located && surely => return None,
                Some(stop) => (bad, streak) = (Some((stop.at, stop.margin())), Illinois(1)),
                None => stride = 0.25 * stride.min((at - good.at) / scale),
            }
        }
        None
    }

    /// Crushes the point at `failure`, and takes the rest of the step. Where failure lies depends
    /// on the end of the step, and dual numbers carry that into the tangent.
    #[inline(never)]
    fn cross<C: LoneCrack>(
        &self,
        memory: &mut Memory<C>,
        failure: &Stop<Root<C>>,
        outcome: &mut Outcome,
    ) -> Option<SymTensor> {
        let (mechanisms, root, old) =
            (memory.mechanisms, &failure.root, memory.internal().map(Dual::fixed));
        let BulkLaw { damage, crushing, .. } = mechanisms.bulk;
        let start = (self.step.start - memory.bulk.permanent).map(Dual::fixed);
        let increment = self.step.free.driven(&self.step.increment.varied(Dual::fixed(0.0)));
        let reach = |at: Dual| {
            let trial = start + increment * at;
            let strain = root.axes.strain(&trial);
            (root.revaried(&mechanisms, (&old, self.step.relaxation(at)), strain), trial)
        };
        let sliding = reach(Dual::variable(failure.at, FRACTION)).0.bulk;
        let growth = sliding.variables.damaged.root - old.bulk.damaged.root;
        let (margin, mut at) = (damage.stability(&sliding, growth).margin, Dual::fixed(failure.at));
        if margin.value.abs() < AT_FAILURE.sqrt() && margin.gradient[FRACTION] < 0.0 {
            at.gradient = (-margin / margin.gradient[FRACTION]).gradient;
            at.gradient[FRACTION] = 0.0;
        }
        let (Evaluation { bulk, crack }, trial) = reach(at);
        let stress = root.axes.varied_stress(&crack.carried, &root.at.crack, &trial);
        let rubble = crushing.fail(&bulk, damage.energy(&bulk), memory.band);
        let settled = bulk.permanent(&stress) + rubble.shift(&bulk, &stress);
        let crushed = BulkVariables { rubble: Some(rubble), ..bulk.variables };

        let stress = stress.map(|x| x.value);
        let strain = root.axes.trial(&root.at.crack) + memory.bulk.permanent;
        memory.commit(root, &stress);
        crush(memory, &failure.borrowed(), &stress);
        let guess = memory.guess(&root.axes, &(strain - memory.bulk.permanent));
        let end = self.stop(memory, (1.0, Some(guess)), true)?.root;

        let (trial, old) =
            (start + increment - settled, Internal { bulk: crushed, crack: crack.variables });
        let relaxation = self.step.relaxation(at.complement());
        let last = end.revaried(&mechanisms, (&old, relaxation), end.axes.strain(&trial));
        let stress = end.axes.varied_stress(&last.crack.carried, &end.at.crack, &trial);
        outcome.tangent = self.step.free.driven(&stress).stiffness();
        self.arrive(memory, &end, (&stress.map(|x| x.value), last.gauges()), outcome)
    }
}

/// Crushes the point at a `stop` that has been committed, with a permanent strain that keeps its
/// `stress`. Returns the energy that this dissipates.
#[inline(never)]
pub(super) fn crush<C: LoneCrack>(
    memory: &mut Memory<C>,
    stop: &Stop<&Root<C>>,
    stress: &SymTensor,
) -> f64 {
    let (Root { at, axes, .. }, BulkLaw { damage, crushing, .. }) =
        (stop.root, memory.mechanisms.bulk);
    let held = damage.energy(&at.bulk);
    let rubble = crushing.fail(&at.bulk, held, memory.band);
    let lost = (held - rubble.energy(&at.bulk)).max(0.0);
    let squares = stop.stability.map_or([1.0, 0.0, 0.0], |stability| stability.band.squares);
    memory.crushed =
        Some((stop.at, normal_in(&axes.principal(&at.crack), at.bulk.stress, squares)));
    memory.bulk.variables.rubble = Some(rubble);
    memory.bulk.permanent = memory.bulk.permanent + rubble.shift(&at.bulk, stress);
    memory.dissipation += lost;
    lost
}
