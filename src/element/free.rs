//! A point of a plane-stress, shell or beam element, whose host keeps only some of the strains.
//!
//! Its answer is that of a solid element under the same load: the strain-controlled update, with
//! the missing strains set so that their stresses vanish at the end of the step. A long step has
//! several such roots, and a straight line to one of them may cross a failure that the real path
//! never meets. The mixed path therefore picks the root, and stands in for it if none is near.

use super::short::{short_element_step, sound_element_step};
use crate::error::Error;
use crate::numeric::{InstructionSet, with_scalar};
use crate::point::reduced::Reduced;
use crate::point::state::{Slots, offset, status};
use crate::point::{Material, TangentKind};
use crate::slots::statev;
use crate::step::controls::Controls;
use crate::step::short::OnePoint;
use crate::step::update::{advance_in_substeps, advance_solid};
use crate::step::{Outcome, Step};
use crate::tensor::SymTensor;

/// Newton's method needs two to four iterations from a good start.
const MAX_ITERATIONS: usize = 8;
/// A root is near the mixed path's end if their stresses differ by less than this share.
const NEAR: f64 = 5e-3;

/// The end of a step.
struct End {
    slots: Slots,
    strain: SymTensor,
    outcome: Outcome,
}

/// Why an element's step was not taken as a short one.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Refusal {
    /// The point damages beside a crack, and the solid's step to its free strains is long or may
    /// have an event.
    Long,
    /// Another iteration may still find a short step.
    Unsure,
}

/// Takes an element's step if it is short, and returns the increment with its free strains.
/// Otherwise it leaves the state alone.
#[inline(always)]
pub(super) fn attempt(
    material: &Material,
    mut point: OnePoint,
    element: Reduced,
    instructions: InstructionSet,
) -> Result<SymTensor, Refusal> {
    with_scalar!(instructions, |like| {
        if point.slots[statev::STATUS] == 0.0 {
            let mut view = point.reborrow().view(like);
            if let (true, increment) = sound_element_step(material, &mut view, element, true) {
                return Ok(increment.values());
            }
        }
        if element.is_slack(point.slots[statev::CRACK_PEAK]) {
            return Err(Refusal::Unsure);
        }
        // A beam may go slack, or its lateral stiffness be lost in rounding.
        let has_failed = point.slots[statev::CRACK_STRENGTH] > 0.0;
        let at_risk = element.is_beam() && has_failed;
        let before = if at_risk { Some(*point.slots) } else { None };
        let (done, grows, increment) =
            short_element_step(material, &mut point.reborrow().view(like), element, true);
        if done
            && let Some(before) = &before
            && (element.is_slack(point.slots[statev::CRACK_PEAK])
                || !point.tangent[(0, 0)].is_finite())
        {
            *point.slots = *before;
            return Err(Refusal::Unsure);
        }
        done.then_some(increment.values()).ok_or(if grows && has_failed {
            Refusal::Long
        } else {
            Refusal::Unsure
        })
    })
}

/// A step with free components, in place. It returns the end strain.
#[inline(never)]
pub(crate) fn advance_element(
    material: &Material,
    slots: &mut Slots,
    step: &Step,
    outcome: &mut Outcome,
    instructions: InstructionSet,
) -> Result<SymTensor, Error> {
    let taken = Controls::of(step).reduced().map_or(Err(Refusal::Unsure), |element| {
        attempt(material, OnePoint::new(slots, step, outcome), element, instructions)
    });
    match taken {
        Ok(increment) => Ok(step.strain + increment),
        Err(refusal) => advance_long(material, slots, step, outcome, refusal),
    }
}

/// The same for a step that is not short.
pub(super) fn advance_long(
    material: &Material,
    slots: &mut Slots,
    step: &Step,
    outcome: &mut Outcome,
    refusal: Refusal,
) -> Result<SymTensor, Error> {
    let plain = (refusal == Refusal::Unsure).then(|| plain_root(material, slots, step));
    let end = match plain.flatten() {
        Some(end) => end,
        None => guided_root(material, slots, step)?,
    };
    (*slots, *outcome) = (end.slots, end.outcome);
    Ok(end.strain)
}

/// The root that is found from the sound material's free strains, if the point has not crushed and
/// the end of each iterate shows that it has no event.
fn plain_root(material: &Material, start: &Slots, step: &Step) -> Option<End> {
    if start[statev::CRUSH_SHEAR] > 0.0 {
        return None;
    }
    let (controls, sound) =
        (Controls::of(step), material.model.elastic_tangent(&SymTensor::ZERO, 0.0));
    let stress = sound.apply(&controls.blend(&step.increment, &SymTensor::ZERO));
    let (guess, _) = controls.correction(&sound, &controls.misfit(&stress))?;
    straight_root(material, start, step, guess, |material, slots, step, outcome| {
        let point = OnePoint { judged_by_end: true, ..OnePoint::new(slots, step, outcome) };
        point.update(material, InstructionSet::best())
    })
}

fn guided_root(material: &Material, start: &Slots, step: &Step) -> Result<End, Error> {
    let (mut slots, mut outcome) = (*start, Outcome::default());
    let strain = advance_in_substeps(material, &mut slots, step, &mut outcome)?;
    let near = |root: &End| {
        status(&root.slots) == status(&slots)
            && (root.outcome.stress - outcome.stress).norm() <= NEAR * outcome.stress.norm()
    };
    let root = straight_root(
        material,
        start,
        step,
        strain - step.strain,
        |material, slots, step, outcome| advance_solid(material, slots, step, outcome).is_ok(),
    );
    Ok(root.filter(near).unwrap_or(End { slots, strain, outcome }))
}

/// Newton's method on the missing strains around an `update` of the solid, from a `guess` of their
/// increments.
fn straight_root(
    material: &Material,
    start: &Slots,
    step: &Step,
    guess: SymTensor,
    update: impl Fn(&Material, &mut Slots, &Step, &mut Outcome) -> bool,
) -> Option<End> {
    let (controls, consistent) =
        (Controls::of(step), material.with_tangent(TangentKind::Consistent));
    let mut straight =
        Step { increment: controls.blend(&step.increment, &guess), controls: None, ..*step };
    let size = (straight.strain + straight.increment + offset(start)).norm();
    let mut outcome = Outcome::default();
    for _ in 0..MAX_ITERATIONS {
        let mut slots = *start;
        update(&consistent, &mut slots, &straight, &mut outcome).then_some(())?;
        let misfit = controls.misfit(&outcome.stress);
        if misfit.norm() <= material.model.stress_rounding(size) {
            if material.tangent == TangentKind::Secant {
                update(material, &mut start.clone(), &straight, &mut outcome).then_some(())?;
            }
            outcome.tangent = controls.condense(outcome.tangent)?;
            material.finish_tangent(&mut outcome.tangent);
            return Some(End { slots, strain: straight.strain + straight.increment, outcome });
        }
        let (correction, descends) = controls.correction(&outcome.tangent, &misfit)?;
        straight.increment = straight.increment + descends.then_some(correction)?;
    }
    None
}
