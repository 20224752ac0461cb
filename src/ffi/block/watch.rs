//! What the host should know of a block that has been updated: the points that are in the damage
//! lock, and those that shorten its stable time step.

use super::Columns;
use crate::ffi::precision::Float;
use crate::ffi::report::{report_notes, report_stiffening};
use crate::point::Notes;
use crate::prelude::*;

/// The stiffening that a time step of 0.9 of the sound material's limit still bears.
const BORNE: f64 = 1.2;

impl<F: Float> Columns<'_, F> {
    /// Announces the points that are in the damage lock, and marks them where there is room. Gives
    /// the host each point's stiffening, or announces the greatest.
    pub(super) fn watch(&mut self) {
        // A host that asks for a tangent is implicit, and has no stable time step.
        let has_limit = self.tangent.is_none() || self.stiffening.is_some();
        let (mut greatest, flat) = ((BORNE, None), self.layout.free != Free::SOLID);
        let (material, places) = (self.material, &self.layout.places());
        for point in 0..self.count {
            let (state, stress) =
                (|slot| self.slot(point, slot), self.tensor_of((self.stress, places), point));
            // A point that was refused has no stress, and its state may be corrupt.
            if stress[0].is_nan() {
                continue;
            }
            let strain = offset(&state);
            let locked = material.law().is_locked(&state, [&strain, &stress]);
            if has_limit {
                let stiffening = self.material.stiffening(&state, [&strain, &stress], flat);
                match &mut self.stiffening {
                    Some(host) => host[point] = F::round(stiffening),
                    None if stiffening > greatest.0 => greatest = (stiffening, Some(point)),
                    None => (),
                }
            }
            if locked {
                report_notes(Notes { locked, ..Notes::default() }, self.place(point));
                if self.state.len() >= NSTATV_TRACKED * self.stride {
                    self.state[statev::LOCKED * self.stride + point] = F::round(1.0);
                }
            }
        }
        if let (stiffening, Some(point)) = greatest {
            report_stiffening(stiffening, self.place(point));
        }
    }
}
