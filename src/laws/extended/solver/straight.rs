//! A step whose driven strains move in a straight line, whole or in parts.

use super::{Course, Effort, Memory, Step};
use crate::laws::extended::{Extended, LoneCrack};
use crate::prelude::*;

/// A step without a solution is halved until it has this many of its shortest parts.
const SHORTEST_PARTS: u32 = 1 << 24;

impl<'a> Course<'a> {
    /// The step of an element with these `free` components.
    pub fn of(law: Extended<'a>, effort: &'a Effort, free: Free, update: &Update) -> Self {
        let Request { strain, increment, conditions, wants_tangent, .. } = *update.request;
        let start = strain + offset(slots_of(update.statev));
        let step = Step { law, free, start, increment, conditions };
        Self { step, effort, wants_tangent, snaps: false }
    }

    /// Takes it, and returns the law's strain at its end. Without an answer it may leave the state
    /// half written.
    pub fn advance<C: LoneCrack>(&self, update: &mut Update) -> Option<SymTensor> {
        self.take::<C>(update).or_else(|| self.take_halves::<C>(update))
    }

    /// The equations of a very long step can lose their root, and so can those of one in which a
    /// crack snaps open. It is then taken in parts, and the tangent is that of the last.
    #[cold]
    fn take_halves<C: LoneCrack>(&self, update: &mut Update) -> Option<SymTensor> {
        let (mut start, mut done, mut length) = (self.step.start, 0, SHORTEST_PARTS / 2);
        while self.effort.spend().is_some() {
            let [from, to] =
                [done, done + length].map(|at| f64::from(at) / f64::from(SHORTEST_PARTS));
            let (increment, conditions) =
                (self.step.increment * (to - from), self.step.conditions.between(from, to));
            let step = Step { start, increment, conditions, ..self.step };
            let mut take = |snaps| Self { step, snaps, ..*self }.take::<C>(update);
            start = match take(false) {
                Some(end) => end,
                None if length == 1 => take(true)?,
                None => {
                    length /= 2;
                    continue;
                }
            };
            done += length;
            if done == SHORTEST_PARTS {
                return Some(start);
            }
            // The next part is the second half of the shortest one that is not yet done.
            length = 1 << done.trailing_zeros();
        }
        None
    }

    /// One implicit update. Without an answer it leaves the state alone.
    #[inline(never)]
    fn take<C: LoneCrack>(&self, update: &mut Update) -> Option<SymTensor> {
        let Update { statev, outcome, .. } = update;
        with_scalar!(InstructionSet::ANY, |like| {
            let law = &self.step.law;
            let memory = &mut Memory::<C>::read(law, law.concrete.fracture.as_ref()?, statev);
            let strain = self.follow(like, memory, outcome)?;
            let add = |sum, column: &[f64; 6]| sum + SymTensor(*column);
            let sums = outcome.tangent.columns.iter().fold(strain, add);
            memory.is_finite(outcome.free_energy, &sums).then_some(())?;
            if self.step.is_still() && !memory.has_evolved() {
                return Some(self.step.start);
            }
            memory.write(statev);
            Some(strain)
        })
    }
}
