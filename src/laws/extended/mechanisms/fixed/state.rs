//! How fixed cracks are kept in STATEV, and what they show there.

use super::roughness::Roughness;
use super::sliding::Slip;
use super::{Fixed, Opening};
use crate::laws::extended::mechanisms::hordijk;
use crate::laws::extended::{Crack, Extended, Extension};
use crate::prelude::*;

/// An element may be deleted once a crack is this many times as wide as where its stress ends: about
/// 5 mm. Until then it may hold bars, and carry struts and friction.
const PARTED: f64 = 20.0;
/// The products of the stored normals may be this far from those of a frame.
const ORTHOGONALITY: f64 = 0.01;

const NORMALS: [usize; 3] =
    [statev::CRACK1_NORMAL_1, statev::CRACK2_NORMAL_1, statev::CRACK3_NORMAL_1];
pub(super) const TURNINGS: &[Turning] = &three!(|i| Turning::Direction(NORMALS[i]));

#[inline(always)]
fn triple<S: Plain>(statev: &[S], first: usize) -> [S; 3] {
    three!(|i| statev[first + i])
}

/// The same without what is negligible beside a `unit`. In a plane problem, what rounding puts out of
/// the plane would shrink with each step into subnormal numbers, on which a processor is very slow.
#[inline(always)]
fn cleared<S: Plain>(statev: &[S], first: usize, unit: S) -> [S; 3] {
    const NEGLIGIBLE: f64 = 1e-24;
    three!(|i| statev[first + i].only((unit * NEGLIGIBLE).less(statev[first + i].abs())))
}

/// Whether a crack has formed.
#[inline(always)]
fn has_formed<S: Plain>(statev: &[S]) -> S::Mask {
    let [a, b, c] = triple(statev, statev::CRACK1_PEAK);
    !a.or(b).or(c).equals(0.0)
}

/// The normals, or the coordinate axes until then.
#[inline(always)]
fn frame<S: Plain>(statev: &[S]) -> Frame<S> {
    let kept = Frame(three!(|i| cleared(statev, NORMALS[i], statev[0].constant(1.0))));
    Frame::select(has_formed(statev), &kept, &Frame::coordinates(statev[0]))
}

/// Whether an element with these `free` components could have cracked so.
#[inline(always)]
pub(super) fn suits<S: Plain>(statev: &[S], free: Free) -> S::Mask {
    let mut lies_in = statev[0].mask(true);
    each!(i in 1 2 => if i >= free.driven_normals() {
        let normal = frame(statev).0[i];
        lies_in = lies_in & normal[0].or(normal[3 - i]).equals(0.0);
    });
    lies_in | statev[statev::SETTLED].equals(0.0)
}

/// Tells of each slot that can be in range and yet contradict the others, and of where it does.
#[inline(always)]
pub(super) fn contradictions<S: Plain>(statev: &[S], mut tell: impl FnMut(usize, S::Mask)) {
    let formed = has_formed(statev);
    if !formed.all() {
        let (kept, mut any) = (&statev[NORMALS[0]..NSTATV_FIXED], statev[NORMALS[0]]);
        for value in kept {
            any = any.or(*value);
        }
        if (!formed & !any.equals(0.0)).any() {
            for (slot, value) in (NORMALS[0]..).zip(kept) {
                tell(slot, !formed & !value.equals(0.0));
            }
        }
    }
    tell(statev::STATUS, formed & !has_failed(slots_of(statev)));
    let skew = frame(statev).skew();
    six!(|k| tell(NORMALS[INDICES[k].1], skew[k].above(ORTHOGONALITY)));
    three!(|i| {
        let (peak, relaxed) = (statev::CRACK1_PEAK + i, statev::CRACK1_RELAXED + i);
        tell(relaxed, (statev[peak] * 1.001).less(statev[relaxed]));
    });
}

/// The first that does.
#[inline(always)]
pub(super) fn contradiction(statev: &[f64]) -> Option<usize> {
    let mut first = None;
    contradictions(statev, |slot, does| first = first.or(does.then_some(slot)));
    first
}

#[inline(always)]
pub(super) fn read<S: Plain>(
    law: &Extended,
    fracture: &Fracture,
    statev: &[S],
) -> (Fixed<S>, Opening<S>) {
    let Extension { tensile_strength, interlock, interlock_width, .. } = *law.extension;
    let (band, peak) = (statev[statev::BAND_WIDTH], triple(statev, statev::CRACK1_PEAK));
    let Softening { strength, span, onset: zero, .. } =
        hordijk::read(tensile_strength, fracture, statev);
    let cracks = Fixed {
        fresh: Softening::fresh(strength, zero, span),
        roughness: Roughness::new(interlock, interlock_width, band),
        modulus: 2.0 * law.concrete.model.shear,
        frame: frame(statev).squared_up(),
        settled: statev[statev::SETTLED],
        turned: [zero.constant(1.0), zero],
        openings: [zero; 3],
    };
    let slip = Slip {
        strain: cleared(statev, statev::SLID_12, span),
        stress: cleared(statev, statev::SHEAR_12, strength),
        compliance: three!(|k| statev[statev::GIVE_12 + k] / strength),
    };
    (cracks, Opening { peak, relaxed: triple(statev, statev::CRACK1_RELAXED), slip })
}

#[inline(always)]
pub(super) fn write<S: Plain>(
    cracks: &Fixed<S>,
    (&Opening { peak, relaxed, ref slip }, integrity): (&Opening<S>, S),
    failed: S::Mask,
    statev: &mut [S],
) {
    let largest = Softening {
        peak: of_greatest(peak, peak),
        relaxed: of_greatest(peak, relaxed),
        ..cracks.fresh
    };
    let (width, slots) = (of_greatest(cracks.openings, cracks.openings), slots_mut(statev));
    hordijk::write((&largest, integrity), (width, cracks.normal()), (failed, slots));
    show_parted(slots, failed, &largest, width / PARTED);
    let formed = failed & !largest.peak.equals(0.0);
    if !formed.any() {
        return;
    }
    let (band, slip) = (statev[statev::BAND_WIDTH], slip.turned(cracks.turned));
    // Two cracks share the slip between their axes as they do the largest opening.
    let mut squares = [band.constant(0.0); 3];
    three!(|k| {
        let (i, j) = PAIRS[k];
        let each = slip.strain[k] / (peak[i] + peak[j]).floored(TINY);
        (squares[i], squares[j]) =
            (squares[i] + (each * peak[i]).squared(), squares[j] + (each * peak[j]).squared());
    });
    statev.put(formed, statev::SETTLED, cracks.settled);
    three!(|i| {
        three!(|j| statev.put(formed, NORMALS[i] + j, cracks.frame.0[i][j]));
        statev.put(formed, statev::CRACK1_OPENING + i, cracks.openings[i] * band);
        statev.put(formed, statev::CRACK1_SLIP + i, squares[i].sqrt() * band);
        statev.put(formed, statev::CRACK1_PEAK + i, peak[i]);
        statev.put(formed, statev::CRACK1_RELAXED + i, relaxed[i]);
        statev.put(formed, statev::SLID_12 + i, slip.strain[i]);
        statev.put(formed, statev::SHEAR_12 + i, slip.stress[i]);
        statev.put(formed, statev::GIVE_12 + i, (slip.compliance[i] * largest.strength).positive());
    });
}
