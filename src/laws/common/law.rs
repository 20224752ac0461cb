//! What a law is, to everything that surrounds it.

use crate::prelude::*;

/// How many kinds a law may sort its points into.
#[cfg(target_arch = "x86_64")]
pub(crate) const KINDS: usize = 3;

/// A constitutive law: how a point answers a step. It knows no host, and may assume that STATEV has
/// at least [`Self::state_count`] slots.
///
/// A law may wrap another, as one with a strain of its own in series does. Its [`Self::any_step`]
/// then changes the request, and hands that to the inner law's.
#[cfg_attr(not(target_arch = "x86_64"), allow(dead_code, reason = "only x86-64 has lanes"))]
pub(crate) trait Law {
    fn concrete(&self) -> &Concrete;

    /// How many state variables a point needs: up to the end of the law's last block.
    fn state_count(&self) -> usize;

    /// Whether the [`Conditions`](super::Conditions) must have the temperature. A host's is not
    /// touched otherwise, since it may pass anything for an argument that is not used.
    fn reads_temperature(&self) -> bool {
        false
    }

    /// The widest band that does not snap back, and the slot of the energy that sets it.
    fn widest_band(&self) -> Option<(usize, f64)>;

    /// Finds a slot that this law cannot have written.
    fn check(&self, statev: &[f64]) -> Result<(), Error>;

    /// Takes the step of a point that surely stays sound, and returns the increment with its free
    /// strains. Any other, right or wrong, is left alone: nothing has been checked yet.
    fn sound_step<T: Scalar>(&self, like: T, free: Free, update: &mut Update) -> Option<SymTensor>;

    /// A sufficient test that a sound point stays so, from the trace of its strain at the `start` of a
    /// step, and from the strain at the `end` with its invariants.
    fn stays_sound<T: Real>(&self, start: T, end: (&SymTensor<T>, &Invariants<T>)) -> T::Mask;

    /// [`Self::sound_step`] in those of the lanes `wanted` where it can, from a state that is whole.
    /// Returns the lanes done.
    #[inline(always)]
    fn sound_steps<T: Real>(
        &self,
        points: &mut impl Points<T>,
        free: Free,
        wanted: T::Mask,
    ) -> (T::Mask, SymTensor<T>)
    where
        Self: Sized,
    {
        elastic_step(self, points, free, wanted)
    }

    /// [`Self::sound_step`] for any other step that is common and quick, in those of the lanes `wanted` where it can.
    /// They have only the slots that every point has. Returns the lanes done.
    #[inline(always)]
    fn short_steps<T: Real>(
        &self,
        points: &mut impl Points<T>,
        _: Free,
        wanted: T::Mask,
    ) -> (T::Mask, SymTensor<T>) {
        (wanted & !wanted, points.strains()[1])
    }

    /// If points in such a `state` are quicker [gathered](Self::gathered_steps), their kind, which is
    /// below `KINDS`. Those of one kind take much the same work.
    #[inline(always)]
    fn kind(&self, _state: &impl Stored<f64>) -> Option<usize> {
        None
    }

    /// [`Self::any_step`] without a tangent, where it can, for `points` of one kind that the quick steps
    /// have declined. Returns those done, with the caller's strain in their arrival. Nothing has been
    /// checked yet, and the others' state is spoilt.
    #[inline(always)]
    fn gathered_steps<T: Valued>(
        &self,
        _like: T,
        _points: &mut Gathered<T::Value>,
    ) -> Option<(T::Mask, Arrival<T::Value>)> {
        None
    }

    /// Takes a step of any size and kind, from a state that is checked and has its band width.
    /// Returns the caller's strain at the end. An error may leave the state half written.
    fn any_step(&self, update: &mut Update) -> Result<SymTensor, Error>;

    /// Makes a step's tangent the kind that is asked for.
    fn finish_tangent(&self, tangent: &mut Stiffness);

    /// Loads a virgin state to a `stress`, and returns the strain. A point that would fail has none.
    fn bear(&self, statev: &mut [f64], stress: &SymTensor) -> Option<SymTensor>;

    /// Whether a point at the law's strain and a stress is in the damage lock.
    fn is_locked(&self, _: &impl Stored<f64>, _at: [&SymTensor; 2]) -> bool {
        false
    }

    /// For a point that is not sound: a bound on the square of its fastest wave's speed over that in
    /// the sound material. If it is `flat`, it is in plane stress or a beam.
    fn stiffening(&self, state: &impl Stored<f64>, at: [&SymTensor; 2], flat: bool) -> f64;

    /// That `stiffening`, or 1 for a sound point, with what the point has gained by its age.
    #[inline(always)]
    fn aged(&self, _: &impl Stored<f64>, stiffening: f64) -> f64 {
        stiffening
    }

    /// The share of its compressive strength that a point keeps beside a crack of this `strain`.
    fn strut_share(&self, _strain: f64) -> f64 {
        1.0
    }
}
