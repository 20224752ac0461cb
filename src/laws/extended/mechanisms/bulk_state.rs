//! The bulk between two updates: how it is kept in STATEV, and how an update moves it on.

use super::crushing::Rubble;
use super::damage::Damaged;
use super::{BulkLaw, BulkVariables, Loaded};
use crate::laws::paper::model::Bulk;
use crate::prelude::*;

pub(crate) const BULK_TURNINGS: &[Turning] = &[Turning::Tensor(statev::PERMANENT_11)];

/// The bulk's whole state.
#[derive(Clone, Copy)]
pub(crate) struct BulkState<S> {
    pub variables: BulkVariables<S>,
    pub permanent: SymTensor<S>,
    /// Its 2μ̃ and its dilatancy, from which the next update starts its search.
    pub last: [S; 2],
    /// k, which is only shown.
    scale: S,
}

impl<S: Plain> BulkState<S> {
    #[inline(always)]
    pub fn read(law: &BulkLaw, state: &(impl Stored<S> + ?Sized)) -> Self {
        let last = [state.slot(statev::SHEAR_MODULUS) * 2.0, state.slot(statev::DILATANCY)];
        Self {
            variables: BulkVariables {
                damaged: Damaged::read(state),
                rubble: Rubble::read(state),
                pores: law.damage.porous.read(state),
            },
            permanent: SymTensor(six!(|i| state.slot(statev::PERMANENT_11 + i))),
            last,
            scale: last[0].constant(0.0),
        }
    }

    #[inline(always)]
    pub fn write(&self, statev: &mut [S]) {
        let BulkVariables { damaged, rubble, pores } = &self.variables;
        let has_yielded = !self.variables.is_sound();
        if has_yielded.any() {
            damaged.write(has_yielded, statev);
            statev.put(has_yielded, statev::STRENGTH_FACTOR, self.scale);
        }
        if let Some(rubble) = rubble {
            rubble.write(statev);
        }
        if let Some(pores) = pores {
            pores.write(statev);
        }
        put_at(statev, statev::PERMANENT_11, &self.permanent.0);
        put_at(statev, statev::SHEAR_MODULUS, &[self.last[0] * 0.5, self.last[1].positive()]);
    }

    /// The unknowns of a step in which nothing changes.
    #[inline(always)]
    pub fn guess(&self, law: &BulkLaw) -> [S; 3] {
        let [modulus, dilatancy] = self.last;
        let is_known = modulus.mask(self.variables.rubble.is_none()) & modulus.above(0.0);
        let compliance = law.damage.elastic(&self.variables.damaged).shear * 2.0 / modulus;
        let [zero, one] = [modulus.constant(0.0), modulus.constant(1.0)];
        [zero, S::select(is_known, compliance, one), dilatancy.only(is_known)]
    }

    /// Moves on to the `end` of an update, which has this `stress` and has `flowed` or not.
    #[inline(always)]
    pub fn commit(&mut self, end: &Loaded<S>, stress: &SymTensor<S>, flowed: S::Mask) {
        let old = std::mem::replace(&mut self.variables, end.variables);
        let settles = flowed | old.compacted().less(self.variables.compacted());
        if settles.any() {
            let settled = self.permanent + end.permanent(stress);
            self.permanent = SymTensor::select(settles, &settled, &self.permanent);
        }
        if let (Some(before), Some(after)) = (&old.rubble, &mut self.variables.rubble) {
            let (kept, Softening { peak, relaxed, .. }) =
                (before.cohesion.peak, &mut after.cohesion);
            *peak = S::select(flowed, *peak, kept);
            *relaxed = S::select(flowed, *relaxed, relaxed.smaller(kept));
        }
        self.last = [end.flow.modulus, end.secant.swelling - end.flow.dilation];
        self.scale = end.flow.scale;
    }
}

impl BulkState<f64> {
    /// What the point unloads with: the bulk, with its apparent shear modulus.
    pub fn unloading(&self, law: &BulkLaw) -> Bulk<f64> {
        match self.variables.rubble {
            Some(rubble) => Bulk::linear(rubble.bulk, 0.5 * rubble.modulus()),
            None => {
                Bulk { shear: 0.5 * self.last[0], ..law.damage.elastic(&self.variables.damaged) }
            }
        }
    }
}
