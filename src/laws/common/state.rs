//! STATEV, as every law reads and writes it.

use crate::prelude::*;

/// How far a point has gone: STATEV(2).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    /// No damage.
    Sound = 0,
    /// Damaged, not localised.
    Damaged = 1,
    /// Localised while the criterion's exponential term governed.
    FailedInTension = 2,
    /// Localised while its deviatoric term governed, or crushed after cracking.
    FailedInCompression = 3,
}

impl Status {
    /// Whether the point has localised.
    pub fn has_failed(self) -> bool {
        self >= Self::FailedInTension
    }

    pub(crate) fn code(self) -> f64 {
        f64::from(self as u8)
    }
}

/// The slots of STATEV that every point has.
pub(crate) type Slots<T = f64> = [T; NSTATV];

/// A whole state, with room for every block of the table.
pub(crate) type Statev = [f64; NSTATV_MOST];

/// The state variables of one point, or of several that move in step.
pub(crate) trait Stored<T: Real> {
    fn slot(&self, slot: usize) -> T;
}

/// The same, where they can be written.
pub(crate) trait Writable<T: Real>: Stored<T> {
    /// Writes a slot in the lanes of the mask.
    fn put(&mut self, mask: T::Mask, slot: usize, value: T);

    /// The same for the slots from `first` on.
    #[inline(always)]
    fn put_from<const N: usize>(&mut self, mask: T::Mask, first: usize, values: [T; N]) {
        for (i, value) in values.into_iter().enumerate() {
            self.put(mask, first + i, value);
        }
    }
}

impl<F: Fn(usize) -> f64> Stored<f64> for F {
    fn slot(&self, slot: usize) -> f64 {
        self(slot)
    }
}

/// A state that is at hand as numbers is read and written in place.
macro_rules! in_place {
    ($($state:ty),*) => {$(
        impl<T: Real> Stored<T> for $state {
            #[inline(always)]
            fn slot(&self, slot: usize) -> T {
                self[slot]
            }
        }

        impl<T: Real> Writable<T> for $state {
            #[inline(always)]
            fn put(&mut self, mask: T::Mask, slot: usize, value: T) {
                if mask.any() {
                    self[slot] = T::select(mask, value, self[slot]);
                }
            }
        }
    )*};
}

in_place!(Slots<T>, [T]);

/// The slots that every point has, of a state whose length has been checked.
#[inline(always)]
pub(crate) fn slots_of<T>(statev: &[T]) -> &Slots<T> {
    statev.first_chunk().expect("a state has these slots")
}

#[inline(always)]
pub(crate) fn slots_mut<T>(statev: &mut [T]) -> &mut Slots<T> {
    statev.first_chunk_mut().expect("a state has these slots")
}

/// A copy of a state, followed by zeros.
pub(crate) fn padded<const N: usize>(statev: &[f64]) -> [f64; N] {
    let mut all = [0.0; N];
    all[..statev.len()].copy_from_slice(statev);
    all
}

/// The tensor in the six slots from `first` on.
#[inline(always)]
pub(crate) fn tensor_at<T: Copy>(statev: &[T], first: usize) -> SymTensor<T> {
    SymTensor(six!(|i| statev[first + i]))
}

/// Writes `values` in the slots from `first` on.
#[inline(always)]
pub(crate) fn put_at<T: Copy>(statev: &mut [T], first: usize, values: &[T]) {
    statev[first..][..values.len()].copy_from_slice(values);
}

/// Adds a `tensor` to the one in the slots from `first` on.
pub(crate) fn add_at(statev: &mut [f64], first: usize, tensor: &SymTensor) {
    put_at(statev, first, &(tensor_at(statev, first) + *tensor).0);
}

pub(crate) fn status(slots: &Slots) -> Status {
    match slots[statev::STATUS] as u8 {
        0 => Status::Sound,
        1 => Status::Damaged,
        2 => Status::FailedInTension,
        _ => Status::FailedInCompression,
    }
}

/// Whether no update has written the state. Later slots are not asked, since Abaqus starts the
/// deletion flag at 1.
#[inline(always)]
pub(crate) fn is_virgin<T: Real>(slots: &Slots<T>) -> T::Mask {
    slots[statev::DAMAGE].or(slots[statev::STATUS]).or(slots[statev::DETERMINANT]).equals(0.0)
}

/// Whether the [`status`] is one of failure.
#[inline(always)]
pub(crate) fn has_failed<T: Real>(slots: &Slots<T>) -> T::Mask {
    slots[statev::STATUS].at_least(Status::FailedInTension.code())
}

/// Whether the extended law has written this STATEV.
pub(crate) fn is_extended(statev: &[f64]) -> bool {
    statev.len() >= NSTATV_EXTENDED && is_extended_format(statev[statev::FORMAT])
}

/// The same from the `format` alone.
pub(crate) fn is_extended_format(format: f64) -> bool {
    (format == EXTENDED_FORMAT) | (format == FIXED_FORMAT)
}

/// Marks a virgin state as sound.
pub(crate) fn mark_sound(slots: &mut Slots) {
    (slots[statev::DETERMINANT], slots[statev::ACTIVE]) = (1.0, 1.0);
}

/// The law's strain less the caller's: initial strain, less the paper's permanent strain, plus any
/// that the caller does not keep.
#[inline(always)]
pub(crate) fn offset<T: Real>(slots: &impl Stored<T>) -> SymTensor<T> {
    SymTensor(six!(|i| slots.slot(statev::OFFSET_11 + i)))
}

pub(crate) fn set_offset(statev: &mut [f64], offset: &SymTensor) {
    put_at(statev, statev::OFFSET_11, &offset.0);
}
