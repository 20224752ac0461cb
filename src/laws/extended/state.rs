//! The slots that the extended law has beyond those of every point, as a whole.

use super::{Crack, Cracks, Fixed, LoneCrack, Rotating, with_crack};
use crate::prelude::*;

/// Strains within this share of each other are the same.
const ROUNDING: f64 = 1e-14;

/// The ranges of the first `N` of those slots, in a state that has been written with these `cracks`.
const fn limits<const N: usize>(cracks: Cracks) -> Limits<N> {
    let mut limits = Limits::from_slot(NSTATV);
    limits.least[statev::FORMAT - NSTATV] = cracks.format();
    limits.most[statev::FORMAT - NSTATV] = cracks.format();
    limits
}

/// Whether a bulk has crushed by one slot and not by another.
#[inline(always)]
fn is_half_crushed<T: Real>(state: &(impl Stored<T> + ?Sized)) -> T::Mask {
    state.slot(statev::CRUSH_SHEAR).above(0.0).differs(state.slot(statev::CRUSH_SHARE).above(0.0))
}

impl Cracks {
    /// How many state variables a point needs.
    pub(crate) const fn state_count(self) -> usize {
        match self {
            Self::Rotating => NSTATV_EXTENDED,
            Self::Fixed => NSTATV_FIXED,
        }
    }

    /// What marks a state as written with this kind.
    const fn format(self) -> f64 {
        match self {
            Self::Rotating => EXTENDED_FORMAT,
            Self::Fixed => FIXED_FORMAT,
        }
    }

    pub(crate) fn of_format(format: f64) -> Option<Self> {
        [Self::Rotating, Self::Fixed].into_iter().find(|cracks| cracks.format() == format)
    }

    /// Whether the slots are in range, and have been written with this kind.
    #[inline(always)]
    pub(super) fn is_written(self, like: impl Scalar, statev: &[f64]) -> bool {
        let is_within = with_crack!(self, |C| {
            const LIMITS: Limits<{ C::KIND.state_count() - NSTATV }> = limits(C::KIND);
            like.all_within(&statev[NSTATV..], &LIMITS.least, &LIMITS.most)
        });
        is_within && !is_half_crushed(statev)
    }

    /// Those of the points `wanted` of which that holds.
    #[inline(always)]
    pub(super) fn written<T: Real>(
        self,
        state: &(impl Stored<T> + ?Sized),
        wanted: T::Mask,
    ) -> T::Mask {
        let wanted =
            wanted & state.slot(statev::FORMAT).equals(self.format()) & !is_half_crushed(state);
        in_ranges(state, NSTATV..self.state_count(), wanted)
    }

    /// Finds a slot that is out of range, or that contradicts the others. A sound point of another
    /// law, or of the other kind, is one of this too, but no other is.
    pub(crate) fn check(self, statev: &[f64]) -> Result<(), Error> {
        let is_fit = with_scalar!(InstructionSet::ANY, |like| {
            are_fit(like, slots_of(statev))
                & self.is_written(like, statev)
                & with_crack!(self, |C| C::contradiction(statev)).is_none()
        });
        if is_fit { Ok(()) } else { self.check_each(statev) }
    }

    #[cold]
    fn check_each(self, statev: &[f64]) -> Result<(), Error> {
        let (slots, format) = (slots_of(statev), statev[statev::FORMAT]);
        check_slots(slots)?;
        let is_unwritten =
            |slot| slot >= Self::of_format(format).map_or(statev::PERMANENT_11, Self::state_count);
        let is_wrong = |&slot: &usize| {
            !STATEV_TABLE[slot].range.allows(statev[slot])
                || match slot {
                    statev::FORMAT => format != self.format() && status(slots) != Status::Sound,
                    statev::CRUSH_SHARE => is_half_crushed(statev),
                    _ => is_unwritten(slot) && statev[slot] != 0.0,
                }
        };
        let mut suspects = NSTATV..self.state_count();
        match suspects.find(is_wrong).or_else(|| with_crack!(self, |C| C::contradiction(statev))) {
            Some(statev::FORMAT) if STATEV_TABLE[statev::FORMAT].range.allows(format) => {
                Err(Error::OtherLaw)
            }
            Some(slot) => Err(Error::CorruptState { slot, value: statev[slot] }),
            None => Ok(()),
        }
    }

    /// Marks the state of the points that are `done` as this kind's, with its strain at the `end` of a
    /// step. One that `is_still` leaves even the rounding of that alone.
    #[inline(always)]
    pub(super) fn mark<T: Real>(
        self,
        state: &mut (impl Writable<T> + ?Sized),
        mut done: T::Mask,
        (end, is_still): (&SymTensor<T>, T::Mask),
    ) {
        if is_still.any() {
            let moved = *end - SymTensor(six!(|i| state.slot(statev::STRAIN_11 + i)));
            done = done
                & !(is_still & moved.contract(&moved).less(end.contract(end) * ROUNDING.squared()));
        }
        state.put(done, statev::FORMAT, end[0].constant(self.format()));
        state.put_from(done, statev::STRAIN_11, end.0);
    }
}
