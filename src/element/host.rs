//! What a finite element code says of an increment, and what it gets back.

use crate::numeric::Scalar;
use crate::point::state::{Slots, offset};
use crate::step::Free;
use crate::tensor::SymTensor;

/// What the host says of an increment.
pub(crate) struct Increment<'a> {
    /// Its strain at the start.
    pub strain: SymTensor,
    pub increment: SymTensor,
    /// Its stress at the start: the initial stress of a virgin point.
    pub stress: SymTensor,
    /// Whether that stress may be held against the law's.
    pub stress_is_exact: bool,
    /// The columns of the rotation that the strain and the stress have been given since the last
    /// increment.
    pub rotation: Option<&'a [[f64; 3]; 3]>,
    pub duration: f64,
    pub element_length: f64,
    pub free: Free,
}

impl Increment<'_> {
    /// The law's strain at the end, once the `slots` have been updated.
    #[inline(always)]
    pub(super) fn end(&self, slots: &Slots) -> SymTensor {
        self.strain + offset(slots) + self.increment
    }

    /// The law's strain at the start, as the host implies it.
    #[inline(always)]
    pub(super) fn start<T: Scalar>(&self, like: T, slots: &Slots) -> SymTensor<T> {
        self.strain.like(like) + offset(slots).like(like)
    }
}

/// What the user should know of an increment that was answered.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Notes {
    /// It ends in the damage lock.
    pub locked: bool,
    /// The host's stress at the start is not the law's, and no jump of the strain explains that.
    pub foreign_stress: bool,
}

impl Notes {
    #[inline(always)]
    pub fn any(self) -> bool {
        self.locked | self.foreign_stress
    }
}
