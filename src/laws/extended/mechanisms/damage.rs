//! Damage in compression, up to failure.
//!
//! The paper's product φd becomes a variable b of its own, with db = (φ/k) dd, and its criterion
//! reads σᵈ ≤ k g σy. At a constant k that is the paper's law with stress and strain k times as
//! large. The permanent strain is dεᵖ = γ (e + ψ εᵈ I/√3) dd/(1 − d).

use super::Loaded;
use super::bulk::{Flow, Secant, Stressed, dilation};
use super::compaction::{Collapse, Porous};
use super::confinement::Confinement;
use crate::laws::paper::model::Bulk;
use crate::prelude::*;

/// ψ without pressure.
pub(super) const DILATION: f64 = 0.25;

/// The constants of damage.
#[derive(Clone, Copy)]
pub(crate) struct Damage<'a> {
    pub model: &'a Model,
    pub confinement: Confinement,
    pub porous: Porous<'a>,
}

/// Its state. Nothing of it turns.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Damaged<T> {
    /// √d.
    pub root: T,
    /// b.
    pub coupling: T,
    /// c₃. It is kept only once the point is damaged.
    pub pressure: T,
}

corrected!(Damaged: root coupling pressure);

impl<S: Plain> Damaged<S> {
    #[inline(always)]
    pub fn read(state: &(impl Stored<S> + ?Sized)) -> Self {
        let (coupling, pressure) = (state.slot(statev::COUPLING), state.slot(statev::CONFINEMENT));
        Self { root: state.slot(statev::DAMAGE).sqrt(), coupling, pressure }
    }

    #[inline(always)]
    pub fn write(&self, mask: S::Mask, statev: &mut [S]) {
        let kept = statev[statev::DAMAGE];
        let has_grown = mask & !(self.root - kept.sqrt()).equals(0.0);
        statev.put(has_grown, statev::DAMAGE, kept.larger(self.root.squared()));
        statev.put(mask, statev::COUPLING, self.coupling.positive());
        statev.put(mask, statev::CONFINEMENT, self.pressure.positive());
    }
}

impl<T: Valued> Damaged<T> {
    /// The size of the flow, and the rise of it that keeps the damage well below 1.
    #[inline(always)]
    pub fn scale_and_room(&self) -> [T::Value; 2] {
        let root = self.root.value();
        [root.complement() * root.floored(0.01) * 4.0, root.complement() * 0.5]
    }
}

impl Damage<'_> {
    /// The paper's elastic law, with b in place of φd.
    #[inline(always)]
    pub fn elastic<T: Real>(&self, state: &Damaged<T>) -> Bulk<T> {
        let damaged = self.model.at_damage(state.root.squared());
        Bulk { coupling: state.coupling * (self.model.shear * 2.0 / SQRT_3), ..damaged }
    }

    /// db/dd. Under a pressure that would lock the paper's damage it fades, so that damage always
    /// releases energy and never stiffens the point.
    #[inline(always)]
    pub(super) fn coupling_rate<T: Real>(&self, scale: T, mean_stress: T) -> T {
        let phi = self.model.constants.phi;
        let locking = (mean_stress * (-2.0 * phi / (SQRT_3 * self.model.bulk))).floored(0.0);
        (locking.squared().squared() + scale.squared().squared()).sqrt().inverse_sqrt() * phi
    }

    /// Its unknown, the `flow`, is the growth of √d. Returns K, and 2μ̃ without pressure.
    #[inline(always)]
    pub fn grow<T: Real>(&self, state: &mut Damaged<T>, flow: T) -> (T, T) {
        state.root = state.root + flow;
        (flow.constant(self.model.bulk), self.elastic(state).shear * 2.0)
    }

    /// Completes the state `new`, which has grown, and says what the step asks of the bulk. Also
    /// returns the elastic dilatancy.
    #[inline(always)]
    pub fn flow<T: Valued>(
        &self,
        old: &Damaged<T>,
        new: &mut Damaged<T>,
        (at, secant, collapse): (&Stressed<T>, &Secant<T>, &Collapse<T>),
    ) -> (Flow<T>, T) {
        let (model, compression) = (self.model, &at.compression);
        let scale = self.confinement.gain(compression, at.mean.constant(1.0)) * at.strut;
        let growth = (new.root - old.root) * (new.root + old.root);
        let (first, last, nothing) = (model.g(old.root), model.g(new.root), scale.constant(0.0));
        let (mut permanent, mut sheared, mut dilated) =
            (nothing, at.shear * secant.deviatoric, nothing);
        if !growth.is_nil() {
            new.coupling = self.coupling_rate(scale, at.mean).mul_add(growth, old.coupling);

            // The trapezoidal rule. At yield, e is proportional to g/(1 − d).
            let (before, after) =
                (old.root.squared().complement(), new.root.squared().complement());
            let mean_strain = (first * after / (last * before)).affine(0.5, 0.5);
            let ratio = self.confinement.flow_ratio(T::select(
                old.root.above(0.0),
                compression.ductile_halfway(old.pressure),
                compression.ductile(),
            ));
            permanent = ratio * growth * (before * after).inverse_sqrt() * mean_strain;
            sheared = secant.elastic_shear(at.shear, permanent);
            dilated = sheared * permanent * dilation(DILATION, at.shear, at.mean);
        }

        let (bulk, dilation) = (self.elastic(new), collapse.net(dilated));
        let trace = at.mean * (1.0 / model.bulk) + secant.swelling - dilation;
        let yielding = scale * model.constants.sigma_y;
        let limits = [yielding * first, yielding * last];
        let modulus = (bulk.shear - bulk.coupling * trace) * 2.0;
        let dilatancy = bulk.coupling * sheared.squared() * (1.0 / model.bulk);
        (Flow { limits, modulus, permanent, dilation, scale }, dilatancy)
    }

    /// The free energy of a bulk that has not crushed.
    #[inline(always)]
    pub fn energy<T: Valued>(&self, at: &Loaded<T>) -> T {
        self.elastic(&at.variables.damaged).energy(&at.strain().invariants)
    }

    /// The dissipation from the `old` state to the `end`, along a path that began at σᵈ = `yielded`
    /// and has `dilated`.
    #[inline(always)]
    pub fn dissipated<S: Plain>(&self, old: &Damaged<S>, end: &Loaded<S>, path: [S; 2]) -> S {
        let (new, strain, [yielded, dilated]) =
            (&end.variables.damaged, end.strain().invariants, path);
        let (first, last) = (old.root.squared().complement(), new.root.squared().complement());
        let [before, after] = end.flow.limits;
        let weakened =
            (self.elastic(old).modulus(&strain) - self.elastic(new).modulus(&strain)) * 0.5;
        let slip = end.flow.permanent * end.shear / end.flow.modulus + dilated;
        (yielded + end.shear) * 0.5 * slip
            + weakened.positive() * strain.square * (before * last) / (after * first)
    }
}
