//! Solving the equations of a step where Newton's method fails: each unknown is bracketed in turn,
//! with the later ones solved for at each of its values.
//!
//! The outermost is the compliance, not the damage. At a fixed damage, confinement would raise the
//! permanent strain and that the confinement, and the inner equations would have several roots.
//! They have several too where a crack snaps open, so its opening is then bracketed outside all.

use super::Effort;
use super::newton::{Derivatives, Problem, Root};
use super::set::Set;
use crate::laws::extended::Crack;
use crate::laws::extended::equations::Each;
use crate::laws::extended::mechanisms::bulk::{COMPLIANCE, FLOW};
use crate::laws::extended::mechanisms::{Axes, Unknown};
use crate::prelude::*;

/// A bracket is looked for this many times.
const MAX_EXPANSIONS: usize = 60;
/// The first try, as a share of the unknown's natural size.
const FIRST_STEP: f64 = 1e-2;

/// A problem that must be solved, at up to a thousand times the cost of Newton's method.
pub(super) struct Brackets<'a, C: Crack> {
    pub problem: &'a Problem<'a, C>,
    pub effort: &'a Effort,
    /// Whether the crack is known to have no stable opening nearby.
    pub snaps: bool,
}

impl<C: Crack<Value = f64>> Brackets<'_, C> {
    const KINDS: Each<Unknown> = Problem::<C>::KINDS;

    /// Puts any `root` in place.
    #[cold]
    pub fn solve(&self, guess: Each<f64>, root: &mut Option<Root<C>>) {
        let all = self.problem.all();
        if let Some(near) = self.bracket(guess, all) {
            self.problem.converge((&near, all), Derivatives::Exact, root);
        }
    }

    /// Newton's method on the unknowns that are `free`.
    fn iterate(&self, unknowns: Each<f64>, free: Set) -> Option<Each<f64>> {
        let mut root = None;
        self.problem.converge((&unknowns, free), Derivatives::Exact, &mut root);
        root.map(|root| root.unknowns)
    }

    /// Solves for the unknowns that are `free`, among which are all of the bulk's.
    #[inline(never)]
    fn bracket(&self, mut unknowns: Each<f64>, free: Set) -> Option<Each<f64>> {
        let is_snapping =
            |&i: &usize| self.snaps && free.has(i) && Self::KINDS[i] == Unknown::Growth;
        let Some(outer) = (0..unknowns.len()).find(is_snapping) else {
            return self.bracket_bulk(unknowns, free);
        };
        let mut rising = |opening: f64| {
            unknowns[outer] = opening;
            let inner = free.without(outer);
            unknowns = self.iterate(unknowns, inner).or_else(|| self.bracket(unknowns, inner))?;
            Some(-self.residual(unknowns, outer))
        };
        root(0.0, self.strain_steps(), true, &mut rising).map(|()| unknowns)
    }

    fn bracket_bulk(&self, mut guess: Each<f64>, free: Set) -> Option<Each<f64>> {
        guess[FLOW] = 0.0;
        let elastic = self.settle(guess, free.without(FLOW))?;
        if self.residual(elastic, FLOW) <= self.problem.tolerance {
            return Some(elastic);
        }
        let mut unknowns = elastic;
        let mut relieved = |log: f64| {
            unknowns[COMPLIANCE] = elastic[COMPLIANCE] * log.exp();
            unknowns = self.settle(unknowns, free.without(COMPLIANCE))?;
            Some(-self.residual(unknowns, FLOW))
        };
        root(0.0, [FIRST_STEP, 1.0], true, &mut relieved).map(|()| unknowns)
    }

    /// Solves for the unknowns that are `free`, in the order of their kinds from the outside in.
    fn settle(&self, mut unknowns: Each<f64>, free: Set) -> Option<Each<f64>> {
        self.effort.spend()?;
        let outermost =
            (0..unknowns.len()).filter(|&i| free.has(i)).min_by_key(|&i| Self::KINDS[i]);
        let Some(outer) = outermost else { return Some(unknowns) };
        if let Some(solved) = self.iterate(unknowns, free) {
            return Some(solved);
        }
        let kind = Self::KINDS[outer];
        let (start, steps) = match kind {
            Unknown::Flow => (0.0, [FIRST_STEP, 1.0]),
            Unknown::Compliance => (unknowns[outer].ln(), [FIRST_STEP, 1.0]),
            Unknown::Strain => (unknowns[outer], self.strain_steps()),
            Unknown::Growth => (0.0, self.strain_steps()),
        };
        let mut rising = |x: f64| {
            unknowns[outer] = match kind {
                Unknown::Flow => self.problem.old.bulk.flow_at(x),
                Unknown::Compliance => x.exp(),
                _ => x,
            };
            unknowns = self.settle(unknowns, free.without(outer))?;
            let residual = self.residual(unknowns, if outer == FLOW { COMPLIANCE } else { outer });
            Some(if kind.is_bounded() { -residual } else { residual })
        };
        root(start, steps, kind.is_bounded(), &mut rising).map(|()| unknowns)
    }

    /// The first and the longest step of an unknown that is a strain.
    fn strain_steps(&self) -> [f64; 2] {
        [FIRST_STEP * self.problem.axes.size(&self.problem.strain) + TINY, f64::INFINITY]
    }

    #[inline(never)]
    fn residual(&self, unknowns: Each<f64>, of: usize) -> f64 {
        self.problem.evaluate(&unknowns, false).1[of].value
    }
}

/// Finds the root of a `rising` function, and evaluates it there last. The steps from `start` grow
/// from the first to the longest. A root that is `bounded` is no lower than `start`.
fn root(
    start: f64,
    [mut step, longest]: [f64; 2],
    bounded: bool,
    rising: &mut dyn FnMut(f64) -> Option<f64>,
) -> Option<()> {
    let mut finite = |x| rising(x).filter(|value| value.is_finite());
    let mut near = (start, finite(start)?);
    if near.1 == 0.0 || near.1 > 0.0 && bounded {
        return Some(());
    }
    for _ in 0..MAX_EXPANSIONS {
        let x = near.0 - step * near.1.signum();
        let next = (x, finite(x)?);
        if next.1 * near.1 <= 0.0 {
            return false_position(near, next, &mut finite).map(drop);
        }
        (near, step) = (next, longest.min(3.0 * step));
    }
    None
}
