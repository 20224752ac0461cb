//! How the kernels reach the points, wherever their caller keeps them.

use crate::prelude::*;

/// The slots before the offset.
pub(crate) const SCREENED: usize = statev::OFFSET_11;

/// The least and the greatest value of each of some slots: by default, those before the offset.
pub(crate) struct Limits<const N: usize = SCREENED> {
    pub least: [f64; N],
    pub most: [f64; N],
}

/// The points that a kernel works on: one, or several that move in step.
pub(crate) trait Points<T: Real>: Writable<T> {
    /// The caller's strain at the start, and its increment.
    fn strains(&self) -> [SymTensor<T>; 2];
    fn conditions(&self) -> Conditions;
    /// Whether every slot is within its limits. NaN is not.
    fn within(&self, limits: &Limits) -> T::Mask;
    fn put_stress(&mut self, mask: T::Mask, stress: &SymTensor<T>, free_energy: T);
    fn wants_tangent(&self) -> bool;
    fn put_tangent(&mut self, mask: T::Mask, tangent: &Stiffness<T>);
    /// The tangent that was put, if one is wanted.
    fn tangent(&self) -> Option<Stiffness<T>>;
}

/// Points that have been copied from their caller's arrays, with their whole state and their step.
pub(crate) struct Gathered<'a, S> {
    pub statev: &'a mut [S],
    /// The caller's strain at the start, and its increment.
    pub strains: [SymTensor<S>; 2],
    pub conditions: Conditions,
    pub free: Free,
}

/// The end of a step, but for the state and the tangent.
pub(crate) struct Arrival<S> {
    pub strain: SymTensor<S>,
    pub stress: SymTensor<S>,
    pub free_energy: S,
}
