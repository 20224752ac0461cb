//! A bulk and its cracks in series, each at a known secant compliance, along three axes:
//!
//! εᵢ = ⅓ (σₘ/K + v) + D (σᵢ − σₘ) + Cᵢ σᵢ⁺
//!
//! The relation is linear once it is known which directions are open.

use super::bulk::Secant;
use crate::prelude::*;

/// A tension that would open the crack by less than this share of the strain is the rounding of
/// zero. A free face so gets the closed, stiff tangent.
const NOISE: f64 = 1e-14;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Series<T> {
    pub bulk: Secant<T>,
    /// Cᵢ, with the bulk's slack.
    pub cracks: [T; 3],
}

corrected!(Series:; arrays cracks[0 1 2]; parts bulk);

/// The normal stresses of a [`Series`].
#[derive(Clone, Copy)]
pub(crate) struct Stresses<T: Real> {
    pub values: [T; 3],
    /// The directions in tension.
    pub open: [T::Mask; 3],
}

corrected!(Stresses:; arrays values[0 1 2]; others open);

impl<T: Valued> Stresses<T> {
    #[inline(always)]
    pub fn tension(&self) -> [T; 3] {
        three!(|i| self.values[i].only(self.open[i]))
    }
}

impl<T: Valued> Series<T> {
    /// The stresses at strains in any order. The directions from `driven` on have no stress, and
    /// their strain is given as zero.
    #[inline(always)]
    pub fn stresses(&self, strain: [T; 3], driven: usize) -> Stresses<T> {
        let stiffness = self.stiffness();
        self.stresses_with(
            (strain, driven),
            &stiffness,
            self.open_directions((strain, driven), &stiffness),
        )
    }

    /// 1/(D + Cᵢ) of each direction while it is open, and 1/D of one that is closed.
    #[inline(always)]
    fn stiffness(&self) -> ([T; 3], T) {
        (
            three!(|i| (self.bulk.deviatoric + self.cracks[i]).inverse()),
            self.bulk.deviatoric.inverse(),
        )
    }

    /// The stresses if these directions are `open`. Then σᵢ is εᵢ + shift, times its stiffness.
    #[inline(always)]
    fn stresses_with(
        &self,
        (strain, driven): ([T; 3], usize),
        (opened, closed): &([T; 3], T),
        open: [T::Mask; 3],
    ) -> Stresses<T> {
        let Secant { volumetric, deviatoric, swelling } = self.bulk;
        let stiffness =
            three!(|i| T::select(open[i], opened[i], *closed).only(closed.mask(i < driven)));
        let load = (deviatoric - volumetric).mul_add(dot(stiffness, strain), -swelling);
        let compliance = three!(|i| T::select(open[i], volumetric + self.cracks[i], volumetric));
        let shift = load / (dot(stiffness, compliance) + (3 - driven) as f64);
        Stresses { values: three!(|i| (strain[i] + shift) * stiffness[i]), open }
    }

    /// The shift solves a rising equation, so the sign of that equation at −εᵢ says on which side
    /// of zero σᵢ is.
    #[inline(always)]
    fn open_directions(
        &self,
        (strain, driven): ([T; 3], usize),
        (opened, closed): &([T; 3], T),
    ) -> [T::Mask; 3] {
        let Secant { volumetric, deviatoric, swelling } = self.bulk.map(Valued::value);
        let strain = three!(|i| strain[i].value());
        let (lame, swollen) = ((deviatoric - volumetric) * (1.0 / 3.0), swelling * (1.0 / 3.0));
        let noise = strain[0].abs().larger(strain[1].abs()).larger(strain[2].abs()) * NOISE;
        three!(|i| {
            let [a, b] = each!(n in 1 2 => {
                let j = (i + n) % 3;
                let gap = (strain[j] - strain[i]).only(lame.mask(j < driven));
                gap * Real::select(gap.above(0.0), opened[j].value(), closed.value())
            });
            lame.mask(i < driven) & (swollen - strain[i] + noise).less(lame * (a + b))
        })
    }

    /// The strains at these stresses.
    #[inline(always)]
    pub fn strains(&self, stresses: &Stresses<T>) -> [T; 3] {
        let Stresses { values, open } = *stresses;
        let mean = (values[0] + values[1] + values[2]) * (1.0 / 3.0);
        let shared =
            mean * (self.bulk.volumetric - self.bulk.deviatoric) + self.bulk.swelling * (1.0 / 3.0);
        three!(|i| shared + values[i] * (self.bulk.deviatoric + self.cracks[i].only(open[i])))
    }

    /// By how much a `tension` exceeds the `strength` of the crack across an `axis`, as a strain.
    #[inline(always)]
    pub fn excess(&self, axis: usize, tension: T, strength: T) -> T {
        (tension - strength)
            * (self.cracks[axis] + self.bulk.deviatoric.larger(self.bulk.volumetric))
    }
}

impl<T: Leading> Series<T> {
    /// (σᵢ − σⱼ)/(εᵢ − εⱼ). If both are open, that needs Cᵢ = Cⱼ.
    #[inline(always)]
    pub fn shear_modulus(&self, stresses: &Stresses<T>, (i, j): (usize, usize)) -> T {
        let Stresses { values, open } = stresses;
        let (pulled, other) = if open[i] { (i, j) } else { (j, i) };
        let open_share = match (open[pulled], open[other]) {
            (false, _) => return self.bulk.deviatoric.inverse(),
            (true, true) => values[i].constant(1.0),
            (true, false) => values[pulled] / (values[pulled] - values[other]).floored(TINY),
        };
        (self.bulk.deviatoric + self.cracks[pulled] * open_share.floored(0.0).capped(1.0)).inverse()
    }
}

impl Series<f64> {
    /// What it unloads along, if the bulk has this 2μ̃.
    pub fn unloading(&self, modulus: f64) -> Self {
        Self { bulk: Secant { deviatoric: modulus.inverse(), swelling: 0.0, ..self.bulk }, ..*self }
    }

    /// ∂σᵢ/∂εⱼ while these directions stay `open`. It must have no swelling.
    pub fn normal_stiffness(&self, open: [bool; 3]) -> [[f64; 3]; 3] {
        three!(|j| self
            .stresses_with((three!(|i| f64::from(i == j)), 3), &self.stiffness(), open)
            .values)
    }
}

impl<S: Plain> Series<S> {
    /// The energy in the cracks and the slack.
    #[inline(always)]
    pub fn energy(&self, stresses: &Stresses<S>) -> S {
        dot(three!(|i| stresses.tension()[i].squared()), self.cracks) * 0.5
    }

    /// What they have dissipated by losing stiffness along with the bulk, while its `integrity` and
    /// the `slack` have gone from the first value to the second.
    #[inline(always)]
    pub fn loosened(&self, stresses: &Stresses<S>, integrity: [S; 2], slack: [S; 2]) -> S {
        let ([first, last], [before, after]) = (integrity, slack);
        let cracks =
            three!(|i| self.cracks[i] - ((self.cracks[i] - after) * last / first + before));
        (Self { cracks, ..*self }.energy(stresses) * first / last).positive()
    }
}
