//! One increment as a finite element code poses it.

use super::continuity::{Tracker, check_by_stress};
use super::free::{Refusal, advance_long, attempt};
use super::host::{Increment, Notes};
use super::lock::ends_locked;
use super::rotation::Rotation;
use crate::error::Error;
use crate::numeric::{InstructionSet, Scalar, six};
use crate::point::Material;
use crate::point::reduced::Reduced;
use crate::point::state::{
    self, Slots, has_orientation, is_extended, is_virgin, offset, set_offset,
};
use crate::slots::NSTATV;
use crate::step::short::OnePoint;
use crate::step::update::{advance_in_substeps, check_strain};
use crate::step::{Free, Outcome, Outputs, Step};
use crate::tensor::SymTensor;

impl Free {
    /// Keeps in the state what the free strains have `gained`.
    #[inline(always)]
    pub fn absorb(self, slots: &mut Slots, gained: &SymTensor) {
        set_offset(slots, &self.blend(&(offset(slots) + *gained), &offset(slots)));
    }
}

/// Takes an increment in place, from code that is compiled for numbers of the kind of `like`.
/// `statev` has at least [`NSTATV`] slots, and is left alone on an error.
#[inline(always)]
pub(crate) fn take_increment(
    material: &Material,
    like: impl Scalar,
    statev: &mut [f64],
    host: &Increment,
    outputs: Outputs,
) -> Result<Notes, Error> {
    if let Some(extension) = &material.extension {
        return material
            .take_extended_increment(like, extension, statev, host, outputs)
            .map(|()| Notes::default());
    }
    if is_extended(statev) {
        return Err(Error::OtherLaw);
    }
    let (slots, more) = statev.split_first_chunk_mut::<NSTATV>().ok_or(Error::Internal)?;
    material.check_duration(host.duration)?;
    let (mut tracker, mut before) = (Tracker::of(more), None);
    let Outputs { stress, tangent, free_energy } = outputs;
    let taken = 'step: {
        let foreign_stress = match align(material, like, slots, tracker.as_ref(), host, &mut before)
        {
            Ok(foreign_stress) => foreign_stress,
            Err(error) => break 'step Err(error),
        };
        let point = OnePoint::of(
            slots,
            (&host.strain, &host.increment),
            host.duration,
            (stress, tangent, free_energy),
        );
        let mut refusal = Refusal::Unsure;
        if host.free == Free::NONE {
            if point.update(material, InstructionSet::best()) {
                break 'step Ok(foreign_stress);
            }
        } else if let Some(element) = Reduced::new(six!(|i| !host.free.has(i))) {
            match attempt(material, point, element, InstructionSet::best()) {
                Ok(increment) => {
                    host.free.absorb(slots, &increment);
                    break 'step Ok(foreign_stress);
                }
                Err(why) => refusal = why,
            }
        }
        let outputs = Outputs { stress, tangent, free_energy };
        take_long_increment(material, slots, host, outputs, refusal).map(|()| foreign_stress)
    };
    let foreign_stress = taken.map_err(|error| undo(slots, before.as_ref(), error))?;

    let locked = ends_locked(material, slots, host, stress);
    if let Some(tracker) = &mut tracker {
        tracker.record(&host.end(slots), locked);
    }
    Ok(Notes { locked, foreign_stress })
}

/// Brings the state into the host's present axes and strain, and keeps it as it was `before`
/// if that changes it. Returns whether the host's stress is foreign.
#[inline(always)]
fn align(
    material: &Material,
    like: impl Scalar,
    slots: &mut Slots,
    tracker: Option<&Tracker>,
    host: &Increment,
    before: &mut Option<Slots>,
) -> Result<bool, Error> {
    if is_virgin(slots) {
        if host.stress != SymTensor::ZERO {
            check_strain(&host.increment)?;
            state::check(slots)?;
            let started = material.prestressed(&host.stress, &host.strain)?;
            *before = Some(std::mem::replace(slots, *started.statev()));
        }
        return Ok(false);
    }
    let unturned = host.strain + offset(slots);
    if has_orientation(slots)
        && !Rotation::is_identity(like, host.rotation)
        && let Some(rotation) = Rotation::new(host.rotation)
    {
        *before = Some(*slots);
        state::rotate(slots, &rotation.0);
    }
    let Some(last) = tracker.and_then(Tracker::last) else {
        return check_by_stress(like, material, slots, host);
    };
    if let Some(start) = Tracker::start(&last, &unturned, host)? {
        before.get_or_insert(*slots);
        set_offset(slots, &(start - host.strain));
    }
    Ok(false)
}

/// Any increment but a short one.
#[inline(never)]
fn take_long_increment(
    material: &Material,
    slots: &mut Slots,
    host: &Increment,
    outputs: Outputs,
    refusal: Refusal,
) -> Result<(), Error> {
    let Increment { strain, increment, duration, element_length, free, .. } = *host;
    let step = Step { strain, increment, duration, element_length, controls: free.controls() };
    let mut outcome = Outcome::default();
    if free == Free::NONE {
        advance_in_substeps(material, slots, &step, &mut outcome)?;
    } else {
        let end = advance_long(material, slots, &step, &mut outcome, refusal)?;
        free.absorb(slots, &end);
    }
    (*outputs.stress, *outputs.tangent) = (outcome.stress, outcome.tangent);
    *outputs.free_energy = outcome.free_energy;
    Ok(())
}

/// Puts back the state as it came, and blames it for the error if it was corrupt then.
#[cold]
fn undo(slots: &mut Slots, before: Option<&Slots>, error: Error) -> Error {
    *slots = *before.unwrap_or(slots);
    if error.is_setup() { error } else { state::check(slots).err().unwrap_or(error) }
}
