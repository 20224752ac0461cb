//! How the softening of a crack and of a crushed bulk are kept in STATEV, and what they show there.

use crate::prelude::*;

/// An opening below this share of the widest so far does not set the crack's direction. It may be
/// the slack of a free face beside a closed crack.
const VISIBLE: f64 = 1e-3;

/// The softening law of a crushed bulk.
#[inline(always)]
pub(crate) fn read_cohesion<T: Real>(slots: &(impl Stored<T> + ?Sized)) -> Softening<T> {
    let onset = slots.slot(statev::CRUSH_ONSET);
    Softening {
        strength: slots.slot(statev::CRUSH_SHEAR) * 2.0 * onset,
        onset,
        span: slots.slot(statev::CRUSH_SPAN),
        peak: slots.slot(statev::CRUSH_PEAK),
        relaxed: slots.slot(statev::CRUSH_RELAXED),
    }
}

/// Writes a crushed bulk, with its bulk and shear moduli.
#[inline(always)]
pub(crate) fn start_crush<T: Real>(slots: &mut Slots<T>, moduli: [T; 2], law: &Softening<T>) {
    [slots[statev::CRUSH_BULK], slots[statev::CRUSH_SHEAR]] = moduli;
    (slots[statev::CRUSH_ONSET], slots[statev::CRUSH_SPAN]) = (law.onset, law.span);
    write_crush(slots, law.peak.mask(true), law);
}

/// Writes what a step can change of a crushed bulk's `law`, and what that shows.
#[inline(always)]
pub(crate) fn write_crush<T: Real>(
    slots: &mut impl Writable<T>,
    mask: T::Mask,
    law: &Softening<T>,
) {
    slots.put(mask, statev::CRUSH_PEAK, law.peak);
    slots.put(mask, statev::CRUSH_RELAXED, law.relaxed);
    let loss = slots.slot(statev::COMPRESSION_LOSS).larger(law.remaining().complement());
    slots.put(mask, statev::COMPRESSION_LOSS, loss.capped(1.0));
    slots.put(mask & law.is_spent(), statev::ACTIVE, law.peak.constant(0.0));
}

#[inline(always)]
pub(crate) fn read_crack<T: Real>(slots: &impl Stored<T>) -> Softening<T> {
    Softening {
        strength: slots.slot(statev::CRACK_STRENGTH),
        onset: slots.slot(statev::CRACK_STRENGTH).constant(0.0),
        span: slots.slot(statev::CRACK_SPAN),
        peak: slots.slot(statev::CRACK_PEAK),
        relaxed: slots.slot(statev::CRACK_RELAXED),
    }
}

/// Writes a whole crack.
#[inline(always)]
pub(crate) fn start_crack<T: Real>(slots: &mut Slots<T>, mask: T::Mask, crack: &Softening<T>) {
    slots.put_from(mask, statev::CRACK_STRENGTH, [crack.strength, crack.span]);
    write_crack(slots, mask, crack);
}

/// Writes what a step can change of a crack.
#[inline(always)]
pub(crate) fn write_crack<T: Real>(
    slots: &mut impl Writable<T>,
    mask: T::Mask,
    crack: &Softening<T>,
) {
    slots.put(mask, statev::CRACK_PEAK, crack.peak);
    slots.put(mask, statev::CRACK_RELAXED, crack.relaxed);
}

/// Writes what an analyst plots of a crack that is open by the strain `width`, most along `axis`,
/// and has the share `remaining` of its strength.
#[inline(always)]
pub(crate) fn show_crack<T: Real>(
    slots: &mut impl Writable<T>,
    mask: T::Mask,
    crack: &Softening<T>,
    remaining: T,
    width: T,
    axis: [T; 3],
) {
    slots.put(mask, statev::OPENING, width * slots.slot(statev::BAND_WIDTH));
    let open = crack.peak.larger(crack.span * VISIBLE) * VISIBLE;
    for (i, component) in upright(axis).into_iter().enumerate() {
        slots.put(mask & open.less(width), statev::OPENING_1 + i, component);
    }
    slots.put(
        mask,
        statev::TENSION_LOSS,
        slots.slot(statev::TENSION_LOSS).larger(remaining.complement()),
    );
}

/// Lets the element be deleted if a `crack` is spent, and as wide as that by its strain `width`.
#[inline(always)]
pub(crate) fn show_parted<T: Real>(
    slots: &mut impl Writable<T>,
    mask: T::Mask,
    crack: &Softening<T>,
    width: T,
) {
    slots.put(
        mask & crack.span.less_eq(crack.relaxed.smaller(width)),
        statev::ACTIVE,
        width.constant(0.0),
    );
}
