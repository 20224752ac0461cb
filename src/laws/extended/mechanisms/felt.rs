//! The stress that a crack hands to the bulk, and its principal values.

use super::series::Stresses;
use crate::prelude::*;
use std::f64::consts::FRAC_1_SQRT_2;

/// A shear below this share of the stress turns no axis by more than its rounding.
const SLIGHT: f64 = 1e-14;

/// A stress in the crack's axes.
#[derive(Clone, Copy)]
pub(crate) struct Felt<T: Real> {
    pub normal: Stresses<T>,
    /// Between the [`PAIRS`] of axes, unless they are principal.
    pub shears: Option<[T; 3]>,
}

impl<T: Valued> Felt<T> {
    #[inline(always)]
    pub fn invariants(&self) -> Invariants<T> {
        let normal = Principal::new(self.normal.values).invariants;
        let Some(shears) = self.shears else { return normal };
        Invariants { square: dot(shears, shears) * 2.0 + normal.square, ..normal }
    }

    /// Three principal stresses that have its `mean` and its σᵈ = `shear`: its own, if they are at hand.
    #[inline(always)]
    pub fn equivalent(&self, mean: T, shear: T) -> [T; 3] {
        let Some([a, b, c]) = self.shears else { return self.normal.values };
        let (are_own, radius) =
            (a.equals(0.0) & b.equals(0.0) & c.equals(0.0), shear * FRAC_1_SQRT_2);
        three!(|i| T::select(
            are_own,
            self.normal.values[i],
            [mean + radius, mean, mean - radius][i]
        ))
    }

    /// The principal stresses, along its [`Self::frame`].
    #[inline(always)]
    pub fn principal(&self) -> Stresses<T> {
        let (Some(shears), Some((frame, turns))) = (self.shears, self.frame()) else {
            return self.normal;
        };
        let Stresses { values, open } = self.normal;
        let turned = frame.values_of(&SymTensor(six!(|i| [values, shears][i / 3][i % 3])));
        Stresses {
            values: three!(|i| T::select(turns, turned[i], values[i])),
            open: three!(|i| turns & turned[i].above(0.0) | !turns & open[i]),
        }
    }

    /// The principal axes within the crack's, and the points at which they are others, if there are
    /// any. A plane problem has one shear, which turns two of them.
    #[inline(always)]
    pub fn frame(&self) -> Option<(Frame<T::Value>, T::Mask)> {
        let (normal, shears) = (self.normal.values, self.shears?);
        let stress = SymTensor(six!(|i| [normal, shears][i / 3][i % 3].value()));
        let least = (stress[0].abs() + stress[1].abs() + stress[2].abs()) * SLIGHT;
        let counts @ [a, b, c] = three!(|k| least.less(stress[3 + k].abs()));
        let (turns, in_space) = (a | b | c, a & b | b & c | c & a);
        turns.any().then_some(())?;
        let mut frame = Frame::coordinates(least);
        three!(|k| if (counts[k] & !in_space).any() {
            let ((i, j), mut axes) = (PAIRS[k], Frame::coordinates(least).0);
            let [cos, sin] = principal_turn((stress[i] - stress[j]) * 0.5, stress[3 + k]);
            [axes[i][i], axes[i][j], axes[j][i], axes[j][j]] = [cos, sin, -sin, cos];
            frame = Frame::select(counts[k], &Frame(axes), &frame);
        });
        if in_space.any() {
            frame = Frame::select(in_space, &Spectrum::of(&stress).frame, &frame);
        }
        Some((frame, turns))
    }
}
