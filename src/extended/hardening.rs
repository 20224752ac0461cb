//! Damage in compression, up to failure.
//!
//! The paper's product φd becomes a variable b of its own, with db = (φ/k) dd, and its criterion
//! reads σᵈ ≤ k g σy. At a constant k that is the paper's law with stress and strain k times as
//! large. The permanent strain is dεᵖ = γ (e + ψ εᵈ I/√3) dd/(1 − d).

use super::Law;
use super::equations::{Flow, History, Loading, dilation};
use crate::model::Bulk;
use crate::numeric::{Leading, Real, SQRT_3};

/// ψ without pressure.
pub(super) const DILATION: f64 = 0.25;

impl Law {
    /// The paper's elastic law, with b in place of φd.
    #[inline(always)]
    pub fn bulk<T: Real>(&self, history: &History<T>) -> Bulk<T> {
        let damaged = self.model.at_damage(history.root.squared());
        Bulk { coupling: history.coupling * (self.model.shear * 2.0 / SQRT_3), ..damaged }
    }

    /// db/dd. Under a pressure that would lock the paper's damage it fades, so that damage always
    /// releases energy and never stiffens the point.
    #[inline(always)]
    pub(super) fn coupling_rate<T: Real>(&self, scale: T, mean_stress: T) -> T {
        let phi = self.model.constants.phi;
        let locking = (mean_stress * (-2.0 * phi / (SQRT_3 * self.model.bulk))).floored(0.0);
        (locking.squared().squared() + scale.squared().squared()).sqrt().inverse_sqrt() * phi
    }

    /// Completes the history `new`, whose damage is given, and says what the step asks of the bulk.
    /// Also returns the elastic dilatancy.
    #[inline(always)]
    pub(super) fn harden<T: Leading>(
        &self,
        old: &History<T>,
        new: &mut History<T>,
        at: &Loading<T>,
    ) -> (Flow<T>, T) {
        let model = &self.model;
        let scale = self.extension.gain(&at.compression, at.mean.constant(1.0)) * at.strut;
        let growth = (new.root - old.root) * (new.root + old.root);
        let rate = self.coupling_rate(scale, at.mean);
        new.coupling = rate.mul_add(growth, old.coupling);

        // The trapezoidal rule. At yield, e is proportional to g/(1 − d).
        let (before, after) = (old.root.squared().complement(), new.root.squared().complement());
        let (first, last) = (model.g(old.root), model.g(new.root));
        let mean_strain = (first * after / (last * before)).affine(0.5, 0.5);
        let permanent = at.flow_ratio * growth * (before * after).inverse_sqrt() * mean_strain;

        let (bulk, sheared) = (self.bulk(new), at.elastic_shear(permanent));
        let dilation = sheared * permanent * dilation(DILATION, at.shear, at.mean);
        let trace = at.mean * (1.0 / model.bulk) + at.swelling - dilation;
        let yielding = scale * model.constants.sigma_y;
        let modulus = (bulk.shear - bulk.coupling * trace) * 2.0;
        let flow = Flow {
            limits: [yielding * first, yielding * last],
            modulus,
            permanent,
            dilation,
            scale,
        };
        (flow, bulk.coupling * sheared.squared() * (1.0 / model.bulk))
    }
}
