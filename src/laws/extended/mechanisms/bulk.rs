//! The bulk as a step sees it: linear at its secant, with a permanent strain.
//!
//! ε = ⅓ (σₘ/K + v) I + D s, for the mean stress σₘ and the stress deviator s. Every inelastic strain
//! of a step is along s or volumetric, so it is a part of the compliance D or of the swelling v.
//! Those two are unknowns, and so is the flow of whichever of damage and crushing the point has.

use super::compaction::{Pores, Porous};
use super::confinement::{Compression, Confinement, Strut};
use super::crushing::{Crushing, Rubble};
use super::damage::{Damage, Damaged};
use super::{Crack, Felt, Residual, Spring, Unknown};
use crate::laws::extended::{Extended, Extension};
use crate::prelude::*;

/// The flow, D times the shear stiffness without pressure, and v.
pub(crate) const UNKNOWNS: [Unknown; 3] = [Unknown::Flow, Unknown::Compliance, Unknown::Strain];
pub(crate) const FLOW: usize = 0;
pub(crate) const COMPLIANCE: usize = 1;

/// The bulk feels this share of a crack's strain in its rounding.
pub(super) const CRACK_SHARE: f64 = 1e-5;

/// The bulk's constants.
#[derive(Clone, Copy)]
pub(crate) struct BulkLaw<'a> {
    pub damage: Damage<'a>,
    pub crushing: Crushing<'a>,
    spring: Option<&'a Spring>,
}

/// The state that the bulk's equations change.
#[derive(Clone, Copy, Debug)]
pub(crate) struct BulkVariables<T> {
    pub damaged: Damaged<T>,
    pub rubble: Option<Rubble<T>>,
    pub pores: Option<Pores<T>>,
}

corrected!(BulkVariables:; parts damaged; options rubble pores);

/// The bulk at one value of its unknowns.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Secant<T> {
    /// 1/3K.
    pub volumetric: T,
    /// D.
    pub deviatoric: T,
    /// v.
    pub swelling: T,
}

corrected!(Secant: volumetric deviatoric swelling);

/// The stress that the bulk feels, in principal axes.
pub(crate) struct Stressed<T: Valued> {
    /// Where they play no part, any three that have its invariants.
    pub principal: [T; 3],
    pub compression: Compression<T>,
    /// σₘ.
    pub mean: T,
    /// σᵈ.
    pub shear: T,
    /// β.
    pub strut: T,
    /// The size of the bulk's strain, against which an error of a strain is judged.
    pub size: T::Value,
}

/// What damage or crushing makes of a step.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Flow<T> {
    /// The greatest σᵈ, before and after the step.
    pub limits: [T; 2],
    /// 2μ̃.
    pub modulus: T,
    /// The step's permanent deviator over the elastic one.
    pub permanent: T,
    /// The part of v that is permanent.
    pub dilation: T,
    /// k.
    pub scale: T,
}

corrected!(Flow: modulus permanent dilation scale; arrays limits[0 1]);

/// The bulk at the end of an update.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Loaded<T> {
    pub variables: BulkVariables<T>,
    pub secant: Secant<T>,
    pub flow: Flow<T>,
    /// The principal stresses.
    pub stress: [T; 3],
    /// σᵈ.
    pub shear: T,
    /// The pressure that sets γ.
    pub ductile: T,
    /// About the logarithm of σᵈ over its limit.
    pub excess: T,
}

corrected!(Loaded: shear ductile excess; arrays stress[0 1 2]; parts variables secant flow);

/// The permanent change of volume per permanent shear strain, √3 ψ, where ψ is `most` without
/// pressure. It fades under pressure, so that dilation never does more work than shear.
#[inline(always)]
pub(super) fn dilation<T: Real>(most: f64, shear: T, mean: T) -> T {
    let resisted = mean.squared() * (3.0 * most * most);
    shear * (SQRT_3 * most) * (shear.squared() + resisted + TINY).inverse_sqrt()
}

impl<'a> BulkLaw<'a> {
    #[inline(always)]
    pub fn new<C: Crack>(law: &Extended<'a>, fracture: &Fracture) -> Self {
        let Extension { confinement: pressure, biaxial, permanent, ductility, .. } = *law.extension;
        let confinement = Confinement { pressure, biaxial, permanent, ductility };
        let (model, energy) = (&law.concrete.model, fracture.crushing_energy);
        Self {
            damage: Damage { model, confinement, porous: Porous(law.compaction) },
            crushing: Crushing { model, confinement, energy, grinding: C::GRINDING },
            spring: law.spring,
        }
    }

    /// What the crack is in series with: a bulk with this `secant`, and any spring.
    #[inline(always)]
    pub fn with_spring<T: Real>(&self, secant: &Secant<T>) -> Secant<T> {
        match self.spring {
            Some(spring) => spring.behind(self.damage.model, secant),
            None => *secant,
        }
    }

