//! Failure in compression: the paper's localisation test, on the tangent that has the permanent
//! strain in it, at a fixed confinement and with pores that stay as they are.

use super::Loaded;
use super::bulk::dilation;
use super::damage::{DILATION, Damage};
use crate::laws::paper::model::{Bulk, Weakest};
use crate::prelude::*;

/// Under high confinement the point may flow without ever localising. It crushes at this damage.
const LAST_DAMAGE: f64 = 0.98;

/// The determinant, and the damage that is left, count this many times in the margin, since they
/// near zero more slowly than the convexity does.
const WEIGHT: f64 = 5.0;
/// The margin that a point regains for each share of the criterion by which it unloads.
const IDLE: f64 = 10.0;

/// How far a point is from failure.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stability<T> {
    /// A number of order one that passes through zero at failure, continuously.
    pub margin: T,
    /// The weakest band of the tangent that applies.
    pub band: Weakest<T>,
}

impl Damage<'_> {
    /// A point fails when it localises while damage grows, or when its energy stops being convex.
    /// That is the peak of the paper's tests, and comes before the elastic tangent can localise.
    /// `growth` is that of √d in the step.
    #[inline(always)]
    pub fn stability<T: Valued>(&self, at: &Loaded<T>, growth: T) -> Stability<T> {
        let (model, bulk, strain) = (self.model, self.elastic(&at.variables.damaged), at.strain());
        let (elastic, modulus) = (bulk.principal_tangent(&strain), at.flow.modulus);
        let convexity = (modulus
            - bulk.coupling.squared() * strain.invariants.square * (4.0 / model.bulk))
            / (2.0 * model.shear);
        let margin =
            convexity.smaller((-at.variables.damaged.root.squared() + LAST_DAMAGE) * WEIGHT);

        // Below the criterion the dissipative tangent does not apply, by as much as it is below.
        let idle = (at.excess + growth) * -IDLE;
        let (is_idle, grows) = (margin.less(idle) & idle.above(0.0), growth.above(0.0));
        let zero = margin.constant(0.0);
        let mut found =
            Stability { margin, band: Weakest { determinant: zero, squares: [zero; 3] } };
        if !is_idle.all() {
            found.band = model.weakest_band(&self.dissipative(at, &strain, &elastic), modulus);
            let localises = margin.smaller((found.band.determinant * WEIGHT).larger(idle));
            found.margin = T::select(is_idle, margin, localises);
        }
        let unloads = is_idle | !grows;
        if unloads.any() {
            found.band =
                Weakest::select(unloads, &model.weakest_band(&elastic, modulus), &found.band);
        }
        found
    }

    /// H = H⁰ + ∂σ/∂d ⊗ ∂d/∂ε in principal axes.
    #[inline(always)]
    fn dissipative<T: Valued>(
        &self,
        at: &Loaded<T>,
        strain: &Principal<T>,
        elastic: &[[T; 3]; 3],
    ) -> [[T; 3]; 3] {
        let (model, root) = (self.model, at.variables.damaged.root);
        let coupling = self.coupling_rate(at.flow.scale, at.mean()) * (model.shear * 2.0 / SQRT_3);
        let weakening = Bulk { coupling, ..model.per_damage(root) }.principal_stress(strain);
        let flow = self.confinement.flow_ratio(at.ductile) / root.squared().complement();
        let (sheared, normal) = strain.polar();
        let dilated = sheared * dilation(DILATION, at.shear, at.mean()) * (1.0 / 3.0);
        let dilated = self.porous.faded(dilated, at.mean());
        let direction = three!(|i| strain.deviator[i] + dilated);
        let rate = three!(|i| weakening[i] - dot(elastic[i], direction) * flow);

        // Both sides of ∂f/∂d are multiplied by 2√d, since g is steep at d = 0.
        let hardening = at.flow.scale * (model.constants.sigma_y * model.constants.g0);
        let factor = root * 2.0 / (hardening - dot(normal, rate) * root * 2.0).floored(TINY.sqrt());
        let row = three!(|j| dot(normal, elastic[j]) * factor);
        three!(|i| three!(|j| rate[i].mul_add(row[j], elastic[i][j])))
    }
}
