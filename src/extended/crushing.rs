//! Crushing: past failure the bulk is linear, and its cohesion a softens.
//!
//! σᵈ is limited to k g σy, with the g of the failure point. The shear modulus μ′ falls so as to keep
//! that limit, and the permanent strain now dilates: dεᵖ = γ (e + ψ εᵈ I/√3) (−dμ′/μ′).

use super::Law;
use super::equations::{Balance, Flow, History, Loading, dilation};
use crate::fracture::Softening;
use crate::numeric::{Leading, Real, TINY};

/// ψ without pressure.
const DILATION: f64 = 0.6;
/// The mean of the cohesion u⁴ over its span.
const FULLNESS: f64 = 0.2;
/// The span is at least this many elastic strains. Uniaxial compression snaps back below about 1.6.
const LEAST_SPAN: f64 = 3.0;
/// The share of the cohesion's square that is never lost.
const RESIDUAL: f64 = 1e-6;
/// The splits gain this many times the compliance that the shear does.
const SLACK: f64 = 3.0;

/// A crushed bulk.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Rubble<T> {
    /// K′.
    pub bulk: T,
    /// μ′ at failure.
    pub shear: T,
    /// The share of that which is left.
    pub share: T,
    /// The cohesion, in the deviatoric strain since failure. Its strength is g σy.
    pub cohesion: Softening<T>,
}

impl<T: Real> Rubble<T> {
    /// 2μ′.
    #[inline(always)]
    pub fn modulus(&self) -> T {
        self.shear * self.share * 2.0
    }

    /// a.
    #[inline(always)]
    fn cohesion_left(&self) -> T {
        self.cohesion.remaining().squared().affine(1.0 - RESIDUAL, RESIDUAL).sqrt()
    }

    /// The compliance in tension of the splits that crushing opens. A solver that overshoots the
    /// lateral strain so meets a positive stiffness, and returns.
    #[inline(always)]
    pub fn slack(&self) -> T {
        self.share.complement() / self.modulus() * SLACK
    }

    #[inline(always)]
    pub fn map<U>(&self, f: impl Fn(T) -> U + Copy) -> Rubble<U> {
        let (bulk, shear, share) = (f(self.bulk), f(self.shear), f(self.share));
        Rubble { bulk, shear, share, cohesion: self.cohesion.map(f) }
    }
}

impl Law {
    /// Completes the rubble `new`, whose shear modulus has fallen by the factor e^`loss`, and says
    /// what the step asks of the bulk.
    #[inline(always)]
    pub(super) fn crush<T: Leading>(
        &self,
        old: &Rubble<T>,
        new: &mut Rubble<T>,
        [loss, relaxation]: [T; 2],
        at: &Loading<T>,
    ) -> Flow<T> {
        let (extension, strength) = (&self.extension, old.cohesion.strength);
        let first = extension.gain(&at.compression, old.cohesion_left()) * at.strut * strength;
        let sheared = (at.shear * at.compliance - first / old.modulus()).floored(0.0);
        // Confinement stretches the softening as it does the hardening.
        let softened = sheared * (extension.permanent + 1.0) / (at.flow_ratio + 1.0);
        new.cohesion = old.cohesion.grown(old.cohesion.peak + softened, relaxation);
        let scale = extension.gain(&at.compression, new.cohesion_left()) * at.strut;

        let permanent = at.flow_ratio * loss;
        let slid = at.elastic_shear(permanent) * permanent;
        Flow {
            limits: [first, scale * strength],
            modulus: new.modulus(),
            permanent,
            dilation: slid * dilation(DILATION, at.shear, at.mean),
            scale,
        }
    }

    /// The history that starts at a failure point.
    ///
    /// The moduli are the secant ones, raised together if unloading would give back more energy
    /// than the point holds.
    pub fn fail<T: Leading>(&self, at: &Balance<T>) -> History<T> {
        let (strain, model) = (at.bulk_strain(), &self.model);
        let held = self.bulk(&at.history).energy(&strain.invariants).floored(TINY);
        let recoverable = at.mean().squared() / (2.0 * model.bulk)
            + at.flow.modulus * strain.invariants.square * 0.5;
        let stiffening = (recoverable / held).floored(1.0);
        let (bulk, modulus) = (stiffening * model.bulk, stiffening * at.flow.modulus);
        let strength = model.g(at.history.root) * model.constants.sigma_y;

        // In uniaxial compression the pressure gives back its energy, and dilation works against
        // it. The span makes up for both, so that the work is Gc/h.
        let (onset, mean) = (strength / modulus, strength / 6.0_f64.sqrt());
        let gamma = self.extension.permanent;
        let dilated =
            dilation(DILATION, strength, mean) * (gamma / 6.0_f64.sqrt() / (1.0 + 2.0 * gamma));
        let work = mean.squared() / (bulk * 2.0)
            + dilated * strength * onset
            + self.fracture.crushing_energy / self.width;
        let span = work / ((dilated * 2.0).complement() * strength * FULLNESS);
        let cohesion = Softening::fresh(strength, onset, span.larger(onset * LEAST_SPAN));
        let rubble = Rubble { bulk, shear: modulus * 0.5, share: bulk.constant(1.0), cohesion };
        History { rubble: Some(rubble), ..at.history }
    }
}