    /// The 2μ̃ with which those two unload, from the bulk `at` the end of an update.
    pub fn unloading_modulus(&self, at: &Loaded<f64>) -> f64 {
        let unloading = Secant { deviatoric: at.flow.modulus.inverse(), ..at.secant };
        self.with_spring(&unloading).deviatoric.inverse()
    }

    /// The variables once they have flowed from the `old` ones, and the secant.
    #[inline(always)]
    pub fn grow<T: Valued>(
        &self,
        old: &BulkVariables<T>,
        [flow, compliance, swelling]: [T; 3],
    ) -> (BulkVariables<T>, Secant<T>) {
        let mut new = *old;
        let (bulk, stiffness) = match &mut new.rubble {
            Some(rubble) => rubble.grow(flow),
            None => self.damage.grow(&mut new.damaged, flow),
        };
        let (volumetric, deviatoric) = ((bulk * 3.0).inverse(), compliance / stiffness);
        (new, Secant { volumetric, deviatoric, swelling })
    }

    /// The bulk under the stress `at` which it has [grown](Self::grow), with its residuals.
    #[inline(always)]
    pub fn load<T: Valued>(
        &self,
        (old, relaxation): (&BulkVariables<T>, T),
        (mut new, secant): (BulkVariables<T>, Secant<T>),
        at: &Stressed<T>,
        [flowed, compliance, swelling]: [T; 3],
    ) -> (Loaded<T>, [Residual<T>; 3]) {
        new.damaged.pressure = at.compression.least;
        let collapse = &self.damage.porous.collapse(self.damage.model, &mut new.pores, at.mean);
        let ((flow, dilatancy), [scale, room]) = match (&old.rubble, &mut new.rubble) {
            (Some(before), Some(after)) => {
                let flow = self.crushing.flow(
                    (before, relaxation),
                    after,
                    (at, &secant, collapse),
                    flowed,
                );
                (
                    (flow, swelling.constant(0.0)),
                    each!(i in 0 1 => at.size.constant(Rubble::<T>::SCALE_AND_ROOM[i])),
                )
            }
            _ => (
                self.damage.flow(&old.damaged, &mut new.damaged, (at, &secant, collapse)),
                new.damaged.scale_and_room(),
            ),
        };
        // Newton's step on √x − 1/√x is about ln x, which suits a stress that falls exponentially.
        let ratio = (at.shear / flow.limits[1]).floored(TINY.sqrt());
        let (excess, compliance) = ((ratio - 1.0) * ratio.inverse_sqrt(), compliance.value());
        let unbounded = scale.constant(f64::INFINITY);
        let residuals = [
            Residual { value: excess, scale, room: [unbounded, room] },
            Residual {
                value: secant.deviatoric * flow.modulus - flow.permanent - 1.0,
                scale: compliance,
                room: [compliance * 0.75, unbounded],
            },
            Residual::new(swelling - flow.dilation - dilatancy, at.size),
        ];
        let (stress, shear, ductile) = (at.principal, at.shear, at.compression.ductile());
        (Loaded { variables: new, secant, flow, stress, shear, ductile, excess }, residuals)
    }

    /// The free energy.
    #[inline(always)]
    pub fn energy<S: Plain>(&self, at: &Loaded<S>) -> S {
        match &at.variables.rubble {
            Some(rubble) => rubble.energy(at),
            None => self.damage.energy(at),
        }
    }

    /// What has been dissipated from the `old` variables to the `end`. It is never negative.
    #[inline(always)]
    pub fn dissipated<S: Plain>(&self, old: &BulkVariables<S>, end: &Loaded<S>) -> S {
        let (collapsed, work) = self.damage.porous.work(self.damage.model, old.compacted(), end);
        let weakens = end.variables.integrity().less(old.integrity());
        if !weakens.any() {
            return work;
        }
        let ([before, after], dilation) = (end.flow.limits, end.flow.dilation + collapsed);
        // σᵈ where the flow began, at the confinement of the end, and the work of dilation over σᵈ.
        let path = [end.shear * before / after, dilation * end.mean() / end.shear.floored(TINY)];
        let flowed = match (&old.rubble, &end.variables.rubble) {
            (Some(old), Some(new)) => old.dissipated(new, end, path),
            _ => self.damage.dissipated(&old.damaged, end, path),
        };
        work + flowed.positive().only(weakens)
    }
}

impl<T: Valued> BulkVariables<T> {
    /// The share of its shear stiffness that crushing has left the bulk.
    #[inline(always)]
    pub fn share(&self) -> T {
        match &self.rubble {
            Some(rubble) => rubble.share,
            None => self.damaged.root.constant(1.0),
        }
    }

