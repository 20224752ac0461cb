//! The short step of a plane-stress, beam or truss point.
//!
//! The free strains are solved for in the element's plane. The solid's short step to that strain
//! starts from the solution, confirms it, and vouches that nothing happens on the way.

use crate::fracture::{CrushShare, Mechanism, Strut, Unknowns};
use crate::numeric::{Mask, Real, six, three};
use crate::point::Material;
use crate::point::history::{read_crack, read_crush, regimes};
use crate::point::reduced::{Prediction, Reduced};
use crate::point::state::offset;
use crate::slots::statev;
use crate::step::short::{Aim, Points, finish_tangent, short_step, sound_step};
use crate::tensor::SymTensor;

/// Takes a step in those of the lanes `wanted` where it can. It returns them, the lanes in which
/// the free strains were found with more damage, and the increments with those strains.
#[inline(always)]
pub(crate) fn short_element_step<T: Real>(
    material: &Material,
    points: &mut impl Points<T>,
    element: Reduced,
    wanted: T::Mask,
) -> (T::Mask, T::Mask, SymTensor<T>) {
    let aim = aim(points, element, predict(material, points, element, wanted));
    let (found, increment) = (aim.prediction.found, aim.increment(points));
    let grows = found & points.slot(statev::DAMAGE).sqrt().less(aim.prediction.unknowns.level);
    let done = short_step(material, points, Some(&aim), found);
    condense(material, points, element, done);
    (done, grows, increment)
}

/// The same for the lanes that surely stay sound, in far less code.
#[inline(always)]
pub(super) fn sound_element_step<T: Real>(
    material: &Material,
    points: &mut impl Points<T>,
    element: Reduced,
    wanted: T::Mask,
) -> (T::Mask, SymTensor<T>) {
    let [strain, increment] = points.strains();
    let end = strain + offset(points) + increment;
    let aim = aim(points, element, element.sound(&material.model, &end, wanted));
    let (increment, done) =
        (aim.increment(points), sound_step(material, points, Some(&aim), wanted));
    condense(material, points, element, done);
    (done, increment)
}

/// A point that is not moved stays as it is, to the last bit.
#[inline(always)]
fn aim<T: Real>(
    points: &impl Points<T>,
    element: Reduced,
    mut prediction: Prediction<T>,
) -> Aim<T> {
    let [strain, increment] = points.strains();
    let driven = element.driven(&increment);
    let still = driven.contract(&driven).equals(0.0);
    if still.any() {
        let start = strain + offset(points);
        prediction.strain = SymTensor(six!(|i| T::select(still, start[i], prediction.strain[i])));
    }
    Aim { element, prediction }
}

#[inline(always)]
fn condense<T: Real>(
    material: &Material,
    points: &mut impl Points<T>,
    element: Reduced,
    done: T::Mask,
) {
    if done.any()
        && let Some(mut tangent) = points.tangent()
    {
        element.condense(&mut tangent);
        points.put_tangent(done, &tangent);
    }
    finish_tangent(material, points, done);
}

#[inline(always)]
fn predict<T: Real>(
    material: &Material,
    points: &impl Points<T>,
    element: Reduced,
    wanted: T::Mask,
) -> Prediction<T> {
    let (model, [strain, increment]) = (&material.model, points.strains());
    let (start, damage) = (strain + offset(points), points.slot(statev::DAMAGE));
    let (end, [intact, cracked, crushed]) = (start + increment, regimes(points, wanted));
    let mut all = Prediction {
        found: wanted & !wanted,
        peaked: wanted & !wanted,
        strain: end,
        unknowns: Unknowns { opening: [damage; 3], level: damage },
    };
    if intact.any() {
        all = element.intact(model, damage, damage.sqrt(), &end, intact);
    }
    if !(cracked | crushed).any() {
        return all;
    }
    let crack = read_crack(points);
    let relaxation = damage.constant(material.relaxation(points.duration()));
    if cracked.any() {
        let strut = Strut::new(model, damage);
        let part = element.failed(
            (&strut, strut.trial()),
            (&crack, relaxation),
            (&start, None),
            &end,
            cracked,
        );
        merge(&mut all, &part);
    }
    if crushed.any() {
        let share = CrushShare::new(read_crush(points), relaxation);
        let part = element.failed(
            (&share, share.trial()),
            (&crack, relaxation),
            (&start, None),
            &end,
            crushed,
        );
        merge(&mut all, &part);
    }
    all
}

#[inline(always)]
fn merge<T: Real>(all: &mut Prediction<T>, part: &Prediction<T>) {
    let (Prediction { found, peaked, strain, unknowns }, rest) = (*part, all.unknowns);
    let found = found & !peaked;
    all.found = all.found | found;
    all.strain = SymTensor(six!(|i| T::select(found, strain[i], all.strain[i])));
    all.unknowns = Unknowns {
        opening: three!(|i| T::select(found, unknowns.opening[i], rest.opening[i])),
        level: T::select(found, unknowns.level, rest.level),
    };
}
