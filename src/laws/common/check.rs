//! Finding a slot of STATEV that no update can have written.

use crate::prelude::*;
use std::ops::Range;

/// Whether a relaxed strain is no further than the peak in the slot before it, give or take the
/// rounding of a host's single precision.
#[inline(always)]
pub(crate) fn lags<T: Real>(slots: &impl Stored<T>, relaxed: usize) -> T::Mask {
    slots.slot(relaxed).less_eq(slots.slot(relaxed - 1) * 1.001)
}

/// Whether a `value` is the number of a status.
#[inline(always)]
fn is_status<T: Real>(value: T) -> T::Mask {
    let mut is_one = value.equals(0.0);
    for number in 1..=STATEV_TABLE[statev::STATUS].range.most as u8 {
        is_one = is_one | value.equals(number.into());
    }
    is_one
}

/// Those of the points `wanted` whose state has all of these `slots` between their bounds.
#[inline(always)]
pub(crate) fn in_ranges<T: Real>(
    state: &(impl Stored<T> + ?Sized),
    slots: Range<usize>,
    mut wanted: T::Mask,
) -> T::Mask {
    static ALL: Limits<NSTATV_MOST> = Limits::from_slot(0);
    for slot in slots {
        let value = state.slot(slot);
        wanted = wanted & value.at_least(ALL.least[slot]) & value.at_most(ALL.most[slot]);
    }
    wanted
}

/// Finds one of these `slots` that is out of range.
pub(crate) fn check_ranges(statev: &[f64], mut slots: Range<usize>) -> Result<(), Error> {
    let wrong = slots.find(|&slot| !STATEV_TABLE[slot].range.allows(statev[slot]));
    wrong.map_or(Ok(()), |slot| Err(Error::CorruptState { slot, value: statev[slot] }))
}

/// Whether a `slot` that is in range contradicts the others.
#[inline(always)]
fn contradicts<T: Real>(slots: &Slots<T>, slot: usize) -> T::Mask {
    let [set, cracked, crushed] =
        three!(|i| slots[[slot, statev::CRACK_STRENGTH, statev::CRUSH_SHEAR][i]].above(0.0));
    let needed = match slot {
        statev::BAND_WIDTH | statev::CRACK_SPAN => cracked,
        statev::CRACK_STRENGTH
        | statev::CRUSH_BULK
        | statev::CRUSH_ONSET
        | statev::CRUSH_SPAN
        | statev::CRUSH_PEAK => crushed,
        _ => set,
    };
    let unexpected = match slot {
        statev::STATUS => cracked & !has_failed(slots),
        statev::CRACK_RELAXED | statev::CRUSH_RELAXED => !lags(slots, slot),
        statev::CRACK_SPAN..=statev::CRACK_PEAK => !cracked & set,
        statev::CRUSH_BULK..=statev::CRUSH_ENERGY => !crushed & set,
        statev::OFFSET_11..=statev::OFFSET_23 => is_virgin(slots) & !slots[slot].equals(0.0),
        _ => set & !set,
    };
    needed & !set | unexpected
}

/// Whether the first [`NSTATV`] slots agree with each other, and hold a status.
#[inline(always)]
pub(crate) fn agree<T: Real>(slots: &Slots<T>) -> T::Mask {
    let mut fit = is_status(slots[statev::STATUS]);
    // Written out, so that each slot's rules are constants.
    let _: [(); NSTATV] = each!(slot in 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22
        23 24 25 26 27 28 29 30 31 => {
        fit = fit & !contradicts(slots, slot);
    });
    fit
}

/// Whether they are in range too, from code that is compiled for numbers of the kind of `like`.
#[inline(always)]
pub(crate) fn are_fit(like: impl Scalar, slots: &Slots) -> bool {
    const ANY: Limits<NSTATV> = Limits::from_slot(0);
    like.all_within(slots, &ANY.least, &ANY.most) & agree(slots)
}

/// Finds one of them that is out of range, or that contradicts the others.
pub(crate) fn check_slots(slots: &Slots) -> Result<(), Error> {
    if are_fit(0.0, slots) { Ok(()) } else { find_unfit(slots) }
}

#[cold]
fn find_unfit(slots: &Slots) -> Result<(), Error> {
    check_ranges(slots, 0..NSTATV)?;
    let wrong = (0..NSTATV).find(|&slot| contradicts(slots, slot));
    wrong.map_or(Ok(()), |slot| Err(Error::CorruptState { slot, value: slots[slot] }))
}
