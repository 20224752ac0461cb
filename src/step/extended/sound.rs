//! The step of a point that is sound, and surely stays so: Hooke's law.

use super::axes::{Kind, Straight};
use crate::extended::Law;
use crate::numeric::{Scalar, six};
use crate::point::state::Slots;
use crate::slots::statev;
use crate::step::Outputs;
use crate::tensor::{Stiffness, SymTensor};

/// Takes the step if it is such a one, and returns the law's strain at its end.
#[inline(always)]
pub(crate) fn sound_step<T: Scalar>(
    like: T,
    law: &Law,
    slots: &Slots,
    step: &Straight,
    outputs: &mut Outputs,
) -> Option<SymTensor> {
    if slots[statev::STATUS] != 0.0 {
        return None;
    }
    // Each kind is a case of its own, so that its zeros are known when it is compiled.
    match step.kind {
        Kind::Solid => hooke(like, law, Kind::Solid, step, outputs),
        Kind::PlaneStress => hooke(like, law, Kind::PlaneStress, step, outputs),
        kind => hooke(like, law, kind, step, outputs),
    }
}

#[inline(always)]
fn hooke<T: Scalar>(
    like: T,
    law: &Law,
    kind: Kind,
    step: &Straight,
    outputs: &mut Outputs,
) -> Option<SymTensor> {
    let (model, free) = (&law.model, kind.free());
    let (young, poisson) = (model.constants.young, model.constants.poisson);
    let driven = free.blend(&SymTensor::ZERO, &(step.start + step.increment));
    // The stress-free direct strains follow the sum of the driven ones.
    let (lame, contraction) = match kind {
        Kind::Solid => (model.bulk - model.shear * (2.0 / 3.0), 0.0),
        Kind::PlaneStress => {
            let contraction = poisson / (1.0 - poisson);
            (2.0 * model.shear * contraction, contraction)
        }
        _ => (young - 2.0 * model.shear, poisson),
    };
    let stress = (driven * (2.0 * model.shear)).plus_identity(lame * driven.trace());
    let stress = free.blend(&SymTensor::ZERO, &stress);
    law.surely_sound(&stress.invariants()).then_some(())?;

    let full = Stiffness::isotropic(like.constant(lame), like.constant(model.shear));
    six!(|j| T::store_each(
        six!(|i| full.columns[j][i].only(!(free.has(i) || free.has(j)))),
        &mut outputs.tangent.columns[j]
    ));
    (*outputs.stress, *outputs.free_energy) = (stress, 0.5 * stress.contract(&driven));
    Some(free.blend(&driven.plus_identity(-contraction * driven.trace()), &driven))
}
