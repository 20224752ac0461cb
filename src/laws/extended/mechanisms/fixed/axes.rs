//! The axes of fixed cracks: their normals, and principal directions where no crack has formed.
//!
//! All three are principal until the first crack is more than a hairline. That fixes the first, and the
//! other two go on turning about it until the second crack fixes them likewise. A beam cracks across its own axis, since
//! nothing holds its sides together along any other plane.
//!
//! The six components are three normal strains, and the engineering shears of the [`PAIRS`]. Those on
//! the first crack are along the axes that the step started with, in which its slip is kept.

use super::{Fixed, Strained};
use crate::laws::extended::mechanisms::{Axes, Components, Ended};
use crate::prelude::*;

/// Principal strains within this share of each other have no directions that could turn.
pub(super) const EQUAL: f64 = 1e-8;

#[derive(Clone, Copy)]
pub(crate) struct CrackAxes<S: Real> {
    pub(super) free: Free,
    pub(super) frame: Frame<S>,
    /// The cosine and sine by which the last two have turned about the first since the step's start.
    pub(super) turn: [S; 2],
    /// For each of the [`PAIRS`], whether its two axes turn so that they have no shear.
    pub(super) turns: [S::Mask; 3],
    /// Whether a crack lies across one of them, or across each. Neither holds if the element has no
    /// such shear.
    pub(super) slides: [S::Mask; 3],
    /// The tensors whose contractions with a strain are its components.
    pub(super) basis: Components<SymTensor<S>>,
}

impl<S: Plain> CrackAxes<S> {
    /// Of a step to a `trial` strain, if so many axes of the `kept` frame are `settled`.
    #[inline(always)]
    pub(super) fn of(
        like: impl Over<S>,
        (kept, settled): (&Frame<S>, S),
        free: Free,
        trial: &SymTensor<S>,
    ) -> Self {
        let (driven, one) = (free.driven_normals(), settled.constant(1.0));
        let all_turn = settled.mask(driven > 1) & settled.below(1.0);
        let two_turn = settled.mask(driven > 2) & settled.below(2.0) & !all_turn;
        let mut start = if driven > 1 { *kept } else { Frame::coordinates(one) };
        if all_turn.any() {
            start = Frame::select(all_turn, &free.principal_axes(like, trial), &start);
        }
        let (mut frame, mut turn) = (start, [one, one.constant(0.0)]);
        if two_turn.any() {
            let [first, second, third] = start.0;
            let (along, across) = (trial.apply(second), trial.apply(third));
            let found =
                principal_turn((dot(second, along) - dot(third, across)) * 0.5, dot(third, along));
            let [second, third] = turned_pair([second, third], found);
            frame = Frame::select(two_turn, &Frame([first, second, third]), &start);
            turn = each!(i in 0 1 => S::select(two_turn, found[i], turn[i]));
        }
        let (has, turns) =
            (three!(|k| one.mask(!free.has(3 + k))), [all_turn, all_turn, all_turn | two_turn]);
        let basis = six!(|i| match i {
            _ if free.has(i) => SymTensor([one.constant(0.0); 6]),
            0..3 => frame.projector(i),
            3 | 4 => SymTensor::dyad(start.0[0], start.0[i - 2]) * one.constant(2.0),
            _ => SymTensor::dyad(frame.0[1], frame.0[2]) * one.constant(2.0),
        });
        let (turns, slides) = (three!(|k| has[k] & turns[k]), three!(|k| has[k] & !turns[k]));
        Self { free, frame, turn, turns, slides, basis }
    }

    /// How many normal strains are prescribed.
    #[inline(always)]
    pub(super) fn driven(&self) -> usize {
        self.free.driven_normals()
    }

    /// The [`Self::turn`], to first order in a `strain`.
    #[inline(always)]
    pub(super) fn varied_turn<T: Over<S>>(&self, strain: &Components<T>) -> [T; 2] {
        let ([cos, sin], sheared) =
            (each!(i in 0 1 => strain[0].of(self.turn[i])), strain[5].slopes());
        if sheared.is_nil() {
            return [cos, sin];
        }
        let gap = (strain[1] - strain[2]).value();
        let turns = self.turns[2] & (strain[1].value().abs() * EQUAL + TINY).less(gap);
        let angle = sheared.scaled((gap.inverse() * 0.5).only(turns));
        [cos - angle.scaled(self.turn[1]), sin + angle.scaled(self.turn[0])]
    }
}

/// The sum of the tensors of a `basis`, each times its weight.
#[inline(always)]
pub(super) fn combination<S: Real, T: Over<S>>(
    basis: &Components<SymTensor<S>>,
    weights: &Components<T>,
) -> SymTensor<T> {
    let [normal, shear] = each!(k in 0 3 => {
        let tensors = three!(|i| SymTensor(six!(|j| weights[0].of(basis[k + i][j]))));
        SymTensor::combination(&tensors, three!(|i| weights[k + i]))
    });
    normal + shear
}

impl<S: Plain> Axes<Fixed<S>> for CrackAxes<S> {
    #[inline(always)]
    fn unknowns(&self) -> usize {
        self.driven()
    }

    #[inline(always)]
    fn strain<T: Over<S>>(&self, trial: &SymTensor<T>) -> Components<T> {
        six!(|k| self.basis[k].component_of(trial))
    }

    #[inline(always)]
    fn size(&self, strain: &Components<S>) -> S {
        let [a, b, c] = three!(|i| strain[i].abs() + strain[i + 3].abs());
        a + b + c
    }

    #[inline(always)]
    fn stress<T: Over<S>>(&self, carried: &Components<T>, _: &SymTensor<T>) -> SymTensor<T> {
        combination(&self.basis, carried)
    }

    #[inline(always)]
    fn trial(&self, at: &Ended<Fixed<S>>) -> SymTensor<S> {
        let (Strained { series, stresses, .. }, slip) = (&at.opened, &at.variables.slip);
        let sheared = three!(|k| series.bulk.deviatoric * slip.stress[k] + slip.strain[k] * 0.5);
        self.frame.compose(series.strains(stresses))
            + SymTensor::combination(&three!(|k| self.basis[3 + k]), sheared)
    }
}