    /// The share that damage and crushing together have left. It scales the crack too.
    #[inline(always)]
    pub fn integrity(&self) -> T {
        self.damaged.root.squared().complement() * self.share()
    }

    /// The compliance in tension that crushing adds to the crack's.
    #[inline(always)]
    pub fn slack(&self) -> T {
        match &self.rubble {
            Some(rubble) => rubble.slack(),
            None => self.damaged.root.constant(0.0),
        }
    }
}

impl BulkVariables<f64> {
    /// The flow that takes the logarithm `x` off the stiffness that is left, about.
    pub fn flow_at(&self, x: f64) -> f64 {
        if self.rubble.is_some() { x } else { (1.0 - self.damaged.root) * -(-x).exp_m1() }
    }

    /// What only ever moves one way.
    pub fn marks(&self) -> [f64; 4] {
        let softened = self.rubble.map_or(0.0, |it| it.cohesion.relaxed);
        [self.damaged.root, self.share(), softened, self.compacted()]
    }
}

impl<S: Plain> BulkVariables<S> {
    /// Whether the compliance has no slope in the `flow`, as at d = 0.
    #[inline(always)]
    pub fn is_flat(&self, flow: S) -> S::Mask {
        flow.mask(self.rubble.is_none()) & (self.damaged.root + flow).equals(0.0)
    }

    /// Whether the bulk is Hooke's, so that its unknowns stay as they are while it does not flow.
    #[inline(always)]
    pub fn is_sound(&self) -> S::Mask {
        self.is_flat(self.damaged.root.constant(0.0))
    }

    /// The volume that the pores have lost.
    #[inline(always)]
    pub fn compacted(&self) -> S {
        if let Some(pores) = &self.pores { pores.lost } else { self.damaged.root.constant(0.0) }
    }
}

impl<T: Valued> Secant<T> {
    /// What the bulk makes of the stress that is `felt`, beside a crack of strain `width` that weakens
    /// a `strut` so.
    ///
    /// Confinement can only raise the limit `sigma_y` of a bulk that `is_hookean`, and plays no other
    /// part there. So below that limit no principal stress is found.
    #[inline(always)]
    pub fn stressed(
        &self,
        felt: &Felt<T>,
        (width, strut): (T, &Strut),
        (is_hookean, sigma_y): (T::Mask, f64),
    ) -> Stressed<T> {
        let (Invariants { trace, square }, strut) = (felt.invariants(), strut.share(width));
        let (mean, shear, zero) = (trace * (1.0 / 3.0), square.sqrt(), trace.constant(0.0));
        let rests = is_hookean & square.value().less((strut.value() * sigma_y).squared());
        let mut principal = felt.equivalent(mean, shear);
        let mut compression = Compression { least: zero, middle: zero };
        if !rests.all() {
            let found = felt.principal();
            principal = three!(|i| T::select(rests, principal[i], found.values[i]));
            compression =
                Compression::of(three!(|i| (-principal[i]).only(!(rests | found.open[i]))));
        }
        let [a, b, c] = three!(|i| principal[i].value().abs());
        let strain =
            shear.value() * self.deviatoric.value() + (a + b + c) * self.volumetric.value();
        let size = strain + width.value() * CRACK_SHARE + TINY;
        Stressed { principal, compression, mean, shear, strut, size }
    }

    /// The bulk's εᵈ under σᵈ = `shear`, if the step's permanent deviator is this many times that.
    #[inline(always)]
    pub fn elastic_shear(&self, shear: T, permanent: T) -> T {
        shear * self.deviatoric / (permanent + 1.0)
    }
}

impl<T: Valued> Loaded<T> {
    /// σₘ.
    #[inline(always)]
    pub fn mean(&self) -> T {
        (self.stress[0] + self.stress[1] + self.stress[2]) * (1.0 / 3.0)
    }

    /// The step's permanent strain, from its `stress`.
    #[inline(always)]
    pub fn permanent(&self, stress: &SymTensor<T>) -> SymTensor<T> {
        let radial = stress.deviator() * (self.flow.permanent / self.flow.modulus);
        radial.plus_identity(self.flow.dilation * (1.0 / 3.0))
    }

    /// The elastic strain.
    #[inline(always)]
    pub fn strain(&self) -> Principal<T> {
        let (stress, compliance) = (Principal::new(self.stress), self.flow.modulus.inverse());
        let dilatancy = self.secant.swelling - self.flow.dilation;
        let invariants = Invariants {
            trace: stress.invariants.trace * self.secant.volumetric + dilatancy,
            square: stress.invariants.square * compliance.squared(),
        };
        Principal { invariants, deviator: three!(|i| stress.deviator[i] * compliance) }
    }
}
